const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const { check } = require("../../../dist/src/engines/check");
const { parseSmv, toSmv } = require("../../../dist/src/languages/smv");
const { compound, holds } = require("../../../dist/src/model/formulas");
const { needsNuSmv, scratchFiles } = require("../../languages/smv/support");
const { randomTemporalSystem } = require("./random-properties");

const SEEDS = Number(process.env.TMMC_SEEDS ?? 40);
const FIRST = Number(process.env.TMMC_FIRST_SEED ?? 0);
const MARK = 900000;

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

  /** NuSMV prints no names and keeps no order, so each formula is marked with a number. */
  function answersOfNuSmv(model) {
    let marks = 0;
    const text = toSmv(model).replace(
      /^((?:CTL|LTL)SPEC NAME \w+ :=) ([^]*?);$/gm,
      (_, head, body) => `${head} (${body}) & ${MARK + marks++} > 0;`,
    );
    const names = [...text.matchAll(/^(?:CTL|LTL)SPEC NAME (\w+)/gm)].map(([, name]) => name);
    const { stdout } = spawnSync("NuSMV", ["-dcx", file("model.smv", text)], { encoding: "utf8", timeout: 60000 });
    const verdicts = [...stdout.matchAll(/(\d{6}) > 0\) +is (\w+)$/gm)].map(([, mark, word]) => [
      names[mark - MARK],
      word,
    ]);
    const { name } = model.temporal.find(({ kind }) => kind === "compute");
    const values = [...stdout.matchAll(/^-- the result of [^]*? is (\w+)$/gm)].map(([, value]) => [name, value]);
    return Object.fromEntries([...verdicts, ...values]);
  }

  it("get its answers, both as they are and read back from SMV", function () {
    this.timeout(0);
    let complete = 0;
    for (let seed = FIRST; seed < FIRST + SEEDS; seed++) {
      const model = randomTemporalSystem(seed, true);
      const expected = answersOfNuSmv(withCompassionAsPremise(model));
      const ours = answersOf(model, "saturation");
      // NuSMV gives up partway through a few of these files.
      assert.deepEqual(ours, { ...ours, ...expected }, `seed ${seed}`);
      if (Object.keys(expected).length === Object.keys(ours).length) complete++;
      assert.deepEqual(answersOf(parseSmv(toSmv(model)), "afr"), ours, `seed ${seed}, read back`);
    }
    assert.ok(complete >= 0.8 * SEEDS, `NuSMV finished only ${complete} files`);
  });
});
