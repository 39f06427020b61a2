import { describeFairness } from "../../model/fairness";
import { printDomain, printExpression, printFormula, printStep } from "../../model/print";
import type { Formula, Model, Process, TemporalProperty, Variable } from "../../model/types";
import { type Block, type Span, code, line, note, strong, table } from "../blocks";
import { formatCount, groupBy, listSome, namePattern, nameRange, plural, shorten } from "../format";
import { skippedBlocks, warningBlocks } from "./caveats";

const LONGEST_TEXT = 200;
const MOST_KINDS = 6;
const MOST_ROWS = 40;

export function modelBlocks(model: Model): Block[] {
  const { name, processes, variables, invariants, temporal = [] } = model;
  const counts = [
    plural(processes.length, "process", "processes"),
    plural(variables.length, "variable"),
    plural(invariants.length, "invariant"),
    ...(temporal.length > 0 ? [plural(temporal.length, "temporal property", "temporal properties")] : []),
  ];
  const inputs = listSome(model.inputs, 12, (input) => `${input.name}: ${printDomain(input.domain)}`);
  const expression = (id: number): string => printExpression(model, id, LONGEST_TEXT);
  return [
    line(strong(name), `: ${counts.join(", ")}`),
    ...variableBlocks(model),
    ...(inputs ? [line("Inputs: ", code(inputs))] : []),
    ...some(model.initial, "initial condition", (shown) =>
      table(shown, [{ heading: "initially", cell: (id) => code(expression(id)) }]),
    ),
    ...processBlocks(model),
    ...some(invariants, "invariant", (shown) =>
      table(shown, [
        { heading: "invariant", cell: (invariant) => shorten(invariant.name, 60) },
        {
          heading: "condition",
          cell: ({ condition, errors }) =>
            errors ? "no assert fails, and no index, divisor or range is wrong" : code(expression(condition)),
        },
      ]),
    ),
    ...temporalBlocks(model),
    ...skippedBlocks(model.skipped),
    ...warningBlocks(model.warnings),
  ];
}

function temporalBlocks(model: Model): Block[] {
  const { temporal = [], invariants, fairness } = model;
  const print = (formula: Formula): string => printFormula(model, formula, LONGEST_TEXT);
  const statement = (property: TemporalProperty): Span => {
    if (property.kind === "never")
      return `an automaton of ${plural(property.automaton.states.length, "state")} accepts no run`;
    if (property.kind !== "compute") return code(print(property.formula));
    return code(`${property.extreme.toUpperCase()}[${print(property.from)}, ${print(property.to)}]`);
  };
  const constraints = [
    ...(fairness?.justice ?? []).map((often) => [often]),
    ...(fairness?.compassion ?? []).map(([given, often]) => [often, given]),
  ];
  const matters = temporal.length > 0 || invariants.some(({ onFairPaths }) => onFairPaths);
  return [
    ...some(temporal, "formula", (shown) =>
      table(shown, [
        { heading: "property", cell: ({ name }) => shorten(name, 60) },
        { heading: "kind", cell: ({ kind }) => (kind === "never" ? "ltl" : kind) },
        { heading: "formula", cell: statement },
      ]),
    ),
    ...(matters || constraints.length > 0 ? [line(`Fairness: ${describeFairness(model, "ltl")}.`)] : []),
    ...some(constraints, "fairness constraint", (shown) =>
      table(shown, [
        { heading: "holds infinitely often", cell: ([often]) => code(print(often)) },
        { heading: "if this does", cell: ([, given]) => given && code(print(given)) },
      ]),
    ),
  ];
}

/** A table of the first items, which are the only ones printed, and a word on the rest. */
function some<T>(items: readonly T[], noun: string, tableOf: (shown: readonly T[]) => Block): Block[] {
  if (items.length === 0) return [];
  const rest = items.length > MOST_ROWS ? [note(`… and ${plural(items.length - MOST_ROWS, `more ${noun}`)}.`)] : [];
  return [tableOf(items.slice(0, MOST_ROWS)), ...rest];
}

function names(group: readonly { readonly name: string }[]): string {
  const range = nameRange(group.map(({ name }) => name));
  return group.length > 3 ? `${range} (${formatCount(group.length)})` : range;
}

function variableBlocks(model: Model): Block[] {
  const kindOf = ({ name, domain, owner, init }: Variable): string =>
    JSON.stringify([namePattern(name), domain, owner === undefined, init]);
  return some(groupBy(model.variables, kindOf), "kind of variable", (groups) =>
    table(groups, [
      { heading: "variable", cell: (group) => code(names(group)) },
      { heading: "scope", cell: ([{ owner }]) => (owner === undefined ? "global" : "local") },
      { heading: "values", cell: ([{ domain }]) => code(printDomain(domain)) },
      {
        heading: "initially",
        cell: ([{ init }]) => (init === undefined ? "any" : code(printExpression(model, init, 60))),
      },
    ]),
  );
}

/** Processes named alike, with steps named alike, are shown by the first of them; they need not be copies. */
function processBlocks(model: Model): Block[] {
  const kindOf = ({ name, steps }: Process): string =>
    JSON.stringify([namePattern(name), steps.map((step) => namePattern(step.name))]);
  const kinds = groupBy(model.processes, kindOf);
  const blocks = kinds.slice(0, MOST_KINDS).flatMap(([first, ...others]) => {
    const alike =
      others.length > 0 ? `, with steps of the same names in ${nameRange(others.map(({ name }) => name))}` : "";
    return [
      line("Process ", strong(first.name), first.steps.length === 0 ? " has no steps" : "", alike),
      ...some(first.steps, "step", (steps) =>
        table(steps, [
          { heading: "step", cell: (step) => step.name },
          { heading: "line", numeric: true, cell: ({ site }) => model.sites?.[site ?? -1]?.place.line.toString() },
          {
            heading: "guard and effect",
            cell: (step) => code(shorten(printStep(model, step, LONGEST_TEXT), 2 * LONGEST_TEXT)),
          },
        ]),
      ),
    ];
  });
  const rest = kinds.slice(MOST_KINDS).flat();
  return rest.length > 0 ? [...blocks, note(`Not shown: ${listSome(rest, 8, ({ name }) => name)}.`)] : blocks;
}
