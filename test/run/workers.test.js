const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { system } = require("../../dist/src/languages/builder/system");
const { fromJsonLines, toJsonLines } = require("../../dist/src/run/protocol");
const { copyPackage, launch, ROOT, scratchFolder } = require("../experiment/support");

describe("a model on its way to a worker", () => {
  it("arrives as JSON would bring it, however long its lists are", () => {
    const record = { name: "a\nb", short: [1], long: Array.from({ length: 12_345 }, (_, k) => ({ k, text: "\n" })) };
    assert.deepEqual(fromJsonLines(toJsonLines(record)), record);
    assert.deepEqual(fromJsonLines(JSON.stringify(record)), record);
  });
});

describe("workers, with scripted engines", () => {
  const folder = scratchFolder();
  let verify;
  before(() => {
    copyPackage(folder);
    for (const name of ["check", "portfolio"]) {
      fs.copyFileSync(path.join(__dirname, "scripted-engines.js"), path.join(folder, `dist/src/engines/${name}.js`));
    }
    ({ verify } = require(path.join(folder, "dist/src/run/verify")));
  });

  async function play(script, options) {
    const model = system(JSON.stringify(script), (s) => {
      const x = s.bool("x", true);
      s.processes("p", 1, (p) => p.step("stay", x, []));
      Object.values(script)[0].forEach((_, index) => s.invariant(`i${index}`, x));
    });
    return (await verify(model, options)).results;
  }
  const alone = (acts, options) => play({ afr: acts }, { engine: "afr", ...options });
  const summary = (results) => results.map((result) => `${result.verdict} ${result.limit ?? result.answeredBy}`);

  describe("limits", () => {
    for (const [act, options, limit, reason] of [
      ["hang", { timeout: 0.05 }, "time", /within 0.05 s/],
      ["hoard", { memoryMb: 32 }, "memory", /within 32 MB/],
      ["overflow", {}, "memory", /out of stack/],
      ["overallocate", {}, "memory", /out of memory/],
    ]) {
      it(`turns "${act}" into a ${limit} limit and keeps what was decided`, async () => {
        const [first, second, third] = await alone(["fail", act, "pass"], options);
        assert.deepEqual([first.verdict, second.verdict, third.verdict], ["fail", "limit", "limit"]);
        assert.equal(second.limit, limit);
        assert.match(second.reason, reason);
      });
    }

    it("takes a time limit too long for a timer", async () => {
      assert.equal((await alone(["slowPass"], { timeout: 1e9 }))[0].verdict, "pass");
    });

    it("reports an engine's bug as an error, not as a verdict", async () => {
      await assert.rejects(
        alone(["crash"]),
        (error) => /reading 'field'/.test(error.message) && /check\.js/.test(error.stack),
      );
      await assert.rejects(alone(["exit"]), /ended unexpectedly, with code 7/);
    });
  });

  describe("the pool", () => {
    it("reuses a worker, under auto too, until it holds much memory", async () => {
      const [first] = await alone(["pass"]);
      const [raced] = await play({ afr: ["pass"], mono: ["hang"] });
      const [huge] = await alone(["hugePass"]);
      const [next] = await alone(["pass"]);
      assert.deepEqual([raced.threadId, huge.threadId], [first.threadId, first.threadId]);
      assert.notEqual(next.threadId, first.threadId);
    });

    it("lets the process end while workers are idle", async () => {
      const script = `import tmmc from ${JSON.stringify(require("node:url").pathToFileURL(path.join(ROOT, "dist/src/index.js")))};
        console.log((await tmmc.states(tmmc.muxSem(2))).states);`;
      const { code, stdout } = await launch(process.execPath, ["--input-type=module", "-e", script]).ended;
      assert.deepEqual([code, stdout], [0, "12\n"]);
    });
  });

  describe("auto", () => {
    it("takes each invariant from whoever decides it first, and stops the rest", async () => {
      const results = await play({ afr: ["pass", "hang"], mono: ["hang", "fail"] });
      assert.equal(results[0].answeredBy, "afr");
      assert.deepEqual(summary(results), ["pass afr", "fail mono"]);
    });

    it("goes on to the next contender after unknown or a limit", async () => {
      const script = { tmmc: ["unknown"], afr: ["hang"], mono: ["full"], split: ["full"], saturation: ["pass"] };
      assert.deepEqual(summary(await play(script)), ["pass saturation"]);
    });

    it("divides the memory limit, and gives all of it to a contender that needs it", async () => {
      const [shared] = await play({ afr: ["hang"], mono: ["pass"] }, { memoryMb: 1000 });
      assert.ok(shared.memoryMb <= 500);
      assert.deepEqual(summary(await play({ afr: ["full"], mono: ["needsAllMemory"] })), ["pass mono"]);
    });

    it("names the whole limit when nobody answers", async () => {
      const [memory] = await play({ tmmc: ["unknown"], afr: ["full"] }, { memoryMb: 900 });
      assert.deepEqual([memory.verdict, memory.reason], ["limit", "no answer within 900 MB of memory"]);
      const results = await play({ tmmc: ["pass", "unknown"], afr: ["hang", "hang"] }, { timeout: 0.4 });
      assert.deepEqual(summary(results), ["pass tmmc", "limit time"]);
      assert.equal(results[1].reason, "no answer within 0.4 s");
    });

    it("ends the race when a contender throws", async () => {
      await assert.rejects(play({ afr: ["hang"], mono: ["crash"] }), /reading 'field'/);
    });
  });
});
