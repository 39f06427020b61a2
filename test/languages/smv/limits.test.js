const assert = require("node:assert/strict");
const { parseSmv, toSmv } = require("../../../dist/src/languages/smv");

const main = (body) => parseSmv(`MODULE main VAR x : boolean; n : 0..9;\n${body}`);
const times = (count, make, separator = "\n") => Array.from({ length: count }, (_, k) => make(k)).join(separator);

describe("large SMV programs", () => {
  it("loads a conjunction of 10,000 terms as one node, with or without parentheses", () => {
    for (const text of [
      times(10000, (k) => `n != ${k}`, " & "),
      `${"(".repeat(10000)}${times(10000, (k) => `n != ${k})`, " & ")}`,
    ]) {
      const model = main(`INVARSPEC ${text}`);
      assert.equal(model.expressions[model.invariants[0].condition].args.length, 10000);
    }
  });

  it("loads and writes long runs of other operators", () => {
    for (const text of [
      times(10000, () => "x", " -> "),
      `${times(10000, () => "n", " + ")} > 0`,
      `${times(10000, (k) => `n = ${k} ? x :`)} x`,
      `${"!".repeat(10001)}x`,
    ]) {
      assert.equal(parseSmv(toSmv(main(`INVARSPEC ${text}`))).invariants.length, 1);
    }
  });

  it("loads a chain of 20,000 DEFINEs, last first", () => {
    const model = main(`DEFINE ${times(20000, (k) => `d${k} := d${k + 1} xor n = ${k};`)} d20000 := x; TRANS next(d0)`);
    assert.equal(model.definitions.length, 20001);
  });

  it("loads 10,000 processes that use running, each with a step of its own size", () => {
    const model = main(`${times(10000, (k) => `p${k} : process m(x);`)}
      MODULE m(x) VAR l : 0..1; ASSIGN next(x) := l = 0; TRANS (running -> next(l) != l) & (!running -> next(l) = l)`);
    const [{ assignments, constraints }] = model.processes[10000].steps;
    assert.deepEqual(
      assignments.map(({ variable }) => model.variables[variable].name),
      ["x", "n", "p9999.l"],
    );
    assert.equal(constraints.length, 1);
  });

  it("loads nesting up to the limit", () => {
    for (const [open, close] of [
      ["x & (", ")"],
      ["case x : x; TRUE : ", "; esac"],
      ["bool(", ")"],
      ["x ? ", " : x"],
    ]) {
      assert.equal(main(`INVARSPEC ${open.repeat(990)}x${close.repeat(990)}`).invariants.length, 1);
    }
  });

  const excesses = {
    "nested more than 1,000 deep": `INVARSPEC ${"x & (".repeat(50000)}`,
    "more than 500,000 variables and instances": "a : array 0..999 of array 0..999999999 of boolean;",
    "more than 200 modules inside one another": `m : m0; ${times(300, (k) => `MODULE m${k} VAR m : m${k + 1};`)} MODULE m300`,
    "more than 1,000,000 bits": "a : array 1..40000 of 0..2000000000;",
    "more than 20,000,000 terms": `${times(5000, (k) => `p${k} : process m;`)} MODULE m VAR free : boolean;`,
  };
  for (const [excess, body] of Object.entries(excesses)) {
    it(`refuses what is ${excess}`, () =>
      assert.throws(() => main(body), { name: "ModelError", message: new RegExp(`^<smv>:\\d+:\\d+: .*${excess}`) }));
  }

  it("refuses modules that double at every level", () => {
    const body = `m : m0; ${times(60, (k) => `MODULE m${k} VAR l : m${k + 1}; r : m${k + 1};`)} MODULE m60`;
    assert.throws(() => main(body), /more than 500,000 variables and instances/);
  });

  it("refuses more than 32 MB", () =>
    assert.throws(() => parseSmv(" ".repeat(2 ** 25 + 1)), /larger than the limit of 32 MB/));

  it("refuses arrays nested through thousands of DEFINEs", () => {
    const body = `DEFINE d0 := x; ${times(20000, (k) => `d${k + 1} := [d${k}];`)} INIT d20000 = d20000`;
    assert.throws(() => main(body), { name: "ModelError", message: /nested too deeply/ });
  });

  it("shows only a window of a long line", () => {
    assert.throws(
      () => main(`INIT ${"x & ".repeat(1000)}oops${" & x".repeat(1000)}`),
      ({ place, message }) =>
        place.column === 4006 && message.length < 400 && place.text.startsWith("oops", place.column - place.textColumn),
    );
  });
});
