const assert = require("node:assert/strict");
const { Manager } = require("../../dist/src/bdd/manager");
const { check } = require("../../dist/src/engines/check");
const { OrderSearch } = require("../../dist/src/engines/layers/order-search");
const { Restart, Run } = require("../../dist/src/engines/run");
const { atMostOne, peterson, system, ticket } = require("../../dist/src/index");
const { replay } = require("../../dist/src/traces/replay");
const { defaultOrder } = require("../../dist/src/symbolic/default-order");
const { SymbolicSystem } = require("../../dist/src/symbolic/system");
const explicit = require("../support/explicit");
const { Random } = require("../support/random-expressions");
const { randomSystem } = require("../support/random-systems");

const SEEDS = [...Array(Number(process.env.TMMC_SEEDS ?? 25)).keys()];
const STYLES = [{ hubs: "above" }, { hubs: "below", reversed: true }, { force: true }, { force: true, reversed: true }];

/** Three or four processes that leave their names in two variables, and read them in every way. */
function signing(seed) {
  const random = new Random(seed);
  const n = random.int(3, 4);
  return system(`signing-${seed}`, (s) => {
    const names = s.intArray("name", { length: 2, min: 0, max: n, init: 0 });
    const inside = s.processes("p", n, (p) => {
      const [at, seen] = [p.int("at", { min: 0, max: 2, init: 0 }), p.int("seen", { min: 0, max: 1, init: 0 })];
      const some = () => random.pick([names[0], names[1], names.at(seen)]);
      const test = () =>
        random.pick([some().eq(p.id), some().ne(p.id), some().eq(0), some().lt(p.id), names[0].eq(names[1])]);
      const effect = () => random.pick([some().set(p.id), some().set(0), seen.set(some().mod(2))]);
      p.step("sign", random.pick([at.eq(0), at.eq(0).and(test())]), [at.set(1), names.at(seen).set(p.id)]);
      p.step("enter", at.eq(1).and(test()), [at.set(2), effect()]);
      p.step("leave", at.eq(2), [at.set(0), effect()]);
      return at.eq(2);
    });
    s.invariant("alone", atMostOne(inside));
    s.invariant("sum", names[0].add(names[1]).lt(random.int(n, 2 * n + 1)));
  });
}

function countIn(model, style) {
  const { encoding, transitions, initial } = new SymbolicSystem(new Manager(), model, [], defaultOrder(model, style));
  return Number(encoding.countStates(transitions.closure(initial)));
}

describe("styles of order", function () {
  this.timeout(SEEDS.length * 2000);

  it("all give the states that enumeration does", () => {
    for (const seed of SEEDS) {
      const model = randomSystem(seed, { relational: seed % 2 === 0 });
      const { states } = explicit.explore(model);
      for (const style of STYLES) assert.equal(countIn(model, { ...style, oneHot: true }), states, `seed ${seed}`);
    }
  });

  it("give the same answers with one-hot codes and without", () => {
    const signed = SEEDS.filter((seed) => defaultOrder(signing(seed), { oneHot: true }).bits.some((bit) => bit.oneHot));
    assert.ok(signed.length > SEEDS.length / 3);
    for (const seed of signed.slice(0, SEEDS.length / 3)) {
      const model = signing(seed);
      const truth = explicit.explore(model);
      for (const style of STYLES) assert.equal(countIn(model, { ...style, oneHot: true }), truth.states);
      for (const engine of ["saturation", "afr", "tmmcir", "split"]) {
        check(model, { engine, simplify: seed % 4 > 0, reportOrder: true }).forEach((result, at) => {
          assert.equal(result.verdict, truth.shortest[at] === undefined ? "pass" : "fail", `seed ${seed}, ${engine}`);
          assert.deepEqual(result.order.toSorted(), model.variables.map(({ name }) => name).sort());
          if (result.trace) replay(model, result.trace, result.property);
        });
      }
    }
  });
});

describe("the search for an order", () => {
  function contest(model, style) {
    const run = new Run({ engine: "saturation" }, {});
    const search = new OrderSearch(run, style, true, 10_000);
    const { transitions, initial } = new SymbolicSystem(run.bdd, model, [], defaultOrder(model, style));
    search.watch(model);
    return { search, finish: () => transitions.closure(initial) };
  }

  it("leaves a poor order for a better one", () => {
    const poor = { hubs: "below", settled: true };
    const { search, finish } = contest(ticket(9), poor);
    assert.throws(finish, Restart);
    assert.notDeepEqual(search.style, poor);
  });

  it("counts the same operations on every run", () => {
    const [first, second] = [1, 2].map(() => check(peterson(5), { engine: "saturation" })[0].operations);
    assert.ok(first > 0 && first === second);
  });
});
