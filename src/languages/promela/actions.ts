import { positionOf } from "../../model/domain";
import { Typing } from "../../model/typing";
import type { Assignment, Domain, ExprId, Invariant, Model, Step } from "../../model/types";
import { type Lowered, Lowering } from "./lowering";
import type { Choice, Target } from "./target";

/** If the guard holds: make the choices, assert that there is no fault and, if the condition holds, assign. */
export interface Action {
  readonly guard: Lowered;
  readonly choices: readonly Choice[];
  readonly fault: ExprId;
  readonly condition: ExprId;
  /** The new value by variable. */
  readonly values: ReadonlyMap<number, ExprId>;
}

/** Turns a model's steps, initial states and invariants into actions. */
export class Actions {
  private readonly typing: Typing;

  constructor(
    private readonly model: Model,
    private readonly target: Target,
  ) {
    this.typing = new Typing(model);
  }

  initial(): Action {
    const assignments = this.model.variables.map(({ init }, variable) => ({ variable, value: init }));
    return this.lower("var", { assignments, constraints: this.model.initial });
  }

  step(step: Step): Action {
    return this.lower("next", step);
  }

  /** An action that faults exactly where the invariant is broken. */
  invariant({ condition }: Invariant): Action {
    const action = this.lower("next", { guard: condition, assignments: [] });
    return {
      ...action,
      guard: { ...action.guard, value: this.target.not(action.guard.value) },
      fault: this.target.true,
    };
  }

  /** `assigned` is the kind of node that reads the assigned values. */
  private lower(assigned: "var" | "next", step: Partial<Step> & Pick<Step, "assignments">): Action {
    const { model, target } = this;
    const assignments = new Map(step.assignments.map((assignment) => [assignment.variable, assignment]));
    const choices: Choice[] = [];
    const inputs = new Map<number, ExprId>();
    const values = new Map<number, ExprId>();
    const started = new Set<number>();
    const faults: ExprId[] = [];
    const conditions: ExprId[] = [];

    const lowering = new Lowering(model, this.typing, target, (node) => {
      if (node.op !== "input") {
        const assignment = node.op === assigned ? assignments.get(node.variable) : undefined;
        return assignment ? resolve(assignment) : target.variable(node.variable);
      }
      if (!inputs.has(node.input)) inputs.set(node.input, target.anyOf(model.inputs[node.input].domain, choices));
      return inputs.get(node.input)!;
    });

    function resolve({ variable, value }: Assignment): ExprId {
      const { domain } = model.variables[variable];
      // A value that depends on itself is guessed here, and tested below when the outer call gets it.
      if (!values.has(variable) && (value === undefined || started.has(variable))) {
        values.set(variable, target.anyOf(domain, choices));
      }
      if (values.has(variable) || value === undefined) return values.get(variable)!;
      started.add(variable);
      const picked = lowering.pick(value, target.choose(lowering.width(value), choices));
      const isSafe = domain.kind === "enum" && staysIn(target, picked.value, domain, model);
      faults.push(picked.fault, isSafe ? target.false : target.not(target.inDomain(picked.value, domain)));
      const guess = values.get(variable);
      if (guess === undefined) values.set(variable, picked.value);
      else conditions.push(target.apply("eq", [guess, picked.value]));
      return values.get(variable)!;
    }

    step.assignments.forEach(resolve);
    for (const { value, fault } of (step.constraints ?? []).map((id) => lowering.scalar(id))) {
      conditions.push(value);
      faults.push(fault);
    }
    const guard = step.guard === undefined ? { value: target.true, fault: target.false } : lowering.scalar(step.guard);
    return { guard, choices, fault: target.or(faults), condition: target.and(conditions), values };
  }
}

/** Whether the expression's shape alone shows that it is in `allowed`. */
function staysIn(target: Target, root: ExprId, allowed: Domain, model: Model): boolean {
  const results = new Set([root]);
  for (const id of results) {
    const node = target.nodes[id];
    const domain = node.op === "var" ? model.variables[node.variable].domain : undefined;
    const values = node.op === "const" ? [node.value] : domain?.kind === "enum" ? domain.values : undefined;
    if (node.op === "case") node.args.forEach((arg, at) => (at % 2 || at === node.args.length - 1) && results.add(arg));
    else if (domain !== allowed && !values?.every((value) => positionOf(allowed, value) >= 0)) return false;
  }
  return true;
}
