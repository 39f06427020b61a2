const assert = require("node:assert/strict");
const { check, countStates } = require("../../../dist/src/engines/check");
const { parseSmv, smv } = require("../../../dist/src/languages/smv");
const { PROGRAMS } = require("./programs");
const { randomProgram } = require("./random-programs");
const { answers, read } = require("./support");

const owners = ({ variables, processes }) =>
  Object.fromEntries(variables.map(({ name, owner }) => [name, processes[owner]?.name ?? "global"]));

describe("the meaning of SMV", () => {
  for (const { title, text, states, verdicts = [] } of PROGRAMS) {
    it(title, () => {
      const model = read(text);
      assert.deepEqual(answers(model), { states, verdicts });
      assert.equal(countStates(model, { engine: "afr" }), String(states));
    });
  }

  it("runs random programs on every complete engine", () => {
    for (let seed = 0; seed < 25; seed++) {
      const model = parseSmv(randomProgram(seed));
      const expected = answers(model).verdicts.map((verdict) => (verdict === "pass" ? verdict : "fail"));
      for (const engine of ["afr", "mono", "saturation", "tmmcir", "split"]) {
        assert.deepEqual(
          check(model, { engine }).map(({ verdict }) => verdict),
          expected,
          `seed ${seed}, ${engine}`,
        );
      }
    }
  });
});

describe("the model of an SMV program", () => {
  it("has locals only where no other process touches them, in the order of declaration", () => {
    const model = read(`
      VAR lock : boolean; p : process m(lock); seen : boolean; q : process m(lock);
      ASSIGN next(seen) := p.pc;
      MODULE m(lock)
      VAR pc : boolean; free : boolean; held : boolean; copy : boolean;
      ASSIGN next(pc) := lock; next(lock) := !pc; copy := held;
      TRANS !running -> next(held) = held`);
    assert.deepEqual(
      model.processes.map(({ name }) => name),
      ["main", "p", "q"],
    );
    assert.deepEqual(Object.entries(owners(model)), [
      ["lock", "global"],
      ["p.pc", "global"],
      ["p.free", "global"],
      ["p.held", "p"],
      ["p.copy", "p"],
      ["seen", "main"],
      ["q.pc", "q"],
      ["q.free", "global"],
      ["q.held", "q"],
      ["q.copy", "q"],
    ]);
  });

  it("has one guarded step for each disjunct of an interleaving TRANS", () => {
    const model = read(
      "VAR x : 0..1; y : 0..1; TRANS x = 0 & next(x) = 1 & next(y) = y | x = 1 & next(y) = 1 & next(x) = x",
    );
    const steps = model.processes[0].steps.map((step) => [
      step.assignments.map(({ variable }) => variable),
      step.constraints,
    ]);
    assert.deepEqual(steps, [
      [[0], undefined],
      [[1], undefined],
    ]);
  });

  it("holds a shared DEFINE once", () => {
    const doublings = Array.from({ length: 200 }, (_, k) => `d${k + 1} := d${k} xor (d${k} & y);`).join("\n");
    assert.ok(
      read(`VAR x : boolean; y : boolean; DEFINE d0 := x; ${doublings} TRANS next(d200)`).expressions.length < 1500,
    );
  });

  it("keeps the DEFINEs that speak of states", () => {
    const model = read(
      "VAR a : m; IVAR i : boolean; DEFINE step := i; MODULE m VAR x : 0..3; DEFINE full := x = 3; later := next(x);",
    );
    assert.deepEqual(
      model.definitions.map(({ name }) => name),
      ["a.full"],
    );
  });

  it("is frozen plain data", () => {
    const model = parseSmv(`MODULE main VAR __proto__ : {constructor, toString}; INVARSPEC __proto__ = constructor`);
    assert.deepEqual(JSON.parse(JSON.stringify(model)), model);
    assert.ok(Object.isFrozen(model.variables[0].domain));
  });

  it("warns of old booleans, and of the old mod where it matters", () => {
    assert.deepEqual(read("VAR x : 0..3; ASSIGN next(x) := 1 + x mod 2;").warnings, []);
    const [booleans, ...others] = read("VAR x : boolean;\nASSIGN init(x) := 0;").warnings;
    assert.match(booleans, /^<smv>:3:19: 0 and 1 are used as booleans/);
    assert.deepEqual(others, []);
    assert.match(
      read("VAR x : boolean; ASSIGN init(x) := 0; next(x) := x + 1 mod 2;").warnings[1],
      /"mod" is read as before NuSMV 2.5/,
    );
  });
});

describe("the smv template", () => {
  it("splices numbers, booleans and lines", () => {
    const toggles = (n) => smv`
      MODULE main VAR ${Array.from({ length: n }, (_, k) => `p${k} : process toggle;`)}
      MODULE toggle VAR x : 0..${n}; on : boolean; ASSIGN x := ${n}; init(on) := ${false}; next(on) := !on;`;
    assert.equal(answers(toggles(3)).states, 8);
  });

  it("refuses what has no meaning as SMV", () => {
    assert.throws(() => smv`MODULE main VAR x : 0..${undefined};`, { name: "InputError", message: /not undefined/ });
    assert.throws(() => smv("MODULE main"), { name: "InputError", message: /use parseSmv/ });
  });
});
