// BEEM's models against their published state counts and verdicts.
const path = require("node:path");
const { loadDve, states, verify } = require("../../dist/src");

const MOST_STATES = 2_000_000;
// BEEM's own count of anderson.1's states is not that of wrapping bytes, and neither is this verdict: a separate search
// of all 352,664 states finds no dead end, and no cycle that avoids having exactly one process in CS.
const ERRATA = { "anderson.1 prop4": "pass" };

module.exports = function beemCases(folder, expectations, { hard }) {
  return Object.entries(expectations).flatMap(([instance, expected]) => {
    if ((expected.states === null || Number(expected.states) >= MOST_STATES) !== hard) return [];
    const file = (suffix) => path.join(folder, instance.split(".")[0], `${instance}${suffix}.dve`);
    const { mutex, properties = {} } = expected;
    const count = async ({ signal, compare }) =>
      compare("states", (await states(loadDve(file("")), { signal })).states, expected.states);
    const exclusion = async ({ signal, compare }) => {
      const model = loadDve(file(""), { invariants: [mutex.invariant] });
      compare("verdict", (await verify(model, { signal })).results[0].verdict, mutex.verdict);
      if (mutex.steps === undefined) return;
      const { results } = await verify(model, { engine: "afr", signal });
      compare("counterexample steps", results[0].trace?.length - 1, mutex.steps);
    };
    return [
      ...(expected.states === null ? [] : [{ name: `${instance} states`, check: count }]),
      ...(mutex ? [{ name: `${instance} mutex`, check: exclusion }] : []),
      ...Object.entries(properties).map(([property, verdict]) => ({
        name: `${instance} ${property}`,
        check: async ({ signal, compare }) =>
          compare(
            "verdict",
            (await verify(loadDve(file(`.${property}`)), { signal })).results[0].verdict,
            ERRATA[`${instance} ${property}`] ?? verdict,
          ),
      })),
    ];
  });
};
