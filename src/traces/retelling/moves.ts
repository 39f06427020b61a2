import { type Arm, armsOf, isItself } from "../../model/arms";
import { positionOf } from "../../model/domain";
import { Evaluator, Fault, offers, type Valuation } from "../../model/evaluator";
import { nodesUnder, variablesRead } from "../../model/graph";
import type { ExprId, Model, Step, Trace, TraceEntry, Value } from "../../model/types";

/** A step of a trace, by index instead of by name. */
export interface Move {
  readonly process: number;
  readonly step: Step;
  readonly inputs: Valuation;
  readonly before: Valuation;
  readonly after: Valuation;
}

/** The variables that a move touched. Of `b[j]` that is `j` and one element. */
export interface Access {
  readonly reads: readonly number[];
  /** A write counts even if it leaves the value as it was. */
  readonly writes: readonly number[];
}

export function valuationOf({ variables }: Model, { state }: TraceEntry): Valuation {
  return variables.map(({ name }) => state[name]);
}

/** Undefined if the trace names a step that the model lacks. */
export function movesOf(model: Model, trace: Trace): Move[] | undefined {
  const processes = new Map(model.processes.map(({ name }, process) => [name, process]));
  const moves: Move[] = [];
  let before = valuationOf(model, trace[0]);
  for (const entry of trace.slice(1)) {
    const process = processes.get(entry.process!) ?? -1;
    const step = model.processes[process]?.steps.find(({ name }) => name === entry.step);
    if (!step) return undefined;
    const after = valuationOf(model, entry);
    moves.push({ process, step, inputs: model.inputs.map(({ name }) => entry.inputs![name]), before, after });
    before = after;
  }
  return moves;
}

export function accessOf(model: Model, { step, inputs, before, after }: Move): Access {
  const evaluator = new Evaluator(model, { state: before, inputs, next: after });
  const roots = [step.guard, ...(step.constraints ?? [])];
  const writes: number[] = [];
  for (const { variable, value } of step.assignments) {
    const chosen = value === undefined ? undefined : chosenResult(model, evaluator, variable, value, roots);
    if (chosen !== undefined && isItself(model, variable, chosen)) continue;
    writes.push(variable);
    if (typeof chosen === "number") roots.push(chosen);
  }
  return { reads: variablesBehind(model, evaluator, roots), writes };
}

/** The variables whose values decide those of the expressions. */
export function variablesBehind(model: Model, evaluator: Evaluator, roots: readonly ExprId[]): number[] {
  for (const root of roots) evaluator.outcome(root);
  const causes = [...nodesUnder(model.expressions, roots, (id) => evaluator.causes(id))];
  return [...new Set(causes.flatMap((node) => ("variable" in node ? node.variable : [])))];
}

/**
 * Takes a move's step from another state, with the choices that it made before. Undefined if that cannot be done.
 * The step may not read `next`.
 */
export function retaken(model: Model, move: Move, before: Valuation): Move | undefined {
  const evaluator = new Evaluator(model, { state: before, inputs: move.inputs });
  if (evaluator.outcome(move.step.guard) !== true) return undefined;
  const after = before.slice();
  for (const { variable, value } of move.step.assignments) {
    const outcome = value === undefined ? move.after[variable] : evaluator.outcome(value);
    if (outcome instanceof Fault) return undefined;
    after[variable] = typeof outcome === "object" ? move.after[variable] : (outcome as Value);
    if (!offers(outcome, after[variable]) || positionOf(model.variables[variable].domain, after[variable]) < 0) return;
  }
  return { ...move, before, after };
}

/** Follows the choices in a value to the result that they give, and notes the conditions tested on the way. */
function chosenResult(
  model: Model,
  evaluator: Evaluator,
  variable: number,
  value: ExprId,
  tested: ExprId[],
): Arm["result"] {
  let result: Arm["result"] = value;
  for (let arms = armsOf(model, variable, result); arms; arms = armsOf(model, variable, result)) {
    const taken = arms.findIndex(({ when }) => !when || evaluator.outcome(when[0]) !== !when[1]);
    const { when } = arms[taken];
    if (when && evaluator.outcome(when[0]) instanceof Fault) break;
    for (const arm of arms.slice(0, taken + 1)) if (arm.when) tested.push(arm.when[0]);
    result = arms[taken].result;
  }
  return result;
}

export function switchesIn(moves: readonly Move[]): number {
  return moves.filter(({ process }, at) => at > 0 && process !== moves[at - 1].process).length;
}

/** The variables that the expressions mention, in the order of their declaration. */
export function variablesIn(model: Model, ids: readonly ExprId[]): number[] {
  return [...new Set(variablesRead(model, ids))].sort((a, b) => a - b);
}
