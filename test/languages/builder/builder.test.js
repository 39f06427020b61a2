const assert = require("node:assert/strict");
const tmmc = require("../../../dist/src/languages/builder");
const { modelHash } = require("../../../dist/src/model/hash");
const { evaluate } = require("../../../dist/src/model/interpreter");
const { printExpression } = require("../../../dist/src/model/print");
const { initialStates } = require("../../../dist/src/model/successors");
const { validateModel } = require("../../../dist/src/model/validate");
const { FAULT, allStates, explore, hasFault, valueOf } = require("../../support/explicit");
const { solo, sorted } = require("../../model/support");

const { all, any, atMostOne, between, constant, count, ifThenElse, max, min, oneOf, sum, system } = tmmc;

describe("the builder's operators", () => {
  const divided = (b, result) => (b === 0 ? FAULT : result + 0);
  const table = {
    eq: [(a, b) => a.eq(b), (a, b) => a === b],
    ne: [(a, b) => a.ne(b), (a, b) => a !== b],
    lt: [(a, b) => a.lt(b), (a, b) => a < b],
    le: [(a, b) => a.le(b), (a, b) => a <= b],
    gt: [(a, b) => a.gt(b), (a, b) => a > b],
    ge: [(a, b) => a.ge(b), (a, b) => a >= b],
    add: [(a, b) => a.add(b), (a, b) => a + b],
    sub: [(a, b) => a.sub(b), (a, b) => a - b],
    mul: [(a, b) => a.mul(b), (a, b) => a * b + 0],
    div: [(a, b) => a.div(b), (a, b) => divided(b, Math.trunc(a / b))],
    mod: [(a, b) => a.mod(b), (a, b) => divided(b, a % b)],
    neg: [(a) => a.neg(), (a) => 0 - a],
    abs: [(a) => a.abs(), (a) => Math.abs(a)],
    min: [(a, b) => min(a, [b, 1]), (a, b) => Math.min(a, b, 1)],
    max: [(a, b) => max([a, b], -1), (a, b) => Math.max(a, b, -1)],
    sum: [(a, b) => sum(a, b, 2).add(sum([])), (a, b) => a + b + 2],
    in: [(a, b) => a.in(b, [-3], between(1, 2)), (a, b) => [b, -3, 1, 2].includes(a)],
    "in nothing": [(a) => a.in([]), () => false],
    and: [(a, b, x, y) => x.and(y), (a, b, x, y) => x && y],
    or: [(a, b, x, y) => x.or(y), (a, b, x, y) => x || y],
    not: [(a, b, x) => x.not(), (a, b, x) => !x],
    implies: [(a, b, x, y) => x.implies(y), (a, b, x, y) => !x || y],
    "boolean eq": [(a, b, x, y) => x.eq(y).ne(false), (a, b, x, y) => x === y],
    all: [(a, b, x, y) => all([x, y], all([])), (a, b, x, y) => x && y],
    any: [(a, b, x, y) => any(x, [y, any()]), (a, b, x, y) => x || y],
    count: [(a, b, x, y) => count(x, x, y, constant(true)), (a, b, x, y) => 2 * x + y + 1],
    atMostOne: [(a, b, x, y) => atMostOne([x, y, a.lt(b)]), (a, b, x, y) => x + y + (a < b) <= 1],
    ifThenElse: [(a, b, x) => ifThenElse(x, a, b), (a, b, x) => (x ? a : b)],
  };

  for (const [name, [build, expected]] of Object.entries(table)) {
    it(`gives ${name} JavaScript's meaning, on variables and when folding constants`, () => {
      const cases = [];
      const model = solo((p, s) => {
        const range = { min: -3, max: 3 };
        s.define("open", build(s.int("a", range), s.int("b", range), s.bool("x"), s.bool("y")));
        for (let code = 0; code < 7 * 7 * 4; code++) {
          cases.push([(code % 7) - 3, (Math.floor(code / 7) % 7) - 3, code % 2 === 0, code >= 98]);
          s.define(`closed${code}`, build(...cases[code].map((value) => constant(value))));
        }
      });
      const [open, ...closed] = model.definitions;
      cases.forEach((state, at) => {
        assert.equal(valueOf(model, open.value, { state }), expected(...state), `${state}`);
        assert.equal(valueOf(model, closed[at].value, { state: [] }), expected(...state), `${state}, folded`);
      });
    });
  }

  it("makes atMostOne one comparison of one count", () => {
    const model = solo((p, s) => s.invariant("one", atMostOne(s.boolArray("b", { length: 3 }))));
    assert.equal(printExpression(model, model.invariants[0].condition), "count(b[0], b[1], b[2]) <= 1");
  });
});

describe("the builder's systems", () => {
  it("starts variables at one value, several, any, or what earlier ones say", () => {
    const model = solo((p, s) => {
      const a = s.int("a", { min: -2, max: 2, init: [-2, 1] });
      const b = s.bool("b");
      s.enum("c", { values: ["on", "off", 7], init: oneOf("on", 7) });
      p.int("d", { min: -1, max: 3, init: a.add(1) });
      s.initially(b.implies(a.eq(1)));
    });
    const expected = ["on", 7].flatMap((c) => [
      [-2, false, c, -1],
      [1, false, c, 2],
      [1, true, c, 2],
    ]);
    assert.deepEqual(sorted(explore(model).reachable), sorted(expected));
  });

  it("assigns simultaneously", () => {
    const model = solo((p) => {
      const [a, b] = [1, 2].map((init) => p.int(`v${init}`, { min: 0, max: 2, init }));
      p.step("swap", [a.set(b), b.set(a)]);
    });
    assert.deepEqual(sorted(explore(model).reachable), ["[1,2]", "[2,1]"]);
  });

  it("assigns a choice", () => {
    const reached = (update) => {
      const model = solo((p) => {
        const a = p.int("a", { min: 0, max: 5, init: 0 });
        p.step("choose", a.eq(0), [update(a)]);
      });
      return explore(model).reachable.flat().sort();
    };
    assert.deepEqual(
      reached((a) => a.set(oneOf(a.add(2), 5))),
      [0, 2, 5],
    );
    assert.deepEqual(
      reached((a) => a.set(ifThenElse(a.eq(0), between(3, 4), 1))),
      [0, 3, 4],
    );
    assert.deepEqual(
      reached((a) => a.setAny()),
      [0, 1, 2, 3, 4, 5],
    );
  });

  it("names processes of different kinds, their locals and their invariants", () => {
    const model = system("mixed", (s) => {
      const ids = s.processes("reader", 2, (p, index) => (p.bool("on", false), [p.name, p.id, p.index, index]));
      assert.deepEqual(ids, [
        ["reader1", 1, 0, 0],
        ["reader2", 2, 1, 1],
      ]);
      s.invariant("quiet", s.process("writer", (p) => p.boolArray("on", { length: 1, init: false }))[0].not());
      s.deadlockFree();
    });
    const owned = model.variables.map(({ name, owner }) => `${name}@${owner}`);
    assert.deepEqual(owned, ["reader1.on@0", "reader2.on@1", "writer.on[0]@2"]);
    assert.deepEqual(
      model.invariants.map(({ name }) => name),
      ["quiet", "deadlock-free"],
    );
    assert.deepEqual(explore(model).shortest, [undefined, 0]);
  });

  it("lets deadlock freedom cover steps that are declared after it", () => {
    const model = system("countdown", (s) => {
      s.deadlockFree("alive");
      const left = s.int("left", { min: 0, max: 3, init: 3 });
      s.process("p", (p) => p.step("tick", left.gt(0), [left.set(left.sub(1))]));
    });
    assert.deepEqual(explore(model).shortest, [3]);
  });

  it("gives valid, deeply frozen data that JSON and structuredClone leave as it is", () => {
    const model = system("__proto__", (s) => {
      const zero = s.int("__proto__", { min: -0, max: 2, init: -0 });
      const cells = s.enumArray("constructor", { length: 2, values: ["a", -0], init: (i) => ["a", 0][i] });
      s.process("toString", (p) => p.loop({ ["__proto__"]: { assign: [cells.at(zero.mul(-0)).setAny()] } }));
      s.invariant("hasOwnProperty", s.define("valueOf", zero.in(between(-0, 1))));
    });
    for (const copy of [JSON.parse(JSON.stringify(model)), structuredClone(model), validateModel(model)]) {
      assert.deepEqual(copy, model);
    }
    JSON.stringify(model, (key, value) => (assert.ok(Object.isFrozen(value), key), value));
  });

  it("lets a system be built while another is", () => {
    const outer = solo((p) => {
      const inner = solo((q) => q.step("flip", [q.bool("b", false).set(true)]));
      p.int("n", { min: 0, max: 9, init: explore(inner).states });
    });
    assert.deepEqual(explore(outer).reachable, [[2]]);
  });

  it("takes 100,000 operands and a depth of 100,000", () => {
    const size = 100_000;
    const model = solo((p, s) => {
      const bits = s.boolArray("b", { length: size, init: false });
      s.invariant("wide", atMostOne(bits));
      s.invariant("deep", bits.reduce((chain, bit) => chain.or(bit)).not());
    });
    const [state] = initialStates(model);
    for (const { condition } of model.invariants) {
      assert.equal(evaluate(model, condition, { state }), true);
      assert.equal(printExpression(model, condition, 50).length, 50);
    }
    assert.match(modelHash(model), /^[0-9a-f]{64}$/);
  });
});

describe("arrays", () => {
  /** The array after the step, from each state, or FAULT. `update` gets the array and two indices. */
  function checkStep(range, update, expected) {
    const model = solo((p, s) => {
      const cells = s.intArray("a", { length: 3, min: 0, max: 1 });
      p.step("write", update(cells, s.int("i", range), s.int("j", range)));
    });
    for (const state of allStates(model)) {
      const after = state.slice(0, 3);
      for (const { variable, value } of model.processes[0].steps[0].assignments) {
        after[variable] = valueOf(model, value, { state });
      }
      assert.deepEqual(
        after.includes(FAULT) ? FAULT : after,
        expected(state.slice(0, 3), state[3], state[4]),
        `${state}`,
      );
    }
  }
  const inside = (...indices) => indices.every((index) => index >= 0 && index <= 2);

  for (const range of [
    { min: 0, max: 2 },
    { min: -1, max: 3 },
    { min: 1, max: 1 },
    { min: 2, max: 4 },
  ]) {
    describe(`indexed from ${range.min} to ${range.max}`, () => {
      it("reads and writes the selected element, and faults outside", () => {
        checkStep(
          range,
          (a, i, j) => [a.at(i).set(a.at(j))],
          (a, i, j) => (inside(i, j) ? a.with(i, a[j]) : FAULT),
        );
      });

      it("swaps two elements, even one with itself", () => {
        checkStep(
          range,
          (a, i, j) => [a.at(i).set(a.at(j)), a.at(j).set(a.at(i))],
          (a, i, j) => (inside(i, j) ? a.with(i, a[j]).with(j, a[i]) : FAULT),
        );
      });

      it("faults when two updates give one element different values", () => {
        checkStep(
          range,
          (a, i, j) => [a.at(i).set(0), a.at(j).set(1)],
          (a, i, j) => (inside(i, j) && i !== j ? a.with(i, 0).with(j, 1) : FAULT),
        );
        checkStep(
          range,
          (a, i) => [a.at(i).set(0), a.at(2).set(1)],
          (a, i) => (inside(i) && i !== 2 ? a.with(i, 0).with(2, 1) : FAULT),
        );
      });
    });
  }

  it("never loses an element or a fault by narrowing an index's bounds", () => {
    const operations = {
      add: (i, j) => i + j,
      sub: (i, j) => i - j,
      mul: (i, j) => i * j + 0,
      div: (i, j) => Math.trunc(i / j) + 0,
      mod: (i, j) => (i % j) + 0,
    };
    for (const [name, operate] of Object.entries(operations)) {
      for (const range of [
        { min: 0, max: 1 },
        { min: 1, max: 3 },
        { min: -2, max: 2 },
      ]) {
        const expected = (a, i, j) => (inside(operate(i, j)) ? a.with(operate(i, j), a[operate(i, j)] ^ 1) : FAULT);
        checkStep(range, (a, i, j) => [a.at(i[name](j)).set(constant(1).sub(a.at(i[name](j))))], expected);
      }
    }
  });

  it("has no fault where a guard keeps the index in range", () => {
    const scan = (limit) =>
      solo((p) => {
        const seen = p.boolArray("seen", { length: 3, init: false });
        const i = p.int("i", { min: 0, max: 4, init: 0 });
        p.step("scan", seen.at(i).not().and(i.lt(limit)), [seen.at(i).set(true), i.set(i.add(1))]);
      });
    assert.equal(hasFault(scan(3)), false);
    assert.equal(explore(scan(3)).states, 4);
    assert.equal(hasFault(scan(4)), true);
  });
});

describe("the sequential form", () => {
  it("writes the paper's MUX-SEM", () => {
    const model = system("mux-sem", (s) => {
      const x = s.bool("x", true);
      const counters = s.processes("p", 3, (p) =>
        p.loop({
          idle: {},
          request: { await: x, assign: [x.set(false)] },
          critical: {},
          release: { assign: [x.set(true)] },
        }),
      );
      s.invariant("mutex", atMostOne(counters.map((pc) => pc.in("critical", "release"))));
      s.invariant("never", counters[2].ne("release"));
    });
    const { states, shortest } = explore(model);
    assert.deepEqual([states, shortest], [4 * 2 ** 3, [undefined, 3]]);
    assert.equal(model.variables[model.processes[1].programCounter].name, "p2.pc");
  });

  it("branches on the state before the statement, jumps, and halts", () => {
    const model = solo((p) => {
      const i = p.int("i", { min: 0, max: 2, init: 0 });
      p.loop({
        count: { assign: [i.set(min(i.add(1), 2))], branch: i.eq(0), then: "count" },
        fork: { goto: ["left", "right"] },
        skipped: {},
        left: { branch: i.eq(0), then: "skipped", else: "right" },
        right: { await: constant(false) },
      });
    });
    const expected = [
      [0, "count"],
      [1, "count"],
      [2, "fork"],
      [2, "left"],
      [2, "right"],
    ];
    assert.deepEqual(explore(model).reachable, expected);
  });
});
