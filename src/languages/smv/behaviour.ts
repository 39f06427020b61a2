import type { ExprId } from "../../model/types";
import { elementwise } from "./choices";
import { findCycle } from "./cycles";
import type { Entity, Scope } from "./entities";
import { cycleText, type Evaluator } from "./evaluator";
import { excuseFaults } from "./excuses";
import { INPUT, NEXT, RUNNING, STATE } from "./graph";
import type { Hierarchy } from "./hierarchy";
import { pathText, type AssignmentDeclaration, type Constraint } from "./syntax";

/** An expression and where it is written. */
export interface Clause {
  readonly id: ExprId;
  readonly at: number;
}

/** Values by variable. */
export type Assignments = Map<number, Clause & { readonly isSet: boolean }>;

/** The assignments and constraints of all instances, checked against SMV's rules. */
export class Behaviour {
  readonly init: Assignments = new Map();
  /** The invariant assignments, `x := …`. */
  readonly always: Assignments = new Map();
  /** By process. */
  readonly next: Assignments[];
  /** The first `next` assignment of each variable, in any process. */
  readonly anyNext: Assignments = new Map();
  readonly constraints: Record<Constraint["kind"], Clause[]> = { INIT: [], INVAR: [], TRANS: [] };

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly evaluator: Evaluator,
  ) {
    this.next = hierarchy.processes.map(() => new Map());
    for (const { scope, declarations } of hierarchy.instances) {
      for (const declaration of declarations) {
        if ("condition" in declaration) this.constrain(declaration, scope);
        if (declaration.kind !== "ASSIGN") continue;
        const target = evaluator.evaluateTarget(declaration.target, scope);
        this.assign(target, evaluator.asValue(evaluator.evaluate(declaration.value, scope)), declaration, scope);
      }
    }
    this.refuseCycle(new Map([...this.init, ...this.always]), STATE, (name) => name);
    for (const assignments of this.next) this.refuseCycle(assignments, NEXT, (name) => `next(${name})`);

    const { constraints } = this;
    constraints.INIT = excuseFaults(evaluator, hierarchy.variables, this.init, constraints.INIT);
    constraints.INVAR = excuseFaults(evaluator, hierarchy.variables, this.always, constraints.INVAR);
  }

  private constrain({ kind, condition, at }: Constraint, scope: Scope): void {
    for (const part of condition.op === "&" ? condition.args : [condition]) {
      const id = this.evaluator.boolean(this.evaluator.evaluate(part, scope), part.at, kind);
      if (kind !== "TRANS") this.requireState(id, part.at, kind);
      this.constraints[kind].push({ id, at });
    }
  }

  private assign(target: Entity, value: Entity, declaration: AssignmentDeclaration, scope: Scope): void {
    const { evaluator } = this;
    const { source, frozen } = evaluator;
    const { time, at } = declaration;
    if (target.kind === "array") {
      const assignElement = ([element, part]: Entity[]): Entity => (
        this.assign(element, part, declaration, scope),
        part
      );
      return void elementwise(evaluator, [target, value], at, assignElement);
    }
    if (target.kind !== "term" || target.variable === undefined) {
      const reason = this.whyNotAssignable(target, declaration);
      throw source.error(at, `cannot assign to "${pathText(declaration.target)}": ${reason}`);
    }
    const { variable } = target;
    const { name } = this.hierarchy.variables[variable];
    const written = time === "always" ? name : `${time}(${name})`;
    if (time !== "init" && frozen.has(variable))
      throw source.error(at, `"${name}" is a FROZENVAR, so only init(${name}) can be assigned`);

    const own = time === "next" ? this.next[scope.process] : this[time];
    const twice = own.get(variable);
    if (twice) throw source.error(at, `${written} is assigned twice; ${this.whereElse(twice, at)}`);
    const clash =
      time === "always" ? (this.init.get(variable) ?? this.anyNext.get(variable)) : this.always.get(variable);
    if (clash) {
      const reason = `${name} := … leaves no room for init(${name}) or next(${name})`;
      throw source.error(at, `"${name}" is assigned twice: ${reason}; ${this.whereElse(clash, at)}`);
    }

    const valueAt = declaration.value.at;
    const offered = evaluator.valueOrSet(value, valueAt, written);
    const { id, isSet } = evaluator.convert(offered, target.type, valueAt, written);
    if (time !== "next") this.requireState(id, at, `the value of ${written}`);
    own.set(variable, { id, at, isSet });
    if (time === "next" && !this.anyNext.has(variable)) this.anyNext.set(variable, { id, at, isSet });
  }

  private whereElse(other: Clause, at: number): string {
    if (other.at === at) return "two instances of this module assign it, and they are not separate processes";
    return `the other assignment is on line ${this.evaluator.source.place(other.at).line}`;
  }

  private whyNotAssignable(target: Entity, { target: expr }: AssignmentDeclaration): string {
    if (target.kind !== "term") return "it is a module instance";
    const node = this.evaluator.graph.nodes[target.id];
    if (node.op === "input") return "it is an input";
    if (node.op === "fault") return node.reason;
    return expr.op === "index" ? "an assigned element needs a constant index" : "it is not a variable";
  }

  private requireState(id: ExprId, at: number, what: string): void {
    const { graph, source } = this.evaluator;
    if (graph.has(id, NEXT)) throw source.error(at, `${what} cannot use next()`);
    if (graph.has(id, INPUT | RUNNING)) throw source.error(at, `${what} cannot read an input variable or "running"`);
  }

  private refuseCycle(assignments: Assignments, through: number, show: (name: string) => string): void {
    const { graph, source } = this.evaluator;
    const cycle = findCycle(graph, assignments, through);
    if (!cycle) return;
    const names = cycle.map((variable) => show(this.hierarchy.variables[variable].name));
    throw source.error(assignments.get(cycle[0])!.at, `circular assignment: ${cycleText(names)}`);
  }
}
