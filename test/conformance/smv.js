// SMV files against NuSMV's answers: expected.json has those on states and invariants, specifications.json the rest.
const fs = require("node:fs");
const path = require("node:path");
const { loadSmv, states, verify } = require("../../dist/src");

/** The answers in expected.json come from `check_invar`, for the plain invariants alone and without fairness. */
function plainInvariants(model, count) {
  const invariants = model.invariants.slice(0, count).map(({ name, condition }) => ({ name, condition }));
  return Object.freeze({ ...model, invariants, temporal: undefined });
}

async function checkInvariants(model, expected, { signal, compare }) {
  const count = (await states(model, { signal })).states;
  // NuSMV prints six digits, and rounds a tie to even.
  const isClose = Math.abs(Number(count) - expected.states) <= 0.5 * 10 ** (count.length - 6) * (1 + 1e-9);
  if (expected.states !== null && !isClose) compare("states", count, expected.states);
  if (expected.passing === undefined) return;

  const plain = plainInvariants(model, expected.passing + expected.counterexampleSteps.length);
  const { results } = await verify(plain, { signal });
  const named = (verdict) => results.filter((result) => result.verdict === verdict).map(({ property }) => property);
  const properties = named("fail");
  compare("passing", named("pass").length, expected.passing);
  const shortest = properties.length > 0 ? (await verify(plain, { engine: "afr", properties, signal })).results : [];
  const steps = shortest.map(({ trace }) => (trace ? trace.length - 1 : null)).sort((a, b) => a - b);
  compare("counterexample steps", steps, expected.counterexampleSteps);
}

async function checkSpecifications(model, expected, { signal, compare }) {
  const { results, skipped } = await verify(model, { signal });
  const count = (verdict) => results.filter((result) => result.kind !== "compute" && result.verdict === verdict).length;
  const computed = results.flatMap(({ kind, value }) => (kind === "compute" ? String(value) : []));
  compare("skipped", skipped, []);
  compare("true and false", [count("pass"), count("fail")], [expected.holds, expected.fails]);
  compare("computed", computed.sort(), expected.computed);
  // For LTL, NuSMV warns about the product with its tableau, which says nothing of the model.
  if (results.length > 0 && !results.some(({ kind }) => kind === "ltl"))
    compare(
      "vacuous",
      results.some(({ vacuous }) => vacuous),
      expected.vacuous ?? false,
    );
}

module.exports = function smvCases(folder, expectations, { hard }) {
  const file = path.join(folder, "specifications.json");
  const specifications = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, "utf8")) : {};
  return Object.entries(expectations)
    .filter(([name]) => name.startsWith("hard/") === hard)
    .map(([name, expected]) => ({
      name,
      async check(tools) {
        const model = loadSmv(path.join(folder, name));
        await checkInvariants(model, expected, tools);
        if (specifications[name]) await checkSpecifications(model, specifications[name], tools);
      },
    }));
};
