const assert = require("node:assert/strict");
const { checkCertificate } = require("../../dist/src/certificate/check");
const { check, countStates } = require("../../dist/src/engines/check");
const { ModelError } = require("../../dist/src/support/errors");
const { replay } = require("../../dist/src/traces/replay");
const explicit = require("../support/explicit");
const { randomSystem } = require("../support/random-systems");

// TMMC_SEEDS=2000 makes a long hunt of this.
const SEEDS = [...Array(Number(process.env.TMMC_SEEDS ?? 40)).keys()];
const EXACT = ["afr", "mono", "saturation"];
const STRESS = { collectEvery: 11, siftEvery: 100, maxDepth: 24 };

function agree(model, stress, label) {
  const truth = explicit.explore(model);
  const joins = { tmmc: explicit.staticJoin(model), split: explicit.splitJoin(model) };
  joins.tmmcir = joins.tmmc;
  for (const engine of [...EXACT, "tmmc", "tmmcir", "split"]) {
    check(model, { engine, count: true, certificate: true, explain: true }, {}, stress).forEach((result, at) => {
      const invariant = model.invariants[at];
      const where = `${label}, ${engine}, ${invariant.name}`;
      const shortest = truth.shortest[at];
      if (engine === "tmmc") {
        const provable = joins.tmmc.every((state) => explicit.holds(model, invariant.condition, state));
        assert.equal(result.verdict, provable ? "pass" : "unknown", where);
        assert.equal(result.states, String(joins.tmmc.length), where);
      } else assert.equal(result.verdict, shortest === undefined ? "pass" : "fail", where);

      if (!EXACT.includes(engine)) assert.equal(result.rounds[0].joinStates, String(joins[engine].length), where);
      else if (result.trace) assert.equal(result.trace.length - 1, shortest, where);
      else assert.equal(result.states, String(truth.states), where);
      if (result.verdict === "fail") replay(model, result.trace, invariant);
      if (result.verdict === "pass") assert.equal(checkCertificate(model, result.certificate).valid, true, where);
    });
  }
  assert.equal(countStates(model, { engine: "saturation" }), String(truth.states), label);
}

describe("the engines against explicit enumeration", function () {
  this.timeout(SEEDS.length * 2000);

  for (const [kind, options] of Object.entries({
    plain: {},
    relational: { relational: true },
    symmetric: { symmetric: true },
  })) {
    it(`agree on ${kind} systems`, () => {
      for (const seed of SEEDS) agree(randomSystem(seed, options), undefined, `seed ${seed}`);
    });

    it(`agree on ${kind} systems when collection, sifting and stack limits are forced`, () => {
      for (const seed of SEEDS.slice(0, SEEDS.length / 4))
        agree(randomSystem(1e6 + seed, options), STRESS, `seed ${1e6 + seed}`);
    });
  }

  it("stay complete under every strategy", () => {
    const strategies = [
      [{ strategy: "one-process" }],
      [{ strategy: "inside-join" }],
      [{ strategy: "custom" }, { choose: () => [] }],
      [
        { strategy: "custom" },
        { choose: (candidates, { round }) => candidates.filter((_, at) => (at + round) % 3 === 0) },
      ],
    ];
    for (const seed of SEEDS) {
      const model = randomSystem(seed, { symmetric: seed % 2 === 0 });
      const expected = explicit.explore(model).shortest.map((steps) => (steps === undefined ? "pass" : "fail"));
      for (const [options, hooks] of strategies) {
        const results = check(model, { engine: seed % 3 ? "tmmcir" : "split", certificate: true, ...options }, hooks);
        assert.deepEqual(
          results.map((result) => result.verdict),
          expected,
          `seed ${seed}, ${options.strategy}`,
        );
        for (const { certificate } of results) if (certificate) assert.ok(checkCertificate(model, certificate).valid);
      }
    }
  });

  it("refine in the same way with and without symmetry", () => {
    const essence = ({ verdict, states, refinements, predicates, predecessorRounds, rounds }) => ({
      counts: [verdict, states, refinements, predicates, predecessorRounds],
      rounds: rounds.map((round) => [
        round.components,
        round.joinStates,
        round.errorStates,
        round.exposed,
        round.predecessors,
      ]),
    });
    for (const seed of SEEDS.flatMap((some) => [2 * some, 2 * some + 1])) {
      const model = randomSystem(seed, { symmetric: true });
      const options = { engine: "tmmcir", count: true, explain: true, strategy: seed % 4 ? "all" : "one-process" };
      const [using, ignoring] = [true, false].map((symmetry) => check(model, { ...options, symmetry }).map(essence));
      assert.deepEqual(using, ignoring, `seed ${seed}`);
    }
  });

  it("refuse exactly the systems that could fault", () => {
    const outcomes = new Set();
    for (const seed of SEEDS.flatMap((some) => [2 * some, 2 * some + 1])) {
      const model = randomSystem(seed, { faults: true, relational: seed % 2 === 0 });
      const run = () => check(model, { engine: "afr" });
      outcomes.add(explicit.hasFault(model));
      if (explicit.hasFault(model)) assert.throws(run, ModelError, `seed ${seed}`);
      else assert.doesNotThrow(run, `seed ${seed}`);
    }
    assert.equal(outcomes.size, 2);
  });
});
