const { Random } = require("../../support/random-expressions");

// prettier-ignore
const NAMES = [
  "main", "next", "case", "running", "count", "A", "X", "TRUE", "self", "step", "shared", "none", "process", "a", "a.b",
  "a.b.c", "a[0]", "a[-1]", "a[01]", "a_b", "a b", "a-b", "a--b", "a-", "1", "-1", "é", "名前", "x\nINVAR FALSE", "--/", '"',
  "__proto__", "constructor", "_process_selector_", "main.x", "<b>&", "a_2", "do_step", "word", "IN",
];

/** The same model with names that clash with SMV's keywords, with its syntax and with one another. */
function withAwkwardNames(model, seed) {
  const random = new Random(seed);
  const supply = () => {
    const names = random.shuffled(NAMES);
    let spare = 0;
    return () => names.pop() ?? `spare${spare++}`;
  };
  const symbols = new Map();
  const nextSymbol = supply();
  const symbol = (value) => {
    if (typeof value !== "string") return value;
    if (!symbols.has(value)) symbols.set(value, nextSymbol());
    return symbols.get(value);
  };
  const renamed = (items, next = supply()) => items.map((item) => ({ ...item, name: next() }));
  const nextVariable = supply();
  const declared = (items) =>
    renamed(items, nextVariable).map((item) =>
      item.domain.kind === "enum"
        ? { ...item, domain: { kind: "enum", values: item.domain.values.map(symbol) } }
        : item,
    );
  return {
    ...model,
    name: "x\nMODULE main",
    expressions: model.expressions.map((node) => (node.op === "const" ? { ...node, value: symbol(node.value) } : node)),
    variables: declared(model.variables),
    inputs: declared(model.inputs),
    processes: renamed(model.processes).map((process) => ({ ...process, steps: renamed(process.steps) })),
    invariants: renamed(model.invariants),
  };
}

module.exports = { withAwkwardNames };
