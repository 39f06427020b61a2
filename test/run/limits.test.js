const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { launch, launchTmmc, ROOT, scratchFolder, until } = require("../experiment/support");

describe("the command at the machine's limits", () => {
  const folder = scratchFolder();
  const write = (name, text) => (fs.writeFileSync(path.join(folder, name), text), path.join(folder, name));
  const tiny = write("tiny.smv", "MODULE main VAR x : boolean; INVARSPEC x | !x");
  const under = (cap, ...args) =>
    launch("sh", ["-c", `ulimit -c 0; ulimit ${cap}; exec "$@"`, "sh", process.execPath, ...args]).ended;
  const command = path.join(ROOT, "bin/tmmc.js");

  describe("under a ulimit", () => {
    before(function () {
      if (process.platform !== "linux") this.skip();
    });

    for (const cap of ["-d 300000", "-v 1500000"]) {
      it(`answers under ${cap}`, async () => {
        const { code, stdout } = await under(cap, command, "check", tiny, "--json");
        assert.deepEqual([code, JSON.parse(stdout).results[0].verdict], [0, "pass"]);
      });
    }

    it("still reads a model from a descriptor", async () => {
      const script = 'ulimit -d 300000; exec "$0" "$1" check /dev/fd/7 7<"$2"';
      assert.equal((await launch("sh", ["-c", script, process.execPath, command, tiny]).ended).code, 0);
    });

    it("gives a memory limit where there is no room for a worker, or for the diagrams", async () => {
      const product = write(
        "product.smv",
        "MODULE main VAR a : 0..65535; b : 0..65535; c : 0..65535; INVARSPEC a * b mod 65521 != c",
      );
      for (const [cap, model] of [
        ["-d 85000", tiny],
        ["-d 140000", product],
      ]) {
        const { code, stdout, stderr } = await under(cap, command, "check", model, "--engine", "afr", "--no-reorder");
        assert.deepEqual([code, /memory/.test(stdout + stderr)], [3, true], stdout + stderr);
      }
    });
  });

  it("turns an exhausted heap into a message and exit 3", async () => {
    const greedy = write("greedy.cjs", "for (const all = []; ; ) all.push(new Array(1e5).fill(0.5));");
    const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=128" };
    const { code, stderr } = await launchTmmc(["check", greedy], { env, cwd: folder }).ended;
    assert.equal(code, 3);
    assert.match(stderr, /^error: tmmc ran out of memory[^\n]*\n$/);
  });

  it("takes no exit or stray error in a model's file for a verdict", async () => {
    for (const [index, text] of [
      "process.exit(0);",
      "module.exports = () => new Promise(() => {});",
      "module.exports = () => new Promise(() => setTimeout(() => null.field));",
    ].entries()) {
      const { code, stderr } = await launchTmmc(["check", write(`${index}.cjs`, text), "-n", "2"]).ended;
      assert.deepEqual([code, /error: /.test(stderr)], [2, true], text);
    }
  });

  it("passes an interrupt on to the command that it guards", async () => {
    const out = path.join(folder, "runs.jsonl");
    const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=1000" };
    const run = launchTmmc(["sweep", "bakery", "--sizes", "2,40", "--engines", "afr", "--warmup", "0", "--out", out], {
      env,
    });
    await until(() => fs.existsSync(out) && fs.statSync(out).size > 0, "a row");
    run.child.kill("SIGINT");
    const { code, stdout } = await run.ended;
    assert.deepEqual([code, /pass/.test(stdout)], [130, true]);
  });

  it("refuses a model beyond the size limit, in every command", async () => {
    const size = "100000000";
    for (const args of [
      ["check", "-n", size],
      ["states", "-n", size],
      ["export", "-n", size, "--to", "smv"],
      ["sweep", "--sizes", size],
    ]) {
      const { code, stderr } = await launchTmmc([args[0], "mux-sem", ...args.slice(1)]).ended;
      assert.deepEqual([code, /too large/.test(stderr)], [2, true], stderr);
    }
  });
});
