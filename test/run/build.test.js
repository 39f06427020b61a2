const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { LimitError, loadRuns, muxSem, plot, program, sweep } = require("../..");
const { buildWithin } = require("../../dist/src/run/build");
const { launchTmmc, scratchFolder } = require("../experiment/support");

const spin = () => {
  for (;;);
};
const hoard = () => {
  for (const all = []; ;) all.push(new Uint8Array(2 ** 20).fill(1));
};
/** What a chart says under its lines. */
const notesOf = (rows) =>
  plot(rows)
    .text.split("\n")
    .slice(1)
    .filter((line) => !line.startsWith(" "));
const descend = () => descend() + 1;

describe("building a model under limits", () => {
  const folder = scratchFolder();
  const write = (name, text) => (fs.writeFileSync(path.join(folder, name), text), path.join(folder, name));

  for (const [what, build, limits, limit, reason] of [
    ["an endless loop", spin, { timeout: 0.05 }, "time", /^no answer within 0.05 s \(building the model\)$/],
    ["a promise that is never kept", () => new Promise(() => {}), { timeout: 0.05 }, "time", /within 0.05 s/],
    ["endless growth", hoard, { memoryMb: 16 }, "memory", /within 16 MB/],
    ["endless recursion", descend, {}, "memory", /out of stack/],
    ["a string too long", () => "x".repeat(2 ** 31), {}, "memory", /out of memory/],
  ]) {
    it(`turns ${what} into a ${limit} limit`, async () => {
      const error = await buildWithin(limits, build).catch((thrown) => thrown);
      assert.deepEqual([error instanceof LimitError, error.limit], [true, limit]);
      assert.match(error.message, reason);
    });
  }

  it("passes on what the work gives or throws", async () => {
    const limits = { timeout: 1e9, memoryMb: 1000 };
    assert.deepEqual([await buildWithin(limits, () => 1), await buildWithin(limits, async () => 2)], [1, 2]);
    await assert.rejects(
      buildWithin({ timeout: 60 }, () => null.field),
      TypeError,
    );
  });

  it("loads a module afresh that it broke off", async () => {
    const slow = write("slow.cjs", "while (globalThis.stuck); exports.whole = true;");
    globalThis.stuck = true;
    await assert.rejects(
      buildWithin({ timeout: 0.1 }, () => require(slow)),
      LimitError,
    );
    delete globalThis.stuck;
    assert.equal(require(slow).whole, true);
  });

  it("gives a sweep a limit at that size, which it does not save, and skips the larger ones", async () => {
    const out = path.join(folder, "runs.jsonl");
    const options = { sizes: [3, 5, 6], engines: ["afr", "tmmcir"], repetitions: 1, timeout: 1.5, out };
    const rows = await sweep((n) => (n < 5 ? { ...muxSem(n), name: `mux-${n}` } : spin()), options);
    assert.deepEqual(
      rows.map(({ model, n, property, verdict }) => `${model} ${n} ${property} ${verdict}`),
      ["mux-3 3 mutex pass", "mux-3 3 mutex pass", "mux-5 5 mutex limit", "mux-5 5 mutex limit"],
    );
    assert.equal(loadRuns(out).length, 2);
    assert.deepEqual(notesOf(rows), []);
  });

  it("gives the command a limit, wherever a file is busy", async () => {
    const runs = [
      ["check", "module.exports = (n) => { for (;;); };"],
      ["check", "for (;;);"],
      ["check", "module.exports = async (n) => { for (;;) await n; };"],
      ["check", "module.exports = (n) => new Promise(() => setTimeout(() => { for (;;); }));"],
      ["states", "module.exports = (n) => new Promise(() => setInterval(() => {}, 10));"],
    ].map(async ([command, text], index) => {
      const flags = ["-n", "2", "--timeout", "1.5", "--json"];
      const { code, stdout } = await launchTmmc([command, write(`${index}.cjs`, text), ...flags]).ended;
      const { limit, reason } = JSON.parse(stdout).results?.[0] ?? JSON.parse(stdout);
      assert.deepEqual([code, limit, reason], [3, "time", "no answer within 1.5 s (building the model)"], text);
    });
    await Promise.all(runs);
  });
});

describe("a family of one size", () => {
  const folder = scratchFolder();
  const pair = program("pair", ({ threads, invariant }, n) => {
    let x = n - n;
    threads("p", 2, () => void (x = 1));
    invariant("small", () => x < 2);
  });
  const named = (n) => ({ ...muxSem(2), name: `named-${n}` });
  const warningsFor = async (family, sizes) => {
    const rows = await sweep(family, { sizes, engines: ["afr"], repetitions: 1 });
    return { rows, notes: notesOf(rows) };
  };

  it("is never swept or charted at another size without a warning", async () => {
    const { rows, notes } = await warningsFor(pair, [100]);
    assert.deepEqual(notes, ["Warning: pair has one size for n = 2 and n = 100: both give the same model"]);
    assert.ok(rows.every(({ warnings }) => warnings.length === 1));
    assert.match((await warningsFor(named, [2, 3, 9])).notes.join(), /^Warning: named-2 [^,]* n = 2 and n = 3: [^,]*$/);
    assert.match((await warningsFor((n) => muxSem(Math.min(n, 4)), [3, 4, 8])).notes.join(), /n = 4 and n = 8/);
    assert.deepEqual((await warningsFor(muxSem, [2, 3])).notes, []);
  });

  it("has the warning in a chart of rows that were stored without it", async () => {
    const { rows, notes } = await warningsFor(pair, [2, 5]);
    assert.deepEqual(notesOf(rows.map((row) => ({ ...row, warnings: undefined }))), notes);
  });

  it("needs no -n, and says that it ignores one", async () => {
    const file = path.join(folder, "two.cjs");
    const code = '({ threads, invariant }, n) => { let x = 0; threads("p", 2, () => { x = 1; }); }';
    fs.writeFileSync(file, `module.exports = require("tmmc").program("two", ${code});`);
    const [bare, sized] = await Promise.all([[], ["-n", "9"]].map((n) => launchTmmc(["states", file, ...n]).ended));
    assert.deepEqual([bare.code, bare.stderr, sized.code, sized.stdout], [0, "", 0, bare.stdout]);
    assert.match(sized.stderr, /has one size, and -n is ignored/);
  });
});
