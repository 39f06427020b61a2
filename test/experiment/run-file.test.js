const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { loadRuns, SweepError } = require("../../dist/src/experiment");
const { bakery, muxSem } = require("../../dist/src/families");
const { parseSmv } = require("../../dist/src/languages/smv/load");
const { VACUOUS } = require("../../dist/src/run/warnings");
const { save } = require("../../dist/src/view");
const { launchTmmc, linesOf, scratchFolder, sweepOnce: sweep, until } = require("./support");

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
      { simplify: false },
      { coverage: true },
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
      const { child, ended } = launchTmmc([
        "sweep",
        "bakery",
        "--sizes",
        "2,3,40",
        "--engines",
        "afr",
        "--repetitions",
        "1",
        "--out",
        out,
        "--csv",
        `${out}.csv`,
        "--chart",
        `${out}.svg`,
      ]);
      await until(() => linesOf(out).length === 2, "two rows");
      child.kill(signal);
      const result = await ended;
      assert.deepEqual([result.code, /pass/.test(result.stdout)], [code, signal === "SIGINT"]);
      assert.deepEqual([linesOf(`${out}.csv`).length, fs.existsSync(`${out}.svg`)], code ? [3, true] : [0, false]);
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
      [`${line}my notes`, /:2: this is not a row/],
      [`${line}my notes\n`, /:2: this is not a row/],
      [`${line}{"mine":`, /:2: this is not a row/],
      [`${line.trim()} # mine`, /:1: this is not a row/],
      [`${line.slice(0, -2)}mine`, /:1: this is not a row/],
      [`${line.slice(0, 80)}mine\n`, /:1: this is not a row/],
      [line.trim() + line.trim(), /:1: this is not a row/],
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

  it("opens in any encoding and with any line ends, and is added to in kind", async () => {
    const family = (n) => ({ ...muxSem(n), name: "größe" });
    await run({ sizes: [2, 3] }, family);
    const lines = linesOf(out);
    const little = (text) => Buffer.from(text, "utf16le");
    for (const encode of [(text) => Buffer.from(text), little, (text) => little(text).swap16()]) {
      for (const [mark, end, last] of [
        ["", "\r", "\r"],
        ["\uFEFF", "\r\n", ""],
        ["", "\r", ""],
        ["\uFEFF", "\n", "\n"],
      ]) {
        const whole = encode(mark + lines.join(end) + last);
        const torn = last && encode(lines[0]).subarray(0, 151);
        fs.writeFileSync(out, Buffer.concat([whole, Buffer.from(torn)]));
        assert.deepEqual(await reused({ sizes: [2, 3, 4] }, family), [true, true, false]);
        const after = fs.readFileSync(out);
        assert.ok(
          after.subarray(0, whole.length).equals(whole) && after.subarray(-encode(end).length).equals(encode(end)),
        );
        assert.deepEqual(
          loadRuns(out).map((row) => `${row.model} ${row.n}`),
          ["größe 2", "größe 3", "größe 4"],
        );
      }
    }
  });

  it("is never replaced by another output", async () => {
    out += ".csv";
    const rows = await run();
    const before = fs.readFileSync(out, "utf8");
    const { code, stderr } = await launchTmmc([
      "sweep",
      "mux-sem",
      "--sizes",
      "2",
      "--out",
      out,
      "--csv",
      `${folder}/./${path.basename(out)}`,
    ]).ended;
    assert.deepEqual([code, /--csv would replace/.test(stderr)], [2, true]);
    await assert.rejects(save(out, rows), /it is a run file/);
    assert.equal(fs.readFileSync(out, "utf8"), before);
  });

  it("gives a sweep at its defaults the rows that the last release stored, but not one timed once on request", async () => {
    fs.copyFileSync(path.join(__dirname, "released-runs.jsonl"), out);
    const options = {
      sizes: [2, 3],
      engines: ["tmmc", "tmmcir", "afr"],
      params: { faulty: [false, true] },
      count: true,
    };
    const stored = loadRuns(out);
    assert.equal(stored.length, 24);
    for (const repetitions of [undefined, 1])
      assert.deepEqual(await run({ ...options, repetitions }, [muxSem, "dining"]), stored);
    await run();
    assert.deepEqual(await reused({ repetitions: undefined }), [false]);
    assert.deepEqual(await reused({ repetitions: undefined }), [true]);
  });

  it("keeps warnings and vacuity, and gives a saved row the warnings that its model has now", async () => {
    const family = (warnings) => (n) => ({
      ...parseSmv(`MODULE main VAR x : 0..${n}; INIT FALSE; INVARSPEC x > 0;`),
      warnings,
    });
    await run({}, family(["old"]));
    assert.deepEqual(
      loadRuns(out).map((row) => [row.warnings, row.vacuous, row.kind]),
      [[["old", VACUOUS], true, "invariant"]],
    );
    assert.deepEqual(
      (await run({}, family(["new"]))).map((row) => [row.warnings, row.reused]),
      [[["new", VACUOUS], true]],
    );
  });

  it("reports a full disk, hands over the rows, and saves them once there is room", async () => {
    const { writeFileSync } = fs;
    const fillUp = () => {
      fs.writeFileSync = (file, text) => {
        writeFileSync(file, text.subarray(0, 40));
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
