const assert = require("node:assert/strict");
const { families } = require("../../../dist/src/families/registry");
const { validateModel } = require("../../../dist/src/model/validate");
const { parseSmv, toSmv } = require("../../../dist/src/languages/smv");
const { hasFault } = require("../../support/explicit");
const { randomSystem } = require("../../support/random-systems");
const { withAwkwardNames } = require("./awkward-names");
const { PROGRAMS } = require("./programs");
const { answers, read, symbolicAnswers } = require("./support");

const SEEDS = Number(process.env.SEEDS ?? 90);
const roundTrip = (model) => validateModel(parseSmv(toSmv(model)));
const locals = ({ variables, processes }) =>
  variables.filter(({ owner }) => owner !== undefined && processes[owner].name !== "main");
const names = (items) => items.map(({ name }) => name);

describe("toSmv", () => {
  it("keeps the states, shortest counterexamples and locals of random models, whatever their names", () => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const original = randomSystem(seed, { relational: seed % 2 === 0 });
      const model = seed % 3 === 0 ? original : withAwkwardNames(original, seed);
      const back = roundTrip(model);
      assert.deepEqual(symbolicAnswers(back), answers(model), `seed ${seed}`);
      assert.deepEqual([locals(back).length, back.warnings], [locals(model).length, []], `seed ${seed}`);
    }
  });

  it("keeps a faulty model faulty", () => {
    const bodies = [
      "ASSIGN next(x) := x + 1;",
      "ASSIGN next(x) := case x < 2 : 0; esac;",
      "ASSIGN init(x) := case FALSE : 0; esac;",
      "INVARSPEC 1 / x = 1",
    ];
    for (const body of bodies) assert.ok(hasFault(roundTrip(read(`VAR x : 0..2; ${body}`))), body);
  });

  it("writes back what was read from SMV", () => {
    for (const { title, text, states, verdicts = [] } of PROGRAMS)
      assert.deepEqual(symbolicAnswers(roundTrip(read(text))), { states, verdicts }, title);
  });

  for (const [name, family] of Object.entries(families)) {
    it(`keeps the names and answers of ${name}`, () => {
      for (const model of [family(2), family(2, { faulty: true })]) {
        const back = roundTrip(model);
        assert.deepEqual(names(back.variables).sort(), names(model.variables).sort());
        assert.deepEqual(names(locals(back)), names(locals(model)));
        assert.deepEqual(answers(back), answers(model));
      }
    });
  }

  it("gives processes that read the same one module", () => {
    const text = toSmv(families["mux-sem"](50));
    assert.deepEqual(text.match(/^MODULE .*/gm), ["MODULE p_module(x)", "MODULE main"]);
    assert.match(text, /^ {2}p50 : process p_module\(x\);$/m);
    assert.match(text, /^INVARSPEC NAME mutex := /m);
  });

  it("writes an expression that many processes share once", () => {
    const lines = (make) => Array.from({ length: 200 }, (_, k) => make(k)).join("\n");
    const model = read(`VAR x : boolean; y : boolean; ${lines((k) => `p${k} : process m(d200, ${k});`)}
      DEFINE d0 := x; ${lines((k) => `d${k + 1} := d${k} xor (d${k} & y);`)}
      MODULE m(d, k) VAR l : 0..k + 1; ASSIGN next(l) := d ? k : 0;`);
    assert.ok(toSmv(model).length < 60000);
  });

  it("refuses what is not a model", () => assert.throws(() => toSmv(families["mux-sem"]), { name: "InputError" }));
});
