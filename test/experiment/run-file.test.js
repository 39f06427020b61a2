const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { loadRuns, sweep, SweepError } = require("../../dist/src/experiment");
const { bakery, muxSem } = require("../../dist/src/families");
const { parseSmv } = require("../../dist/src/languages/smv/load");
const { launchTmmc, linesOf, scratchFolder, until } = require("./support");

describe("a sweep's run file", () => {
  const folder = scratchFolder();
  let out;
  let files = 0;
  beforeEach(() => (out = path.join(folder, `${files++}.jsonl`)));
  const run = (options, family = muxSem) => sweep(family, { sizes: [2], engines: ["afr"], out, ...options });
  const reused = async (...args) => (await run(...args)).map((row) => row.reused);

  it("gets each row as it finishes, and gives it back marked", async () => {
    const counts = [];
    const rows = await run({ sizes: [2, 3], onRow: () => counts.push(linesOf(out).length) });
    assert.deepEqual(counts, [1, 2]);
    assert.deepEqual(
      loadRuns(out),
      rows.map((row) => ({ ...row, reused: true })),
    );
    assert.deepEqual((await run({ sizes: [2, 3, 4] })).slice(0, 2), loadRuns(out).slice(0, 2));
    assert.equal(linesOf(out).length, 3);
  });

  it("never answers for a changed model or option", async () => {
    await run();
    const changes = [
      { timeout: 99 },
      { memoryMb: 999 },
      { count: true },
      { repetitions: 2 },
      { warmup: 1 },
      { order: ["x"] },
      { engines: ["mono"] },
    ];
    for (const change of changes) assert.deepEqual(await reused(change), [false], JSON.stringify(change));
    assert.deepEqual(await reused({}, (n) => muxSem(n + 1)), [false]);
    assert.deepEqual(await reused({ memoryMb: 2048, count: false, parallel: 2 }), [true]);
  });

  it("never answers for a strategy function, whose closure may have changed", async () => {
    let most = 1;
    const options = { sizes: [3], engines: ["tmmcir"], strategy: (candidates) => candidates.slice(0, most) };
    const [before] = await run(options);
    most = Infinity;
    const [after] = await run(options);
    assert.deepEqual([before.refinements > 1, after.refinements, after.reused], [true, 1, false]);
    assert.deepEqual(loadRuns(out), [{ ...after, reused: true }]);
  });

  it("skips larger sizes after a saved limit", async () => {
    const options = { sizes: [12, 13], memoryMb: 0.2 };
    await run(options, bakery);
    assert.deepEqual(
      (await run(options, bakery)).map((row) => [row.n, row.verdict, row.reused]),
      [[12, "limit", true]],
    );
  });

  it("is mended wherever it was cut off", async () => {
    const twoInvariants = (n) =>
      parseSmv(`MODULE main VAR x : 0..${n}; INVARSPEC x > 0; INVARSPEC x <= ${n};`, { name: "größe" });
    await run({ sizes: [2, 3] }, twoInvariants);
    const whole = fs.readFileSync(out);
    const ends = [...whole.keys()].filter((index) => whole[index] === 0x0a);
    for (const cut of [3, whole.indexOf("ö") + 1, ...ends.flatMap((end) => [end - 1, end, end + 1])]) {
      fs.writeFileSync(out, whole.subarray(0, cut));
      assert.deepEqual(
        await reused({ sizes: [2, 3] }, twoInvariants),
        ends.map((end) => end <= cut),
        `cut at ${cut}`,
      );
      assert.deepEqual(
        linesOf(out).map((line) => JSON.parse(line).verdict),
        ["fail", "pass", "fail", "pass"],
      );
    }
  });

  for (const [signal, code] of [
    ["SIGKILL", null],
    ["SIGINT", 130],
  ]) {
    it(`keeps the finished runs through ${signal}`, async () => {
      const { child, ended } = launchTmmc(["sweep", "bakery", "--sizes", "2,3,40", "--engines", "afr", "--out", out]);
      await until(() => linesOf(out).length === 2, "two rows");
      child.kill(signal);
      const result = await ended;
      assert.deepEqual([result.code, /pass/.test(result.stdout)], [code, signal === "SIGINT"]);
      assert.deepEqual(await reused({ sizes: [2, 3, 4] }, bakery), [true, true, false]);
    });
  }

  it("refuses, untouched, a file that is foreign, damaged or newer", async () => {
    await run();
    const line = fs.readFileSync(out, "utf8");
    for (const [content, message] of [
      ["my notes", /:1: this is not a row/],
      ['{ "half": [1,', /:1: this is not a row/],
      [`${line}oops\n${line}`, /:2: this is not a row/],
      [line.replace('"version":1', '"version":2'), /version 2.*newer tmmc/],
      [line.replace('"verdict"', '"verdikt"'), /"verdict" is damaged/],
    ]) {
      fs.writeFileSync(out, content);
      await assert.rejects(run(), message);
      assert.throws(() => loadRuns(out), message);
      assert.equal(fs.readFileSync(out, "utf8"), content);
    }
    assert.throws(() => loadRuns(path.join(folder, "absent")), /Cannot read the run file/);
    await assert.rejects(run({ out: folder }), /Cannot write the run file/);
  });

  it("reports a full disk, hands over the rows, and saves them once there is room", async () => {
    const { writeFileSync } = fs;
    const fillUp = () => {
      fs.writeFileSync = (file, text) => {
        writeFileSync(file, text.slice(0, 40));
        throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
      };
    };
    const error = await run({ sizes: [2, 3, 4], onRow: fillUp })
      .catch((thrown) => thrown)
      .finally(() => (fs.writeFileSync = writeFileSync));
    assert.ok(error instanceof SweepError);
    assert.match(error.message, /the disk is full/);
    assert.deepEqual([error.rows.map((row) => row.n), linesOf(out).length], [[2, 3], 1]);
    assert.deepEqual(await reused({ sizes: [2, 3, 4] }), [true, true, false]);
    assert.equal(linesOf(out).length, 3);
  });
});
