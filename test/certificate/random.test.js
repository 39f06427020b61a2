const assert = require("node:assert/strict");
const { checkCertificate } = require("../../dist/src/certificate/check");
const { stepFault } = require("../../dist/src/model/faults");
const { fromInputs, fromState, isInitial, isStep } = require("../../dist/src/model/interpreter");
const { ModelError } = require("../../dist/src/support/errors");
const { allStates, explore, hasFault, holds } = require("../support/explicit");
const { Random } = require("../support/random-expressions");
const { randomSystem } = require("../support/random-systems");
const { bitsOf, certificateOf, failedCondition, keyOf } = require("./support");

function stepOf(model, outcome) {
  const process = model.processes.find(({ name }) => name === outcome.process);
  return { process, step: process.steps.find(({ name }) => name === outcome.step) };
}

/** The states of a rejection must show what it says. */
function assertShown(model, invariant, states, outcome) {
  const isInside = (state) => states.some((member) => keyOf(member) === keyOf(state));
  const state = fromState(model, outcome.state);
  assert.equal(isInside(state), outcome.condition !== "initial");
  if (outcome.condition === "initial") assert.ok(isInitial(model, state));
  if (outcome.condition === "property") assert.equal(holds(model, invariant.condition, state), false);
  if (outcome.condition !== "step") return;
  const next = fromState(model, outcome.next);
  assert.ok(
    isStep(model, stepOf(model, outcome).step, { state, next, inputs: fromInputs(model, outcome.inputs ?? {}) }),
  );
  assert.equal(isInside(next), false);
}

describe("checkCertificate against enumeration", () => {
  for (const relational of [false, true]) {
    it(`judges true and altered certificates of random ${relational ? "relational" : "guarded"} systems`, () => {
      const seen = new Set();
      for (let seed = 0; seed < Number(process.env.TMMC_SEEDS ?? 30); seed++) {
        const model = randomSystem(seed, { relational });
        const random = new Random(seed);
        const everything = allStates(model);
        const { reachable } = explore(model);
        const without = (lost) => reachable.filter((state) => state !== lost);
        const sets = [
          reachable,
          everything,
          without(reachable.at(-1)),
          without(random.pick(reachable)),
          [...reachable, random.pick(everything)],
        ];
        for (const states of sets) {
          const invariant = random.pick(model.invariants);
          const keys = new Set(states.map(keyOf));
          // Listing the states left out sets every unused bit pattern, which must make no difference.
          const allBut = random.chance(0.5);
          const listed = allBut ? everything.filter((state) => !keys.has(keyOf(state))) : states;
          const certificate = certificateOf(model, invariant.name, listed, {
            bits: random.shuffled(bitsOf(model)),
            allBut,
          });
          const outcome = checkCertificate(model, certificate);
          const expected = failedCondition(model, invariant, states);
          assert.deepEqual([outcome.valid, outcome.condition], [expected === undefined, expected], `seed ${seed}`);
          if (!outcome.valid) assertShown(model, invariant, states, outcome);
          seen.add(expected);
        }
      }
      assert.deepEqual(seen, new Set([undefined, "initial", "step", "property"]));
    });
  }

  it("rejects the set of all states for a step exactly when a step can fault", () => {
    let faulty = 0;
    for (let seed = 0; seed < Number(process.env.TMMC_SEEDS ?? 150); seed++) {
      const random = randomSystem(seed, { faults: true });
      const model = {
        ...random,
        expressions: [...random.expressions, { op: "const", value: true }],
        variables: random.variables.map((variable) => ({ ...variable, init: undefined })),
        initial: [],
        invariants: [{ name: "true", condition: random.expressions.length }],
      };
      const outcome = checkCertificate(model, certificateOf(model, "true", [], { allBut: true }));
      assert.equal(outcome.valid, !hasFault(model), `seed ${seed}`);
      if (outcome.valid) continue;
      const { process, step } = stepOf(model, outcome);
      assert.ok(stepFault(model, process, step, { state: fromState(model, outcome.state) }) instanceof ModelError);
      faulty++;
    }
    assert.ok(faulty > 10);
  });
});
