import { controlFlowOf, type Edge } from "./control-flow";
import { positionOf, valueAt } from "../model/domain";
import { ExpressionTable } from "../model/expression-table";
import { choicesOf, isResult } from "../model/graph";
import { LiveLocals, type LocalSet, type Thread } from "./live-locals";
import { once } from "../support/once";
import { remembered } from "../support/remembered";
import type { ExprId, Model, Process, Step } from "../model/types";

/**
 * Sets each local to one value wherever nothing will read it before it is written again, so that states which differ
 * only in such leftovers become one. The invariants and the lengths of runs stay as they were. Nothing if no step changes.
 */
export function resetDeadVariables(
  model: Model,
  localsOf: readonly (readonly number[])[],
): { model: Model; reset: number } | undefined {
  const threads = threadsOf(model, localsOf);
  if (threads.size === 0) return undefined;
  const resetter = new Resetter(model, new LiveLocals(model, [...threads.values()]));
  const processes = model.processes.map((process) => {
    const thread = threads.get(process);
    return thread ? { ...process, steps: resetter.stepsOf(thread) } : process;
  });
  if (resetter.reset.size === 0) return undefined;
  return { model: { ...model, processes, expressions: resetter.table().nodes }, reset: resetter.reset.size };
}

function threadsOf(model: Model, owned: readonly (readonly number[])[]): Map<Process, Thread> {
  const threads = new Map<Process, Thread>();
  model.processes.forEach((process, index) => {
    const flow = owned[index].length > 1 ? controlFlowOf(model, process) : undefined;
    if (flow) threads.set(process, { ...flow, locals: owned[index].filter((variable) => variable !== flow.counter) });
  });
  return threads;
}

class Resetter {
  readonly reset = new Set<number>();
  readonly table = once(() => new ExpressionTable(this.model.expressions));

  constructor(
    private readonly model: Model,
    private readonly liveness: LiveLocals,
  ) {}

  stepsOf(thread: Thread): Step[] {
    const live = this.liveness.of(thread);
    return thread.edges.map((edge) => this.stepOf(thread, edge, live));
  }

  private stepOf({ counter, locals }: Thread, edge: Edge, live: readonly LocalSet[]): Step {
    const { step, from, to, jump } = edge;
    const { setOf } = this.liveness;
    const assignments = new Map(step.assignments.map((assignment) => [assignment.variable, assignment]));
    const inUse = step.assignments.reduce(
      (set, { variable }) => set | setOf[variable],
      from.reduce((set, at) => set | live[at], 0n),
    );
    const dying = to.reduce((set, at) => set | (inUse & ~live[at]), 0n);
    if (dying === 0n) return step;
    for (const variable of locals.filter((local) => dying & setOf[local])) {
      const assignment = assignments.get(variable);
      const value = assignment ? assignment.value : this.table().variable(variable);
      const isDeadAt = (at: number): boolean => at < 0 || !(live[at] & setOf[variable]);
      let better = value;
      if (to.every(isDeadAt)) better = this.restingValue(variable);
      else if (jump !== undefined && value !== undefined)
        better = this.byBranch(counter, jump, variable, value, isDeadAt);
      if (better === value) continue;
      assignments.set(variable, { variable, value: better });
      this.reset.add(variable);
    }
    return { ...step, assignments: [...assignments.values()] };
  }

  /** The variable's new value, reset in those branches of the jump after which it is dead. */
  private byBranch(
    counter: number,
    jump: ExprId,
    variable: number,
    value: ExprId,
    isDeadAt: (at: number) => boolean,
  ): ExprId {
    const table = this.table();
    const { nodes } = table;
    const { domain } = this.model.variables[counter];
    const endsLife = (choice: ExprId): boolean => {
      const target = table.constantOf(choice);
      return target !== undefined && isDeadAt(positionOf(domain, target));
    };
    const known = new Map<string, ExprId>();
    const visit = (branch: ExprId, own: ExprId): ExprId =>
      remembered(known, `${branch} ${own}`, () => {
        const ends = choicesOf(nodes, branch).map(endsLife);
        if (!ends.includes(false)) return this.restingValue(variable);
        const [fork, ownFork] = [nodes[branch], nodes[own]];
        if (fork.op !== "case" || !ends.includes(true)) return own;
        const { args } = fork;
        // A value that branches on the same conditions may be reset already.
        const ownArgs = ownFork.op === "case" && ownFork.args.length === args.length ? ownFork.args : [];
        const isParallel = args.every((arg, at) => (isResult(args, at) ? at < ownArgs.length : arg === ownArgs[at]));
        return table.apply(
          "case",
          args.map((arg, at) => (isResult(args, at) ? visit(arg, isParallel ? ownArgs[at] : own) : arg)),
        );
      });
    return visit(jump, value);
  }

  private restingValue(variable: number): ExprId {
    const { init, domain } = this.model.variables[variable];
    const isConstant = init !== undefined && this.model.expressions[init].op === "const";
    return isConstant ? init : this.table().constant(valueAt(domain, 0));
  }
}
