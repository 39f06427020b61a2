import { domainSize, positionOf } from "../../model/domain";
import type { Assignment, ExprId, Process, Step } from "../../model/types";
import type { Behaviour } from "./behaviour";
import { dependents } from "./dependents";
import type { Evaluator } from "./evaluator";
import { FAULT, INPUT, NEXT, type Graph } from "./graph";
import type { Hierarchy } from "./hierarchy";
import { Trans, type Move } from "./trans";

/** Works out the steps that each process takes when it runs. */
export function processesOf(hierarchy: Hierarchy, behaviour: Behaviour, evaluator: Evaluator): Process[] {
  const { graph, source, frozen } = evaluator;
  const { always, anyNext, next } = behaviour;
  const isUnassigned = (variable: number): boolean =>
    domainSize(hierarchy.variables[variable].domain) > 1 && ![frozen, always, anyNext].some((set) => set.has(variable));
  const unassigned = new Set([...hierarchy.variables.keys()].filter(isUnassigned));
  const trans = new Trans(graph, source, behaviour.constraints.TRANS, unassigned);
  const assigned = Array.from(always, ([variable, clause]) => ({ ...clause, variable }));
  // An invariant assignment of a set chooses afresh in every step.
  const choices = assigned.filter(({ isSet }) => isSet);
  const disturbedBy = dependents(graph, [...assigned.filter(({ isSet }) => !isSet), ...behaviour.constraints.INVAR]);
  source.spend(next.length * (trans.sharedSize + choices.length), hierarchy.lastProcessAt);

  return hierarchy.processes.map((declared, process) => {
    const whenRunning = graph.whenRunning(process);
    const written = [...next[process]].flatMap(([variable, { id, at }]) => {
      const value = whenRunning(id);
      return value === graph.variable(variable) ? [] : { variable, value, place: source.place(at) };
    });
    const moves = trans.alternatives(trans.moveOf(process), written.length + always.size);
    return { ...declared, steps: moves.map((move, k) => step(`step${moves.length > 1 ? k + 1 : ""}`, written, move)) };
  });

  function step(name: string, written: readonly Assignment[], move: Move): Step {
    const assignments = [...written];
    const guard: ExprId[] = [];
    const constraints: ExprId[] = [];
    const loose = new Set(move.loose);
    for (const id of move.constraints) {
      const assignment = asAssignment(graph, hierarchy, id);
      if (assignment && loose.delete(assignment.variable)) assignments.push(assignment);
      else (graph.has(id, NEXT | INPUT | FAULT) ? constraints : guard).push(id);
    }
    for (const variable of loose) assignments.push({ variable });

    // What holds in every state needs restating only where the step can disturb it.
    const changed = [...assignments, ...choices].map(({ variable }) => variable);
    for (const { id, at, variable } of [...choices, ...disturbedBy(changed)]) {
      source.spend(1, at);
      const value = evaluator.toNext(id);
      if (variable === undefined) constraints.push(value);
      else assignments.push({ variable, value, place: source.place(at) });
    }
    assignments.sort((a, b) => a.variable - b.variable);
    return { name, guard: graph.and(guard), assignments, ...(constraints.length > 0 && { constraints }) };
  }
}

/** The constraint `next(x) = c` as an assignment, if `c` is one of the values of `x`. */
function asAssignment(graph: Graph, { variables }: Hierarchy, id: ExprId): Assignment | undefined {
  const node = graph.nodes[id];
  if (node.op !== "eq") return undefined;
  const [target, value] = node.args.map((side) => graph.nodes[side]);
  if (target.op !== "next" || value.op !== "const") return undefined;
  const { variable } = target;
  return positionOf(variables[variable].domain, value.value) < 0 ? undefined : { variable, value: node.args[1] };
}
