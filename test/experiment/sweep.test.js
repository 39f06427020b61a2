const assert = require("node:assert/strict");
const { inspect } = require("node:util");
const { InputError } = require("../../dist/src/support/errors");
const { VERSION } = require("../../dist/src/run");
const { bakery, muxSem } = require("../../dist/src/families");
const { parseSmv } = require("../../dist/src/languages/smv/load");
const { modelHash } = require("../../dist/src/model/hash");
const { sweepOnce: sweep } = require("./support");

const pick = (rows, ...fields) => rows.map((row) => fields.map((field) => row[field]).join(" "));

describe("sweep", () => {
  it("runs sizes by engines, smallest first and one at a time", async () => {
    const seen = [];
    const rows = await sweep(muxSem, {
      sizes: [3, 2, 3],
      engines: ["tmmc", "afr"],
      onProgress: (now) => seen.push(now),
    });
    assert.deepEqual(pick(rows, "n", "label", "verdict"), [
      "2 tmmc unknown",
      "2 afr pass",
      "3 tmmc unknown",
      "3 afr pass",
    ]);
    assert.equal(Math.max(...seen.map((now) => now.running.length)), 1);
    assert.deepEqual(seen.at(-1), { total: 4, finished: 4, skipped: 0, running: [], rows });
  });

  it("records what was run, and where", async () => {
    const [row] = await sweep("mux-sem", {
      sizes: [2],
      engines: ["tmmcir"],
      timeout: 50,
      repetitions: 4,
      warmup: true,
    });
    assert.deepEqual(
      [row.modelHash, row.tmmcVersion, row.nodeVersion],
      [modelHash(muxSem(2)), VERSION, process.version],
    );
    const { timeout, memoryMb, strategy, symmetry, repetitions, warmup } = row.options;
    assert.deepEqual([timeout, memoryMb, strategy, symmetry, repetitions, warmup], [50, 2048, "all", true, 4, 1]);
    const [least, second, third, most] = [...row.samples].sort((a, b) => a - b);
    assert.deepEqual(
      [row.samples.length, row.secondsMin, row.seconds, row.secondsMax],
      [4, least, (second + third) / 2, most],
    );
    assert.ok(row.processor);
    assert.deepEqual(JSON.parse(JSON.stringify(row)), row);
  });

  it("does the warm-up runs, and leaves them out of the samples", async () => {
    let runs = 0;
    const strategy = (candidates) => (runs++, candidates);
    const [row] = await sweep(muxSem, { sizes: [2], engines: ["tmmcir"], strategy, warmup: 2, repetitions: 3 });
    assert.deepEqual([runs, row.samples.length, row.options.strategy], [5, 3, "custom"]);
  });

  it("warms up and repeats a short run by default, and says what it did", async () => {
    let runs = 0;
    const strategy = (candidates) => (runs++, candidates);
    const [row] = await sweep(muxSem, { sizes: [2], engines: ["tmmcir"], strategy, repetitions: undefined });
    assert.deepEqual([row.warmups + row.samples.length, row.options.repetitions], [runs, "auto"]);
    assert.ok(row.warmups > 0 && row.operations > 0);
    const [once] = await sweep(muxSem, { sizes: [2], engines: ["afr"], repetitions: undefined, warmup: 0 });
    assert.deepEqual([once.warmups, once.samples.length, once.steady], [0, 1, undefined]);
  });

  it("tells an edited family from the same one, at sizes that the sweeps do not share", async () => {
    const edited = (n) => ({ ...muxSem(n, { faulty: true }), name: "mux-sem" });
    const hashAt = async (family, n) => (await sweep(family, { sizes: [n], engines: ["afr"] }))[0].familyHash;
    assert.equal(await hashAt(muxSem, 2), await hashAt((n) => muxSem(n), 5));
    assert.notEqual(await hashAt(muxSem, 5), await hashAt(edited, 6));
  });

  it("gives a progress report the rows that there were when it was made", async () => {
    const seen = [];
    await sweep(muxSem, { sizes: [2, 3, 4, 5], engines: ["afr"], parallel: 2, onProgress: (now) => seen.push(now) });
    for (const { rows, finished } of seen) {
      assert.deepEqual([rows.length, pick(rows, "n")], [finished, pick(rows, "n").sort()]);
    }
  });

  it("sweeps a model whose only property is temporal, and warns of what it skips", async () => {
    const text = (n) => `MODULE main VAR x : 0..${n}; LTLSPEC NAME settles := F G x = 0; PSLSPEC always x = 0;`;
    const [row] = await sweep((n) => parseSmv(text(n)), { sizes: [2], engines: ["afr"] });
    assert.deepEqual([row.kind, row.verdict, row.loopStart >= 0], ["ltl", "fail", true]);
    assert.match(row.warnings.at(-1), /is skipped/);
  });

  it("runs every combination of parameters", async () => {
    const params = { modulus: [2, 3], faulty: [false, true] };
    const rows = await sweep("mux-sem-count", { sizes: [2], engines: ["afr"], params, count: true });
    assert.deepEqual(
      rows.map((row) => [row.params.modulus, row.params.faulty, row.states ?? row.verdict]),
      [
        [2, false, String(12 * 2 ** 2)],
        [2, true, "fail"],
        [3, false, String(12 * 3 ** 2)],
        [3, true, "fail"],
      ],
    );
  });

  it("takes several families, and leaves a function's own default parameter alone", async () => {
    const withDefault = (n, extra = 1) => muxSem(n + extra);
    const rows = await sweep([withDefault, "bakery"], { sizes: [4], engines: ["afr"], count: true });
    assert.deepEqual(pick(rows, "model", "states"), [`mux-sem ${6 * 2 ** 5}`, "bakery 1192"]);
  });

  it("lets a labelled engine's options override the sweep's", async () => {
    const engines = ["tmmcir", { engine: "tmmcir", label: "one at a time", strategy: "one-process", count: false }];
    const [all, single] = await sweep(muxSem, { sizes: [3], engines, count: true });
    assert.deepEqual([all.label, all.refinements, all.states], ["tmmcir", 1, "32"]);
    assert.deepEqual([single.label, single.strategy, single.states], ["one at a time", "one-process", undefined]);
    assert.ok(single.refinements > 1);
  });

  for (const parallel of [1, 3]) {
    it(`skips an engine's larger sizes after its limit, ${parallel} at a time`, async () => {
      const family = (n) => (n === 3 ? bakery(12) : muxSem(n));
      const engines = [{ engine: "afr", memoryMb: 0.2, reorder: false }];
      let last;
      const rows = await sweep([family, muxSem], {
        sizes: [2, 3, 4],
        engines,
        parallel,
        onProgress: (now) => (last = now),
      });
      assert.deepEqual(pick(rows, "n", "verdict"), ["2 pass", "3 limit", "2 pass", "3 pass", "4 pass"]);
      assert.equal(rows[1].kind, "invariant");
      assert.deepEqual([last.total, last.finished, last.skipped], [6, 5, 1]);
    });
  }

  it("stops on its signal, and on a family's error", async () => {
    const controller = new AbortController();
    const built = [];
    const family = (n) => (built.push(n), muxSem(n));
    await assert.rejects(sweep(family, { sizes: [2, 3], signal: controller.signal, onRow: () => controller.abort() }), {
      name: "AbortError",
    });
    assert.deepEqual(built, [2]);
    await assert.rejects(sweep(muxSem, { sizes: [1, 2], parallel: 2 }), /needs 2 or more processes/);
  });

  const local = { engine: "tmmcir", strategy: (candidates) => candidates };
  for (const [family, options, message] of [
    ["mux-sam", { sizes: [2] }, /Did you mean "mux-sem"/],
    [muxSem(2), { sizes: [2] }, /not one model/],
    [() => undefined, { sizes: [2] }, /returns for size 2 must be a model/],
    [muxSem, {}, /sizes must be an array/],
    [muxSem, { sizes: [2.5] }, /sizes\[0\] must be a whole number/],
    [muxSem, { sizes: [2], engine: "afr" }, /Did you mean "engines"/],
    [muxSem, { sizes: [2], engines: [{ engine: "afr", lable: "x" }] }, /Did you mean "label"/],
    [muxSem, { sizes: [2], engines: ["afr", { engine: "afr" }] }, /Give each its own label/],
    [muxSem, { sizes: [2], params: { faulty: [] } }, /params\.faulty must be/],
    [muxSem, { sizes: [2], engines: [local], queue: "unused" }, /can only run locally/],
  ]) {
    it(`refuses with ${message.source}`, async () => {
      await assert.rejects(
        sweep(family, options),
        (error) => error instanceof InputError && message.test(error.message),
      );
    });
  }

  it("never quotes a password from a malformed or misplaced URL", async () => {
    for (const options of [
      { queue: "http://:sesame@127.0.0.1" },
      { queue: "redis://user:1/sesame@127.0.0.1" },
      { queue: { password: "sesame" } },
      { parallel: "redis://:sesame@127.0.0.1" },
    ]) {
      await assert.rejects(
        sweep(muxSem, { sizes: [2], ...options }),
        (error) => error instanceof InputError && !inspect(error).includes("sesame"),
      );
    }
  });
});
