const assert = require("node:assert/strict");
const { muxSem } = require("../../dist/src/families");
const { constant, ifThenElse, oneOf } = require("../../dist/src/languages/builder");
const { ExpressionTable } = require("../../dist/src/model/expression-table");
const { Evaluator, Fault, offers } = require("../../dist/src/model/evaluator");
const { initialFault, invariantFault, stepFault } = require("../../dist/src/model/faults");
const { evaluate, fromState, isInitial, isStep, toState } = require("../../dist/src/model/interpreter");
const { printExpression, printStep } = require("../../dist/src/model/print");
const { replay } = require("../../dist/src/traces/replay");
const { initialStates, successors } = require("../../dist/src/model/successors");
const oracle = require("../support/explicit");
const { Random } = require("../support/random-expressions");
const { randomSystem } = require("../support/random-systems");
const { refuses, seeds, solo, sorted } = require("./support");

const randomValuation = (random, declared) => declared.map(({ domain }) => random.pick(oracle.valuesOf(domain)));

/** Calls `check` with a random model that may have faults, and random values for all that it can read. */
function inRandomEnvironments(check) {
  for (const seed of seeds(40)) {
    const [model, random] = [randomSystem(seed, { relational: true, faults: true }), new Random(seed)];
    for (let round = 0; round < 8; round++) {
      const [state, next, inputs] = [model.variables, model.variables, model.inputs].map((declared) =>
        randomValuation(random, declared),
      );
      check(model, { state, next, inputs });
    }
  }
}

describe("the interpreter", () => {
  it("gives every expression the oracle's value, set or fault", () => {
    inRandomEnvironments((model, environment) => {
      const evaluator = new Evaluator(model, environment);
      for (let id = model.expressions.length - 1; id >= 0; id--) {
        const [actual, expected] = [evaluator.outcome(id), oracle.valueOf(model, id, environment)];
        if (!Array.isArray(expected)) assert.equal(actual instanceof Fault ? oracle.FAULT : actual, expected);
        else
          for (const value of [...expected, -1, 0, 2, "red"])
            assert.equal(offers(actual, value), expected.includes(value));
      }
    });
  });

  it("reaches the states that the oracle does", () => {
    for (const seed of seeds(30)) {
      const model = randomSystem(seed, { relational: seed % 2 === 1 });
      const initial = sorted(initialStates(model));
      assert.deepEqual(initial, sorted(oracle.initialStates(model)), `seed ${seed}`);
      assert.deepEqual(sorted(oracle.allStates(model).filter((state) => isInitial(model, state))), initial);
      const reached = new Set(initial);
      for (const key of reached)
        for (const { state } of successors(model, JSON.parse(key))) reached.add(JSON.stringify(state));
      assert.deepEqual([...reached].sort(), sorted(oracle.explore(model).reachable), `seed ${seed}`);
    }
  });

  it("accepts as a step just what it lists as a successor", () => {
    for (const seed of seeds(15)) {
      const model = randomSystem(seed);
      const state = randomValuation(new Random(seed), model.variables);
      const listed = [...successors(model, state)];
      const everywhere = oracle.allStates(model);
      for (const step of model.processes[0].steps) {
        const expected = listed.filter((successor) => successor.step === step).map((successor) => successor.state);
        assert.deepEqual(sorted(everywhere.filter((next) => isStep(model, step, { state, next }))), sorted(expected));
      }
    }
  });

  it("solves initial values that read later variables, or one another", () => {
    const model = structuredClone(solo((p) => ["a", "b", "c"].map((name) => p.int(name, { min: 0, max: 2 }))));
    model.expressions = [0, 1, 2].map((variable) => ({ op: "var", variable }));
    [2, 2, 1].forEach((init, variable) => (model.variables[variable].init = init));
    assert.deepEqual(sorted(initialStates(model)), ["[0,0,0]", "[1,1,1]", "[2,2,2]"]);
  });

  it("stays exact beyond 2^53", () => {
    const model = solo((p, s) => {
      const a = s.int("a", { min: 0, max: 2 ** 40 });
      s.define("exact", a.mul(a).add(1).sub(a.mul(a)));
      s.define(
        "folded",
        constant(2 ** 40)
          .mul(2 ** 40)
          .add(5)
          .mod(2 ** 40),
      );
      s.define("huge", a.mul(a));
    });
    const [exact, folded, huge] = model.definitions.map(
      ({ value }) =>
        () =>
          evaluate(model, value, { state: [2 ** 40 - 1] }),
    );
    assert.deepEqual([exact(), folded()], [1, 5]);
    refuses(huge, /too large/);
  });

  it("converts states both ways, whatever the names, and refuses ones that do not fit", () => {
    const model = solo((p, s) => [s.bool("__proto__"), s.int("count", { min: 0, max: 1 })]);
    assert.equal(JSON.stringify(toState(model, [true, 1])), '{"__proto__":true,"count":1}');
    assert.deepEqual(fromState(model, toState(model, [true, 1])), [true, 1]);
    assert.throws(() => fromState(model, { count: 1 }), /__proto__ has no value/);
    assert.throws(() => fromState(model, { cuont: 1 }), /Did you mean "count"/);
    assert.throws(() => fromState(model, toState(model, [true, 2])), /count cannot be 2: its type is 0\.\.1/);
  });
});

describe("the expression table", () => {
  it("folds constants without changing any value or fault", () => {
    inRandomEnvironments((model, environment) => {
      const table = new ExpressionTable();
      const ids = [];
      for (const node of model.expressions) {
        // Every other variable becomes a constant, so that there is much to fold.
        if (node.op === "var" && node.variable % 2 === 0) ids.push(table.constant(environment.state[node.variable]));
        else
          ids.push(
            node.args
              ? table.apply(
                  node.op,
                  node.args.map((arg) => ids[arg]),
                )
              : table.add(node),
          );
      }
      const values = (expressions, id) => new Set([oracle.valueOf({ expressions }, id, environment)].flat());
      ids.forEach((id, old) => assert.deepEqual(values(table.nodes, id), values(model.expressions, old)));
    });
  });

  it("shares equal nodes, tells 1 from '1', and keeps the ids of existing nodes", () => {
    const table = new ExpressionTable();
    const make = (on) => seeds(500).flatMap((n) => [on.constant(n), on.constant(`${n}`), on.not(on.variable(n))]);
    const ids = make(table);
    assert.equal(new Set(ids).size, 1500);
    assert.deepEqual(make(table), ids);
    assert.deepEqual(make(new ExpressionTable(table.nodes)), ids);
  });
});

describe("faults", () => {
  function firstFault(model) {
    for (const state of oracle.allStates(model)) {
      const faults = [
        initialFault(model, state),
        ...model.invariants.map((invariant) => invariantFault(model, invariant, state)),
        ...model.processes.flatMap((process) =>
          process.steps.map((step) => stepFault(model, process, step, { state })),
        ),
      ];
      if (faults.some(Boolean)) return faults.find(Boolean);
    }
    return undefined;
  }

  it("are found just where the oracle finds them", () => {
    const verdicts = seeds(40).map((seed) => {
      const model = randomSystem(seed, { faults: true });
      assert.equal(firstFault(model) !== undefined, oracle.hasFault(model), `seed ${seed}`);
      return oracle.hasFault(model);
    });
    assert.equal(new Set(verdicts).size, 2);
  });

  for (const [define, message] of [
    [
      ({ p, x, c }) => p.step("inc", x, [c.set(c.add(1))]),
      "process p, step inc: p.c would become 4, outside 0..3, when p.c = 3, x = true",
    ],
    [
      ({ p, c, d }) => p.step("halve", d.div(c).eq(1), []),
      "process p, step halve: in the guard, a divisor is zero when p.c = 0",
    ],
    [
      ({ p, x, c, d }) => p.step("pick", [c.set(ifThenElse(x, d, oneOf(0, c.sub(1))))]),
      "process p, step pick: p.c would become -1, outside 0..3, when x = false, p.c = 0",
    ],
    [
      ({ p, x, a, c }) => p.step("get", [x.set(a.at(c))]),
      "process p, step get: in the value for x, an index of a is outside 0..1 when p.c = 2",
    ],
    [
      ({ p, a, c }) => p.step("put", [a.at(c).set(true)]),
      "process p, step put: in the value for a[0], an index of a is outside 0..1 when p.c = 2",
    ],
    [
      ({ p, a, d }) => p.step("both", [a.at(d).set(true), a[1].set(false)]),
      "process p, step both: in the value for a[1], two updates give it different values when p.d = 1",
    ],
    [
      ({ p, c }) => p.int("e", { min: 0, max: 2, init: c }),
      "initial state: p.e would start at 3, outside 0..2, when p.c = 3",
    ],
    [
      ({ s, c }) => s.invariant("odd", c.mod(0).eq(1)),
      "invariant odd: in the condition, a divisor is zero in every state",
    ],
  ]) {
    it(`are explained: ${message}`, () => {
      const model = solo((p, s) => {
        const [x, a] = [s.bool("x"), s.boolArray("a", { length: 2 })];
        define({ s, p, x, a, c: p.int("c", { min: 0, max: 3 }), d: p.int("d", { min: 0, max: 1 }) });
      });
      assert.equal(firstFault(model).message, message);
    });
  }

  it("stop the listing of successors, so that nothing wraps or blocks", () => {
    const model = solo((p) => {
      const c = p.int("c", { min: 0, max: 1 });
      p.step("inc", [c.set(c.add(1))]);
    });
    refuses(() => [...successors(model, [1])], /p\.c would become 2/);
  });
});

describe("replay", () => {
  const model = muxSem(2, { faulty: true });
  const at = (x, first, second) => ({ x, "p1.l": first, "p2.l": second });
  const trace = [
    { state: at(true, 0, 0) },
    { process: "p1", step: "try", state: at(true, 1, 0) },
    { process: "p2", step: "try", state: at(true, 1, 1) },
    { process: "p1", step: "request", state: at(false, 2, 1) },
    { process: "p2", step: "request", state: at(false, 2, 2) },
  ];
  const altered = (index, change) => trace.with(index, { ...trace[index], ...change });

  it("accepts a counterexample, and a mere run when no invariant is given", () => {
    assert.doesNotThrow(() => replay(model, trace, model.invariants[0]));
    assert.doesNotThrow(() => replay(model, trace.slice(0, 3)));
  });

  it("says what is wrong with anything else", () => {
    assert.throws(() => replay(model, []), /empty/);
    assert.throws(() => replay(model, trace.slice(1)), /not initial/);
    assert.throws(() => replay(model, trace.slice(0, 4), "mutex"), /satisfies mutex/);
    assert.throws(() => replay(model, altered(1, { step: "fly" })), /step 1 .* not in the model/);
    assert.throws(() => replay(model, altered(2, { process: "p1" })), /step 2 .* does not lead/);
    assert.throws(() => replay(model, altered(1, { state: at(false, 1, 0) })), /step 1 .* does not lead/);
    assert.throws(() => replay(muxSem(2), trace), /step 4 .* does not lead/);
  });
});

describe("printing", () => {
  it("brackets only where it must, and puts constants on the right", () => {
    const model = solo((p, s) => {
      const [a, b] = ["a", "b"].map((name) => s.int(name, { min: 0, max: 9 }));
      const x = s.bool("x");
      [
        a.sub(b.sub(1)).mul(2).sub(b).ge(3),
        x.or(a.ne(b)).and(a.lt(b).not()),
        ifThenElse(x, a, ifThenElse(a.in(1, 2), b, 0)).add(1),
      ].forEach((expression, index) => s.define(`d${index}`, expression));
      p.step("go", x, [a.set(b), b.setAny()]);
    });
    assert.deepEqual(
      model.definitions.map(({ value }) => printExpression(model, value)),
      ["(a - (b - 1)) * 2 - b >= 3", "(x | a != b) & !(a < b)", "(x ? a : a in {1, 2} ? b : 0) + 1"],
    );
    assert.equal(printStep(model, model.processes[0].steps[0]), "x → a := b, b := any");
  });

  it("stops early on an expression whose text is exponentially long", () => {
    const model = solo((p, s) =>
      s.define(
        "big",
        seeds(200).reduce((e) => e.add(e), s.int("a", { min: 0, max: 1 })),
      ),
    );
    assert.match(printExpression(model, model.definitions[0].value, 12), /^a \+ a \+ \(a …$/);
  });
});
