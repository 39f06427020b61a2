// Hunt for longer with TMMC_SEEDS=2000, and from another seed with TMMC_FIRST_SEED.
const assert = require("node:assert/strict");
const { check } = require("../../../dist/src/engines/check");
const { decide, satisfies, unfold } = require("./oracle");
const { randomTemporalSystem } = require("./random-properties");

const SEEDS = Number(process.env.TMMC_SEEDS ?? 60);
const FIRST = Number(process.env.TMMC_FIRST_SEED ?? 0);
const MOST_MOMENTS = 250;
const STRESS = { collectEvery: 7, siftEvery: 40, maxDepth: 12 };

/** Whether the engine is allowed to give up on the property. */
function mayNotKnow(engine, { kind, name }) {
  const isBranching = (kind === "ctl" && name !== "ctl4") || kind === "compute";
  return engine === "tmmc" || (isBranching && (engine === "tmmcir" || engine === "split"));
}

describe("temporal properties of random systems", () => {
  it("get the answers of an explicit search of fair components, from every engine", function () {
    this.timeout(0);
    const tally = { pass: 0, fail: 0, lassos: 0, vacuous: 0, provedUnrefined: 0, untriggered: 0 };
    for (let seed = FIRST; seed < FIRST + SEEDS; seed++) {
      const model = randomTemporalSystem(seed);
      const graph = unfold(model, MOST_MOMENTS);
      if (!graph) continue;
      const properties = [...model.invariants, ...model.temporal];
      const expected = properties.map((property) => decide(graph, property));
      for (const engine of ["saturation", ["afr", "tmmc", "mono"][seed % 3], ["tmmcir", "split"][seed % 2]]) {
        check(model, { engine }, {}, seed % 13 === 5 ? STRESS : undefined).forEach((result, at) => {
          const where = `seed ${seed}, ${engine}, ${result.property}`;
          const { verdict, vacuous, value, steps } = expected[at];
          if (result.verdict === "unknown" && mayNotKnow(engine, properties[at]))
            return assert.ok(result.reason, where);
          assert.equal(result.verdict, verdict, where);
          assert.equal(result.vacuous ?? false, vacuous, where);
          if (result.property === "ltl0") {
            const [trigger] = properties[at].formula.args[0].args[0].args;
            const isReached = graph.states.some((from) => satisfies(model, trigger, { from }));
            assert.equal(result.untriggered ?? false, !isReached, where);
            if (!isReached) tally.untriggered++;
          }
          if (!vacuous) assert.equal(result.value, value, where);
          if (steps !== undefined) assert.equal(result.trace.length - 1, steps, where);
          const needsLasso =
            verdict === "fail" && steps === undefined && (result.kind === "ltl" || result.property === "ctl4");
          if (needsLasso) assert.deepEqual(result.trace.at(-1).state, result.trace[result.loopStart].state, where);
          tally[vacuous ? "vacuous" : verdict]++;
          if (needsLasso) tally.lassos++;
          if (engine === "tmmc" && !vacuous && steps === undefined) tally.provedUnrefined++;
        });
      }
    }
    for (const [what, count] of Object.entries(tally)) assert.ok(count >= SEEDS / 4, `only ${count} ${what}`);
  });
});
