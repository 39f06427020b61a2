const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const { check } = require("../../../dist/src/engines/check");
const { parseSmv, toSmv } = require("../../../dist/src/languages/smv");
const { compound, holds } = require("../../../dist/src/model/formulas");
const { needsNuSmv, scratchFiles } = require("../../languages/smv/support");
const { randomTemporalSystem } = require("./random-properties");

const SEEDS = Number(process.env.TMMC_SEEDS ?? 50);
const FIRST = Number(process.env.TMMC_FIRST_SEED ?? 0);

const answersOf = (model, engine) =>
  Object.fromEntries(
    check(model, { engine }).map(({ property, verdict, value }) => [property, String(value ?? verdict === "pass")]),
  );

/** NuSMV's own algorithm for COMPASSION never lets an input change, so it is given the constraints as premises. */
function withCompassionAsPremise(model) {
  const recurs = (formula) => compound("G", compound("F", formula));
  const unfair = model.fairness.compassion.map(([often, then]) =>
    compound("and", recurs(often), compound("not", recurs(then))),
  );
  const invariants = model.invariants.map(({ name, condition, onFairPaths: kind }) => ({
    name,
    kind,
    formula: compound(kind === "ltl" ? "G" : "AG", holds(condition)),
  }));
  const temporal = [...invariants, ...model.temporal].map((property) =>
    property.kind === "ltl" ? { ...property, formula: compound("or", property.formula, ...unfair) } : property,
  );
  return { ...model, invariants: [], temporal, fairness: { ...model.fairness, compassion: [] } };
}

describe("temporal properties of random systems, against NuSMV", () => {
  needsNuSmv();
  const file = scratchFiles();

  function answersOfNuSmv(model) {
    const script = "set on_failure_script_quits\nset prop_print_method name\ngo\ncheck_property\nquit\n";
    const args = ["-dcx", "-source", file("commands", script), file("model.smv", toSmv(model))];
    const { stdout } = spawnSync("NuSMV", args, { encoding: "utf8", timeout: 60000 });
    return Object.fromEntries(
      [...stdout.matchAll(/^-- (?:specification|the result of) (\w+) +is (\w+)$/gm)].map((match) => match.slice(1)),
    );
  }

  it("get its answers, both as they are and read back from SMV", function () {
    this.timeout(0);
    for (let seed = FIRST; seed < FIRST + SEEDS; seed++) {
      const model = randomTemporalSystem(seed, true);
      const expected = answersOfNuSmv(withCompassionAsPremise(model));
      assert.deepEqual(answersOf(model, "saturation"), expected, `seed ${seed}`);
      assert.deepEqual(answersOf(parseSmv(toSmv(model)), "afr"), expected, `seed ${seed}, read back`);
    }
  });
});
