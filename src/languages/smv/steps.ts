import { domainSize, positionOf } from "../../model/domain";
import type { Assignment, ExprId, Process, Step } from "../../model/types";
import type { Behaviour, Clause } from "./behaviour";
import { Dependents } from "./dependents";
import type { Evaluator } from "./evaluator";
import { FAULT, INPUT, NEXT, type Graph } from "./graph";
import type { Hierarchy } from "./hierarchy";
import type { Source } from "./source";
import { Trans, type Move } from "./trans";

/** An INVAR or, with a variable, an invariant assignment. */
interface Always extends Clause {
  readonly variable?: number;
}

/** Works out the steps that each process takes when it runs. */
export class StepBuilder {
  private readonly graph: Graph;
  private readonly source: Source;
  private readonly trans: Trans;
  /** Invariant assignments of a set, which choose afresh in every step. */
  private readonly choices: Always[];
  private readonly dependents: Dependents<Always>;

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly behaviour: Behaviour,
    private readonly evaluator: Evaluator,
  ) {
    ({ graph: this.graph, source: this.source } = evaluator.typing);
    const { always, anyNext, constraints, next } = behaviour;
    const unassigned = new Set<number>();
    hierarchy.variables.forEach(({ domain }, variable) => {
      const isFixed = evaluator.frozen.has(variable) || domainSize(domain) === 1;
      if (!isFixed && !always.has(variable) && !anyNext.has(variable)) unassigned.add(variable);
    });
    this.trans = new Trans(this.graph, this.source, constraints.TRANS, unassigned);
    const assigned = Array.from(always, ([variable, clause]) => ({ ...clause, variable }));
    this.choices = assigned.filter(({ isSet }) => isSet);
    this.dependents = new Dependents(this.graph, [...assigned.filter(({ isSet }) => !isSet), ...constraints.INVAR]);
    this.source.spend(next.length * (this.trans.sharedSize + this.choices.length), hierarchy.lastProcessAt);
  }

  processes(): Process[] {
    return this.hierarchy.processes.map((declared, process) => {
      const assignments = this.nextAssignments(process);
      const moves = this.trans.alternatives(
        this.trans.moveOf(process),
        assignments.length + this.behaviour.always.size,
      );
      const steps = moves.map((move, k) => this.step(moves.length > 1 ? `step${k + 1}` : "step", assignments, move));
      return { ...declared, steps };
    });
  }

  private nextAssignments(process: number): Assignment[] {
    const whenRunning = this.graph.whenRunning(process);
    return [...this.behaviour.next[process]].flatMap(([variable, { id, at }]) => {
      const value = whenRunning(id);
      return value === this.graph.variable(variable) ? [] : { variable, value, place: this.source.place(at) };
    });
  }

  private step(name: string, written: readonly Assignment[], move: Move): Step {
    const { graph, source } = this;
    const assignments = [...written];
    const guard: ExprId[] = [];
    const constraints: ExprId[] = [];
    const loose = new Set(move.loose);
    for (const id of move.constraints) {
      const assignment = this.asAssignment(id);
      if (assignment && loose.delete(assignment.variable)) assignments.push(assignment);
      else (graph.has(id, NEXT | INPUT | FAULT) ? constraints : guard).push(id);
    }
    for (const variable of loose) assignments.push({ variable });

    // What holds in every state needs restating only where the step can disturb it.
    const changed = [...assignments, ...this.choices].map(({ variable }) => variable!);
    for (const { id, at, variable } of [...this.choices, ...this.dependents.of(changed)]) {
      source.spend(1, at);
      const value = this.evaluator.toNext(id);
      if (variable === undefined) constraints.push(value);
      else assignments.push({ variable, value, place: source.place(at) });
    }
    assignments.sort((a, b) => a.variable - b.variable);
    const step = { name, guard: graph.and(guard), assignments };
    return constraints.length > 0 ? { ...step, constraints } : step;
  }

  /** The constraint `next(x) = c` as an assignment, if `c` is one of the values of `x`. */
  private asAssignment(id: ExprId): Assignment | undefined {
    const { graph } = this;
    const node = graph.nodes[id];
    if (node.op !== "eq") return undefined;
    const target = graph.nodes[node.args[0]];
    const value = graph.constantOf(node.args[1]);
    if (target.op !== "next" || value === undefined) return undefined;
    const { variable } = target;
    return positionOf(this.hierarchy.variables[variable].domain, value) < 0
      ? undefined
      : { variable, value: node.args[1] };
  }
}
