const assert = require("node:assert/strict");
const { families } = require("../../../dist/src/families/registry");
const { check } = require("../../../dist/src/engines/check");
const { parseSmv, readOrder, toSmv, writeOrder } = require("../../../dist/src/languages/smv");
const { randomSystem } = require("../../support/random-systems");
const { withAwkwardNames } = require("./awkward-names");
const { PROGRAMS } = require("./programs");
const { randomProgram } = require("./random-programs");
const { answers, needsNuSmv, scratchFiles, sorted, symbolicAnswers } = require("./support");

const SEEDS = Number(process.env.SEEDS ?? 150);

describe("SMV, against NuSMV", () => {
  const nusmv = needsNuSmv();
  const file = scratchFiles();

  function assertAgrees(text, expected) {
    const found = nusmv(text);
    assert.equal(found.error, undefined, `${found.error}\n${text}`);
    // With no initial state NuSMV's count is not to be trusted.
    if (expected.states > 0) assert.deepEqual(sorted(found), sorted(expected), text);
  }

  for (const { title, text, states, verdicts = [], beyondNuSmv } of PROGRAMS) {
    if (!beyondNuSmv) it(`confirms that ${title}`, () => assertAgrees(`MODULE main\n${text}`, { states, verdicts }));
  }

  it("reads random programs as NuSMV does", () => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const text = randomProgram(seed);
      assertAgrees(text, symbolicAnswers(parseSmv(text)));
    }
  });

  it("writes random models, whatever their names, so that NuSMV agrees", () => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const model = randomSystem(seed, { relational: seed % 2 === 0 });
      assertAgrees(toSmv(seed % 3 === 0 ? model : withAwkwardNames(model, seed)), answers(model));
    }
  });

  it("writes what it has read so that NuSMV agrees", () => {
    const texts = [
      ...PROGRAMS.map(({ text }) => `MODULE main\n${text}`),
      ...Array.from({ length: SEEDS / 3 }, (_, seed) => randomProgram(seed)),
    ];
    for (const model of texts.map((text) => parseSmv(text))) assertAgrees(toSmv(model), symbolicAnswers(model));
  });

  it("writes what NuSMV would trip over", () => {
    const models = [
      "VAR zero : 0..0; x : 0..3; ASSIGN next(x) := zero = 0 ? 1 : 3 / zero;",
      "VAR a.b : boolean; s : {b, c}; INVARSPEC a.b | s = c",
    ].map((body) => parseSmv(`MODULE main ${body}`));
    for (const model of models) assertAgrees(toSmv(model), answers(model));
  });

  for (const [name, family] of Object.entries(families)) {
    it(`agrees on ${name} and its faulty variant, as exported`, () => {
      for (const model of [family(2), family(3), family(2, { faulty: true }), family(3, { faulty: true })]) {
        assertAgrees(toSmv(model), symbolicAnswers(model));
      }
    });
  }

  it("exchanges order files with NuSMV", () => {
    const text = toSmv(families["mux-sem-last"](3));
    const model = parseSmv(text);
    const ours = check(model, { engine: "afr", order: ["p3.l", "x", "p1.l", "last", "p2.l"], reportOrder: true })[0]
      .order;
    writeOrder(file("ours.ord"), ours);
    nusmv(text, { flags: ["-i", file("ours.ord")], commands: [`write_order -b -o ${file("theirs.ord")}`] });
    const theirs = readOrder(file("theirs.ord"));
    assert.deepEqual(
      [...new Set(theirs.map((bit) => bit.replace(/\.\d+$/, "")))],
      ["p3.l", "x", "p1.l", "last", "p2.l"],
    );
    assert.deepEqual(check(model, { engine: "afr", order: theirs, reportOrder: true })[0].order, theirs);
  });
});
