import { describeFairness } from "../../model/fairness";
import { printDomain, printExpression, printFormula, printStep } from "../../model/print";
import type { Formula, Model, Process, TemporalProperty, Variable } from "../../model/types";
import { type Block, code, column, type Column, line, note, numeric, type Span, strong, table } from "../blocks";
import { countedRange, groupBy, listSome, namePattern, nameRange, plural, shorten } from "../format";
import { skippedBlocks, warningBlocks } from "./caveats";

const LONGEST_TEXT = 200;
const MOST_KINDS = 6;
const MOST_ROWS = 40;
const NO_ERRORS = "no assert fails, and no index, divisor or range is wrong";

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
    ...some(model.initial, "initial condition", [column("initially", (id) => code(expression(id)))]),
    ...processBlocks(model),
    ...some(invariants, "invariant", [
      column("invariant", (invariant) => shorten(invariant.name, 60)),
      column("condition", ({ condition, errors }) => (errors ? NO_ERRORS : code(expression(condition)))),
    ]),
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
    ...some(temporal, "formula", [
      column("property", ({ name }) => shorten(name, 60)),
      column("kind", ({ kind }) => (kind === "never" ? "ltl" : kind)),
      column("formula", statement),
    ]),
    ...(matters || constraints.length > 0 ? [line(`Fairness: ${describeFairness(model, "ltl")}.`)] : []),
    ...some(constraints, "fairness constraint", [
      column("holds infinitely often", ([often]) => code(print(often))),
      column("if this does", ([, given]) => given && code(print(given))),
    ]),
  ];
}

/** A table of the first items, which are the only ones printed, and a word on the rest. */
function some<T>(items: readonly T[], noun: string, columns: readonly Column<T>[]): Block[] {
  if (items.length === 0) return [];
  const rest = items.length > MOST_ROWS ? [note(`… and ${plural(items.length - MOST_ROWS, `more ${noun}`)}.`)] : [];
  return [table(items.slice(0, MOST_ROWS), columns), ...rest];
}

function variableBlocks(model: Model): Block[] {
  const kindOf = ({ name, domain, owner, init }: Variable): string =>
    JSON.stringify([namePattern(name), domain, owner === undefined, init]);
  return some(groupBy(model.variables, kindOf), "kind of variable", [
    column("variable", (group) => code(countedRange(group.map(({ name }) => name)))),
    column("scope", ([{ owner }]) => (owner === undefined ? "global" : "local")),
    column("values", ([{ domain }]) => code(printDomain(domain))),
    column("initially", ([{ init }]) => (init === undefined ? "any" : code(printExpression(model, init, 60)))),
  ]);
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
      ...some(first.steps, "step", [
        column("step", (step) => step.name),
        numeric("line", ({ site }) => model.sites?.[site ?? -1]?.place.line.toString()),
        column("guard and effect", (step) => code(shorten(printStep(model, step, LONGEST_TEXT), 2 * LONGEST_TEXT))),
      ]),
    ];
  });
  const rest = kinds.slice(MOST_KINDS).flat();
  return rest.length > 0 ? [...blocks, note(`Not shown: ${listSome(rest, 8, ({ name }) => name)}.`)] : blocks;
}
