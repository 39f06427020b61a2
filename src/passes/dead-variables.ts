import { controlFlowOf, type Edge } from "./control-flow";
import { positionOf, valueAt } from "../model/domain";
import { ExpressionTable } from "../model/expression-table";
import { choicesOf, isResult } from "../model/graph";
import { LiveLocals, type LocalSet, type Thread } from "./live-locals";
import { once } from "../support/once";
import { remembered } from "../support/remembered";
import type { ExprId, Model, Step } from "../model/types";

/**
 * Sets each local to one value wherever nothing will read it before it is written again, so that states which differ
 * only in such leftovers become one. The invariants and the lengths of runs stay as they were. Nothing if no step changes.
 */
export function resetDeadVariables(
  model: Model,
  localsOf: readonly (readonly number[])[],
): { model: Model; reset: number } | undefined {
  const threads = model.processes.map((process, index): Thread | undefined => {
    const flow = localsOf[index].length > 1 ? controlFlowOf(model, process) : undefined;
    return flow && { ...flow, locals: localsOf[index].filter((variable) => variable !== flow.counter) };
  });
  const found = threads.filter((thread) => thread !== undefined);
  if (found.length === 0) return undefined;
  const liveness = new LiveLocals(model, found);
  const table = once(() => new ExpressionTable(model.expressions));
  const reset = new Set<number>();
  const processes = model.processes.map((process, index) => {
    const thread = threads[index];
    if (!thread) return process;
    const live = liveness.of(thread);
    return { ...process, steps: thread.edges.map((edge) => stepOf(thread, edge, live)) };
  });
  if (reset.size === 0) return undefined;
  return { model: { ...model, processes, expressions: table().nodes }, reset: reset.size };

  function stepOf({ counter, locals }: Thread, edge: Edge, live: readonly LocalSet[]): Step {
    const { step, from, to, jump } = edge;
    const { setOf } = liveness;
    const assignments = new Map(step.assignments.map((assignment) => [assignment.variable, assignment]));
    const written = step.assignments.reduce((set, { variable }) => set | setOf[variable], 0n);
    const inUse = from.reduce((set, at) => set | live[at], written);
    const dying = to.reduce((set, at) => set | (inUse & ~live[at]), 0n);
    if (dying === 0n) return step;
    for (const variable of locals.filter((local) => dying & setOf[local])) {
      const assignment = assignments.get(variable);
      const value = assignment ? assignment.value : table().variable(variable);
      const isDeadAt = (at: number): boolean => at < 0 || !(live[at] & setOf[variable]);
      let better = value;
      if (to.every(isDeadAt)) better = restingValue(variable);
      else if (jump !== undefined && value !== undefined) better = byBranch(counter, jump, variable, value, isDeadAt);
      if (better === value) continue;
      assignments.set(variable, { variable, value: better });
      reset.add(variable);
    }
    return { ...step, assignments: [...assignments.values()] };
  }

  /** The variable's new value, reset in those branches of the jump after which it is dead. */
  function byBranch(
    counter: number,
    jump: ExprId,
    variable: number,
    value: ExprId,
    isDeadAt: (at: number) => boolean,
  ): ExprId {
    const { nodes } = table();
    const { domain } = model.variables[counter];
    const endsLife = (choice: ExprId): boolean => {
      const target = table().constantOf(choice);
      return target !== undefined && isDeadAt(positionOf(domain, target));
    };
    const known = new Map<string, ExprId>();
    const visit = (branch: ExprId, own: ExprId): ExprId =>
      remembered(known, `${branch} ${own}`, () => {
        const ends = choicesOf(nodes, branch).map(endsLife);
        if (!ends.includes(false)) return restingValue(variable);
        const [fork, ownFork] = [nodes[branch], nodes[own]];
        if (fork.op !== "case" || !ends.includes(true)) return own;
        const { args } = fork;
        // A value that branches on the same conditions may be reset already.
        const ownArgs = ownFork.op === "case" && ownFork.args.length === args.length ? ownFork.args : [];
        const isParallel = args.every((arg, at) => (isResult(args, at) ? at < ownArgs.length : arg === ownArgs[at]));
        const parts = args.map((arg, at) => (isResult(args, at) ? visit(arg, isParallel ? ownArgs[at] : own) : arg));
        return table().apply("case", parts);
      });
    return visit(jump, value);
  }

  function restingValue(variable: number): ExprId {
    const { init, domain } = model.variables[variable];
    const isConstant = init !== undefined && model.expressions[init].op === "const";
    return isConstant ? init : table().constant(valueAt(domain, 0));
  }
}
