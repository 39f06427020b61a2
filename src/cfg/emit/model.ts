// A program's properties, and the finished model.
import { deepFreeze } from "../../model/freeze";
import { leadsToFormula } from "../../model/temporal";
import type {
  Definition,
  ErrorCause,
  ExprId,
  Fairness,
  Formula,
  Invariant,
  Model,
  TemporalProperty,
} from "../../model/types";
import type { Quotation } from "../../model/source";
import { append } from "../../support/collections";
import { type Analysis, guessFor } from "../analyse/analyse";
import type { Node, Graph } from "../graph";
import type { Cell } from "../heap";
import { NO_ERRORS } from "../program";
import type { Value } from "./algebra";
import { Execution } from "./execution";
import { mergeWays } from "./paths";
import { failuresAmong, quotationsOf } from "./quotes";
import { System } from "./system";

interface Cause {
  readonly when: ExprId;
  finish(): ErrorCause;
}

export function emitModel(name: string, analysis: Analysis): Model {
  const system = new System(analysis);
  const { table, variables, processes, sites } = system;
  const errors = threadErrors(system);
  const failures = errors.map(({ when }) => when);
  const invariants: Invariant[] = [];
  const temporal: TemporalProperty[] = [];
  for (const property of analysis.program.properties) {
    const { name } = property;
    const conditionOf = (graph: Graph): ExprId => condition(system, graph, name, errors);
    if (property.kind === "leadsTo") {
      temporal.push({
        name,
        kind: "ltl",
        formula: leadsToFormula(conditionOf(property.trigger), conditionOf(property.response)),
      });
    } else if (property.kind === "invariant") invariants.push({ name, condition: conditionOf(property.condition) });
    else invariants.push({ name, condition: table.or([isUnstuck(system), ...failures]) });
  }
  const noErrors = table.and(errors.map(({ when }) => table.not(when)));
  const fairness = fairnessOf(system);
  const definitions = definitionsOf(system);
  // Quotations come last, so that the expressions before them are what they would be without.
  invariants.push({ name: NO_ERRORS, condition: noErrors, errors: errors.map((cause) => cause.finish()) });
  return deepFreeze({
    format: "tmmc-model",
    version: 1,
    name,
    expressions: table.nodes,
    variables,
    inputs: [],
    initial: [],
    processes,
    invariants,
    ...(temporal.length > 0 && { temporal }),
    ...(fairness && { fairness }),
    skipped: [],
    sites,
    warnings: [...analysis.program.warnings],
    definitions,
  });
}

/** A thread that fails stays where it failed. */
function threadErrors(system: System): Cause[] {
  const { members, table } = system;
  return [...members.values()].flatMap(({ index: process, machine, counter, copy }) =>
    [...machine.stops].flatMap(([node, value]) => {
      if (node.op !== "fail") return [];
      const when = table.apply("eq", [table.variable(counter), table.constant(value)]);
      const quotes = (): Quotation[] => [
        ...quotationsOf(system, node, machine.failuresAtOnce, copy),
        ...machine.moves.flatMap(({ failures }, step) =>
          quotationsOf(system, node, failures, copy).map((quotation) => ({ step, ...quotation })),
        ),
      ];
      return { when, finish: () => ({ ...causeOf(system, node, when, "", quotes()), process }) };
    }),
  );
}

function causeOf(
  { analysis }: System,
  node: Node & { op: "fail" },
  when: ExprId,
  preface: string,
  found: Quotation[],
): ErrorCause {
  const [cell] = node.outgrown ?? [];
  const quotes = found.map((quotation) => ({ ...quotation, parts: [preface, ...quotation.parts] }));
  return {
    when,
    message: preface + node.message,
    place: node.origin.place,
    ...(cell && { guess: guessFor(analysis, cell) }),
    ...(quotes.length > 0 && { quotes }),
  };
}

/** Where working out a condition goes wrong, it does not hold, and that is added to the errors. */
function condition(system: System, graph: Graph, name: string, errors: Cause[]): ExprId {
  const { algebra, analysis, shared, copy } = system;
  const stopsAt = ({ op }: Node): boolean => op === "done" || op === "fail";
  const before = (cell: Cell): Value | undefined => shared.valueOf(cell);
  const { ends } = new Execution(graph.nodes[0], { graph, algebra, analysis, stopsAt, before });
  const failing = new Map<Node, ExprId[]>();
  const ways = ends.map(({ node, run: { path, values } }) => {
    if (node.op === "fail") append(failing, node, path.whole(algebra));
    const answer = node.op === "done" ? values.get(graph.result!)! : algebra.constant(false);
    return { path, values: new Map([[0, answer]]) };
  });
  for (const [node, whens] of failing) {
    if (node.op !== "fail") continue;
    const when = copy(algebra.table.or(whens));
    const quotes = (): Quotation[] => quotationsOf(system, node, failuresAmong(ends, before), copy);
    errors.push({ when, finish: () => causeOf(system, node, when, `in the property "${name}", `, quotes()) });
  }
  return copy(algebra.condition(mergeWays(algebra, ways, () => undefined).values.get(0)!));
}

function isUnstuck(system: System): ExprId {
  const { table, processes, members } = system;
  const guards = processes.flatMap(({ steps }) => steps.map(({ guard }) => guard));
  return table.or([...guards, table.and([...members.values()].map((member) => system.isAt(member, undefined)))]);
}

function fairnessOf({ analysis: { program }, members, processes, table }: System): Fairness | undefined {
  if ((program.fairness ?? "weak") === "weak" && program.fairLabels.length === 0) return undefined;
  const steps: NonNullable<Fairness["steps"]>[number][] = [];
  const [justice, compassion]: [Formula[], [Formula, Formula][]] = [[], []];
  for (const { label, strength } of program.fairLabels) {
    for (const { index: process, machine } of members.values()) {
      const alternatives = new Map<Node, number[]>();
      machine.moves.forEach(({ from }, step) => {
        if (from.labels.some((around) => around.label === label)) append(alternatives, from, step);
      });
      for (const group of alternatives.values()) {
        if (group.length === 1) {
          steps.push({ process, step: group[0], strength });
          continue;
        }
        // Fairness to each alternative would be fairness in choosing.
        const condition = table.or(group.map((step) => processes[process].steps[step].guard));
        const isTaken: Formula = { op: "or", args: group.map((step) => ({ op: "moves", process, step })) };
        if (strength === "strong") compassion.push([{ op: "holds", condition }, isTaken]);
        else justice.push({ op: "or", args: [{ op: "holds", condition: table.not(condition) }, isTaken] });
      }
    }
  }
  return {
    processes: program.fairness ?? "weak",
    ...(steps.length > 0 && { steps }),
    ...(justice.length > 0 && { justice }),
    ...(compassion.length > 0 && { compassion }),
    deadEnds: "stay",
  };
}

/** `p0.at.wait`, `p0.done` and the count `at.wait`, for properties that are added to the model later. */
function definitionsOf(system: System): Definition[] {
  const { table, members, names, analysis } = system;
  const { labels } = analysis.program;
  const all = [...members.values()];
  const definitions = all.map((member): Definition => ({
    name: `${member.handle.name}.done`,
    value: system.isAt(member, undefined),
    at: { process: member.index },
  }));
  for (const label of labels) {
    const inside = all.map((member) => system.isAt(member, label));
    all.forEach(({ handle, index: process }, k) =>
      definitions.push({ name: `${handle.name}.at.${label}`, value: inside[k], at: { process, label } }),
    );
    definitions.push({ name: `at.${label}`, value: table.apply("count", inside) });
  }
  return definitions.filter(({ name }) => !names.has(name));
}
