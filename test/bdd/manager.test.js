const assert = require("node:assert/strict");
const fc = require("fast-check");
const { FALSE, not } = require("../../dist/src/bdd/edge");
const { Manager } = require("../../dist/src/bdd/manager");
const { LimitError } = require("../../dist/src/support/errors");
const t = require("./truth-tables");

const { CURRENT, ROWS, VARIABLES } = t;
const anyTable = t.tablesOver(VARIABLES);

const conditions = {
  "as it is": {},
  "collecting at every chance and sifting often": { stress: { collectEvery: 1, siftEvery: 23 } },
  "with almost no stack": { stress: { maxDepth: 1, collectEvery: 3 } },
};

for (const [condition, options] of Object.entries(conditions)) {
  describe(`BDD operations against truth tables, ${condition}`, () => {
    const forAll = (arbitraries, body) =>
      fc.assert(
        fc.property(...arbitraries, (...values) => {
          const bdd = t.managerWith(options);
          const is = (f, table) => {
            assert.deepEqual(t.tabulate(bdd, f), table);
            assert.equal(f, t.build(bdd, table), "equal functions are equal edges");
          };
          body(bdd, is, ...values);
        }),
        { seed: 1, numRuns: 40 },
      );

    it("combines", () =>
      forAll([anyTable, anyTable, anyTable], (bdd, is, a, b, c) => {
        const [f, g, h] = [a, b, c].map((table) => t.build(bdd, table));
        const table = (combine) => ROWS.map((row) => combine(a[row], b[row], c[row]));
        is(
          not(f),
          table((x) => !x),
        );
        is(
          bdd.and(f, g),
          table((x, y) => x && y),
        );
        is(
          bdd.or(f, g),
          table((x, y) => x || y),
        );
        is(
          bdd.xor(f, g),
          table((x, y) => x !== y),
        );
        is(
          bdd.ite(f, g, h),
          table((x, y, z) => (x ? y : z)),
        );
        is(
          bdd.all([f, g, h]),
          table((x, y, z) => x && y && z),
        );
      }));

    it("quantifies", () =>
      forAll([anyTable, anyTable, fc.subarray(VARIABLES)], (bdd, is, a, b, some) => {
        const [f, g, cube] = [t.build(bdd, a), t.build(bdd, b), bdd.cube(some)];
        is(bdd.exists(f, cube), t.existsIn(a, some));
        is(
          bdd.project(f, cube),
          t.existsIn(
            a,
            VARIABLES.filter((variable) => !some.includes(variable)),
          ),
        );
        is(
          bdd.andExists(f, g, cube),
          t.existsIn(
            ROWS.map((row) => a[row] && b[row]),
            some,
          ),
        );
      }));

    it("restricts and renames", () => {
      const targets = fc.array(fc.constantFrom(...VARIABLES), { minLength: 6, maxLength: 6 });
      forAll([anyTable, anyTable, targets], (bdd, is, a, b, to) => {
        const [f, care] = [t.build(bdd, a), t.build(bdd, b)];
        is(
          bdd.and(bdd.restrict(f, care), care),
          ROWS.map((row) => a[row] && b[row]),
        );
        is(
          bdd.restrict(
            f,
            bdd.minterm([
              [0, true],
              [3, false],
            ]),
          ),
          ROWS.map((row) => a[(row | 1) & ~8]),
        );
        const renamed = (target) => ROWS.map((row) => a[t.maskOf(VARIABLES.filter((v) => t.isSet(row, target(v))))]);
        is(
          bdd.rename(f, [...to.entries()]),
          renamed((variable) => to[variable]),
        );
        is(
          bdd.unprime(f),
          renamed((variable) => variable & -2),
        );
      });
    });

    it("counts, picks and finds the support", () =>
      forAll([anyTable], (bdd, is, a) => {
        const f = t.build(bdd, a);
        assert.equal(bdd.count(f, VARIABLES), BigInt(a.filter(Boolean).length));
        if (f !== FALSE) assert.ok(a[t.maskOf([...bdd.pick(f)])]);
        const matters = (variable) => ROWS.some((row) => a[row] !== a[row ^ (1 << variable)]);
        assert.deepEqual(bdd.support(f).sort(), VARIABLES.filter(matters));
      }));

    it("takes images under relations that change only some bits", () => {
      const steps = fc.array(fc.tuple(anyTable, fc.subarray(CURRENT), fc.boolean()), { maxLength: 3 });
      forAll([t.tablesOver(CURRENT), steps], (bdd, is, a, parts) => {
        const current = t.maskOf(CURRENT);
        const states = ROWS.filter((row) => (row & ~current) === 0);
        const leads = (from, to) =>
          parts.some(
            ([table, written, mustMove]) =>
              table[from | (to << 1)] && ((from ^ to) & ~t.maskOf(written)) === 0 && !(mustMove && from === to),
          );
        const after = (set) => ROWS.map((row) => states.some((from) => set[from] && leads(from, row & current)));
        const set = t.build(bdd, a);
        const relations = parts.map(([table, ...rest]) => bdd.relation(t.build(bdd, table), ...rest));
        const union = bdd.union(relations);
        is(bdd.image(set, union), after(a));
        is(bdd.imageUnderEach(set, relations), after(a));
        is(
          bdd.preimage(set, union),
          ROWS.map((row) => states.some((to) => a[to] && leads(row & current, to))),
        );
        const closed = states.reduce((reached) => after(reached).map((found, row) => found || reached[row]), a);
        is(bdd.saturate(set, union), closed);
      });
    });
  });
}

describe("the BDD manager", () => {
  /** x₁ = y₁ ∧ … with all x above all y: exponential until sifted. */
  function badlyOrdered(bdd, pairs) {
    bdd.addBits(2 * pairs);
    const same = (i) => bdd.iff(bdd.variable(2 * i), bdd.variable(2 * (pairs + i)));
    return bdd.scope(() => bdd.all([...Array(pairs).keys()].map(same)));
  }

  it("handles an order of 100,000 variables on the main thread's stack", () => {
    const bdd = new Manager();
    const n = 100_000;
    bdd.addBits(n);
    const variables = Array.from({ length: n }, (_, bit) => 2 * bit);
    const ones = bdd.cube(variables);
    const zeros = bdd.minterm(variables.map((variable) => [variable, false]));
    const parity = variables.reduceRight((rest, variable) => bdd.xor(bdd.variable(variable), rest), FALSE);
    assert.equal(bdd.count(bdd.or(parity, ones), variables), 2n ** BigInt(n - 1) + 1n);
    assert.equal(bdd.count(bdd.ite(parity, ones, zeros), variables), 1n);
    assert.equal(bdd.and(bdd.xor(parity, ones), ones), ones);
    const last = variables.at(-1);
    assert.equal(bdd.andExists(ones, not(parity), bdd.cube([last])), bdd.cube(variables.slice(0, -1)));
    assert.equal(bdd.restrict(parity, ones), FALSE);
    assert.equal(bdd.unprime(bdd.rename(parity, [[last, last + 1]])), parity);
    const flip = bdd.relation(bdd.xor(bdd.variable(last), bdd.variable(last + 1)), [last]);
    assert.equal(bdd.image(parity, flip), not(parity));
    assert.equal(bdd.count(bdd.saturate(zeros, flip), variables), 2n);
  });

  it("frees what is let go, and remembers the peak", () => {
    const bdd = new Manager();
    const f = badlyOrdered(bdd, 8);
    assert.equal(bdd.liveNodes(), bdd.size(f));
    bdd.release(0);
    assert.equal(bdd.liveNodes(), 1);
    assert.ok(bdd.peakNodes >= 3 * 2 ** 8 - 3);
  });

  it("sifts an exponential order into a linear one", () => {
    const bdd = new Manager();
    const f = badlyOrdered(bdd, 10);
    bdd.sift();
    assert.equal(bdd.size(f), 30);
    assert.equal(bdd.count(f, bdd.support(f)), 1024n);
  });

  it("sifts by itself when the diagrams grow, and otherwise meets the memory limit", () => {
    const sifting = new Manager({ memoryMb: 32, reorder: true });
    const f = badlyOrdered(sifting, 24);
    assert.equal(sifting.count(f, sifting.support(f)), 2n ** 24n);
    assert.throws(() => badlyOrdered(new Manager({ memoryMb: 32 }), 24), LimitError);
  });

  it("keeps every function when bits are inserted", () =>
    fc.assert(
      fc.property(anyTable, (table) => {
        const bdd = t.managerWith({});
        const f = t.build(bdd, table);
        assert.equal(bdd.insertBits([1, -1, 1]), 3);
        assert.deepEqual(bdd.order, [4, 0, 1, 3, 5, 2]);
        assert.deepEqual(t.tabulate(bdd, f), table);
        assert.equal(t.build(bdd, table), f);
      }),
      { seed: 2, numRuns: 20 },
    ));
});
