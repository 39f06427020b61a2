import { Typing } from "../../model/typing";
import type { Assignment, ExprId, Model, Step } from "../../model/types";
import { Totals } from "../../passes/totals";
import { remembered } from "../../support/remembered";
import { Lowering } from "./lowering";
import type { Choice, Target } from "./target";

/** If the guard holds: make the choices, assert that there is no fault and, if the condition holds, assign. */
export interface Action {
  readonly guard: { readonly value: ExprId; readonly fault: ExprId };
  readonly choices: readonly Choice[];
  readonly fault: ExprId;
  readonly condition: ExprId;
  /** The new value by variable. */
  readonly values: ReadonlyMap<number, ExprId>;
}

/** An action before its sets are taken apart. `assigned` is the kind of node that reads the assigned values. */
interface TotalStep extends Pick<Action, "guard" | "fault" | "condition"> {
  readonly assignments: readonly Assignment[];
  readonly assigned: "var" | "next";
}

/** The action that chooses an initial state, and one with a label for each invariant and step. */
export function actionsOf(model: Model, target: Target): { initial: Action; options: (readonly [string, Action])[] } {
  const totals = new Totals(model);
  const { table } = totals;
  const readsNext = model.expressions.some(({ op }) => op === "next");
  const total = (step: Omit<Step, "name">, assigned: TotalStep["assigned"] = "next"): TotalStep => {
    const { guard, constraints = [] } = step;
    const faults = constraints.map((id) => totals.fault(id));
    const assignments = step.assignments.map(({ variable, value }) => {
      if (value === undefined) return { variable };
      const { domain } = model.variables[variable];
      faults.push(totals.misfit(value, domain));
      // What reads a value counts on its domain, as to rule out a zero divisor.
      const mayBeRead = readsNext || assigned === "var";
      return { variable, value: mayBeRead ? totals.offerWithin(value, domain) : totals.offer(value, domain) };
    });
    return {
      guard: { value: totals.condition(guard), fault: totals.fault(guard) },
      fault: table.or(faults),
      condition: table.and(constraints.map((id) => totals.condition(id))),
      assignments,
      assigned,
    };
  };

  const starts = model.variables.map(({ init }, variable) => ({ variable, value: init }));
  const initial = total({ guard: totals.always, assignments: starts, constraints: model.initial }, "var");
  const labelled = model.invariants.map(({ name, condition }): [string, TotalStep] => {
    const guard = { value: table.not(totals.condition(condition)), fault: totals.fault(condition) };
    return [`invariant ${name}`, { ...total({ guard: condition, assignments: [] }), guard, fault: totals.always }];
  });
  for (const { name, steps } of model.processes)
    for (const step of steps) labelled.push([`${name}: ${step.name}`, total(step)]);
  const source = new Typing({ ...model, expressions: table.nodes });
  const options = labelled.map(([label, step]) => [label, lower(source, target, step)] as const);
  return { initial: lower(source, target, initial), options };
}

function lower(source: Typing, target: Target, step: TotalStep): Action {
  const { model } = source;
  const assignments = new Map(step.assignments.map((assignment) => [assignment.variable, assignment]));
  const choices: Choice[] = [];
  const inputs = new Map<number, ExprId>();
  const values = new Map<number, ExprId>();
  const started = new Set<number>();
  const conditions: ExprId[] = [];

  const lowering = new Lowering(source, target, (node) => {
    if (node.op === "input")
      return remembered(inputs, node.input, () => target.anyOf(model.inputs[node.input].domain, choices));
    const assignment = node.op === step.assigned ? assignments.get(node.variable) : undefined;
    return assignment ? resolve(assignment) : target.variable(node.variable);
  });

  function resolve({ variable, value }: Assignment): ExprId {
    // A value that depends on itself is guessed here, and tested below when the outer call gets it.
    if (!values.has(variable) && (value === undefined || started.has(variable))) {
      values.set(variable, target.anyOf(model.variables[variable].domain, choices));
    }
    if (values.has(variable) || value === undefined) return values.get(variable)!;
    started.add(variable);
    const picked = lowering.pick(value, target.choose(lowering.width(value), choices));
    const guess = values.get(variable);
    if (guess === undefined) values.set(variable, picked);
    else conditions.push(target.apply("eq", [guess, picked]));
    return values.get(variable)!;
  }

  step.assignments.forEach(resolve);
  const guard = { value: lowering.scalar(step.guard.value), fault: lowering.scalar(step.guard.fault) };
  const [fault, stated] = [step.fault, step.condition].map(lowering.scalar);
  return { guard, choices, fault, condition: target.and([...conditions, stated]), values };
}
