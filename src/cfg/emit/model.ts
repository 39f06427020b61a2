// A program's properties, and the finished model.
import { deepFreeze } from "../../model/freeze";
import { leadsToFormula } from "../../model/temporal";
import type { ErrorCause, ExprId, Fairness, Formula, Invariant, Model, TemporalProperty } from "../../model/types";
import { append } from "../../support/collections";
import type { Analysis } from "../analyse/analyse";
import type { Node, Graph } from "../graph";
import { NO_ERRORS } from "../program";
import { Execution } from "./execution";
import { mergeWays } from "./paths";
import { System } from "./system";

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
  invariants.push({ name: NO_ERRORS, condition: table.and(errors.map(({ when }) => table.not(when))), errors });
  const fairness = fairnessOf(system);
  const definitions = definitionsOf(system);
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
function threadErrors({ members, table }: System): ErrorCause[] {
  return [...members.values()].flatMap(({ index, machine, counter }) =>
    [...machine.stops].flatMap(([node, value]) => {
      if (node.op !== "fail") return [];
      const when = table.apply("eq", [table.variable(counter), table.constant(value)]);
      return { when, message: node.message, process: index, place: node.origin.place };
    }),
  );
}

/** Where working out a condition goes wrong, it does not hold, and that is added to the errors. */
function condition(
  { algebra, analysis, shared, copy }: System,
  graph: Graph,
  name: string,
  errors: ErrorCause[],
): ExprId {
  const stopsAt = ({ op }: Node): boolean => op === "done" || op === "fail";
  const { ends } = new Execution(graph.nodes[0], {
    graph,
    algebra,
    analysis,
    stopsAt,
    before: (cell) => shared.valueOf(cell),
  });
  const failing = new Map<Node, ExprId[]>();
  const ways = ends.map(({ node, run: { path, values } }) => {
    if (node.op === "fail") append(failing, node, path.whole(algebra));
    const answer = node.op === "done" ? values.get(graph.result!)! : algebra.constant(false);
    return { path, values: new Map([[0, answer]]) };
  });
  for (const [node, whens] of failing) {
    if (node.op !== "fail") continue;
    errors.push({
      when: copy(algebra.table.or(whens)),
      message: `in the property "${name}", ${node.message}`,
      place: node.origin.place,
    });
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
function definitionsOf(system: System): { name: string; value: ExprId }[] {
  const { table, members, names, analysis } = system;
  const { labels } = analysis.program;
  const all = [...members.values()];
  const definitions = all.map((member) => ({
    name: `${member.handle.name}.done`,
    value: system.isAt(member, undefined),
  }));
  for (const label of labels) {
    const inside = all.map((member) => system.isAt(member, label));
    all.forEach(({ handle }, at) => definitions.push({ name: `${handle.name}.at.${label}`, value: inside[at] }));
    definitions.push({ name: `at.${label}`, value: table.apply("count", inside) });
  }
  return definitions.filter(({ name }) => !names.has(name));
}
