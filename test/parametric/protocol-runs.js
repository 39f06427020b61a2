// Runs a protocol at one size, term by term and with no bound on any number.
const { elementName, tuples } = require("../../dist/src/model/protocol");
const { initialStates } = require("../../dist/src/model/successors");
const { instantiate } = require("../../dist/src/passes/instance");

const OPERATORS = {
  eq: (a, b) => a === b,
  // A symbol is compared only beside a check that it is none.
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b + 0,
  div: (a, b) => Math.trunc(a / b) + 0,
  mod: (a, b) => (a % b) + 0,
  min: Math.min,
  max: Math.max,
  not: (a) => !a,
};

function evaluate(term, n, state, ids) {
  const of = (arg, more) => evaluate(arg, n, state, more ? { ...ids, ...more } : ids);
  const { op, args } = term;
  if (op === "const") return term.value;
  if (op === "size") return n;
  if (op === "any") return undefined;
  if (op === "bound") return ids[term.name];
  if (op === "read") return state[`${term.variable} ${args.map((arg) => of(arg))}`];
  if (op === "and") return args.every((arg) => of(arg));
  if (op === "or") return args.some((arg) => of(arg));
  if (op === "case") return of(args[of(args[0]) ? 1 : 2]);
  if (op !== "some" && op !== "tally") return OPERATORS[op](...args.map((arg) => of(arg)));
  const holding = tuples(n, 1).filter(([id]) => of(args[0], { [term.name]: id })).length;
  return op === "some" ? holding > 0 : holding;
}

const bind = (names, ids) => Object.fromEntries(names.map((name, at) => [name, ids[at]]));

/**
 * The states in which no rule is enabled, from the first initial state. Each reads a variable by its name in a model,
 * and says whether a property is broken.
 */
function endsOf(protocol, n) {
  const elements = protocol.variables.flatMap((variable) =>
    tuples(n, variable.arity).map((index) => ({
      variable,
      key: `${variable.name} ${index}`,
      name: elementName(variable, index),
    })),
  );
  const model = instantiate({ ...protocol, rules: [], properties: [] }, n);
  const [first] = initialStates(model);
  const start = Object.fromEntries(
    elements.map(({ key, name }) => [key, first[model.variables.findIndex((each) => each.name === name)]]),
  );
  const found = new Map([[JSON.stringify(start), start]]);
  const ends = [];
  for (const state of found.values()) {
    let isEnd = true;
    for (const { parameters, guard, updates } of protocol.rules) {
      for (const chosen of tuples(n, parameters.length).map((ids) => bind(parameters, ids))) {
        if (!evaluate(guard, n, state, chosen)) continue;
        const next = { ...state };
        for (const { variable, index, value } of updates) {
          const ranging = index.filter((name) => !(name in chosen));
          for (const ids of tuples(n, ranging.length).map((others) => ({ ...chosen, ...bind(ranging, others) }))) {
            next[`${variable} ${index.map((name) => ids[name])}`] = evaluate(value, n, state, ids);
          }
        }
        found.set(JSON.stringify(next), next);
        isEnd = false;
      }
    }
    if (isEnd) ends.push(state);
  }
  return ends.map((state) => ({
    read(name) {
      const { key, variable } = elements.find((element) => element.name === name);
      return variable.domain.shift ? state[key] + variable.domain.shift : state[key];
    },
    isUnsupported: Object.values(state).includes("unsupported"),
    breaks: (name) => evaluate(protocol.properties.find((each) => each.name === name).violation, n, state, {}),
  }));
}

module.exports = { endsOf };
