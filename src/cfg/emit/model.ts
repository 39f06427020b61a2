// A program's properties, and the finished model.
import { deepFreeze } from "../../model/freeze";
import { leadsToFormula } from "../../model/temporal";
import type { Definition, ExprId, Fairness, Formula, Invariant, Model, TemporalProperty } from "../../model/types";
import { append } from "../../support/collections";
import type { Analysis } from "../analyse/analyse";
import type { Node, Graph } from "../graph";
import type { Cell } from "../heap";
import { NO_ERRORS } from "../program";
import type { Value } from "./algebra";
import { causeOf, type Failure, quotingEnds } from "./errors";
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
      const formula = leadsToFormula(conditionOf(property.trigger), conditionOf(property.response));
      temporal.push({ name, kind: "ltl", formula });
    } else if (property.kind === "invariant") invariants.push({ name, condition: conditionOf(property.condition) });
    else invariants.push({ name, condition: table.or([isUnstuck(system), ...failures]) });
  }
  const noErrors = table.and(errors.map(({ when }) => table.not(when)));
  const fairness = fairnessOf(system);
  const definitions = definitionsOf(system);
  const causes = errors.map((error) => causeOf(error, system.algebra, analysis));
  invariants.push({ name: NO_ERRORS, condition: noErrors, errors: causes });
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
function threadErrors({ members, table }: System): Failure[] {
  return [...members.values()].flatMap(({ index, machine, counter, copy }) =>
    [...machine.stops].flatMap(([node, value]) => {
      if (node.op !== "fail") return [];
      const when = table.apply("eq", [table.variable(counter), table.constant(value)]);
      return { node, when, of: index, ends: machine.quoting, copy };
    }),
  );
}

/** Where working out a condition goes wrong, it does not hold, and that is added to the errors. */
function condition(system: System, graph: Graph, name: string, errors: Failure[]): ExprId {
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
    errors.push({ node, when: copy(algebra.table.or(whens)), of: name, ends: quotingEnds(ends, before), copy });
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
