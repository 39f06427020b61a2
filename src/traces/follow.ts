import { positionOf, valueAt } from "../model/domain";
import { Evaluator, Fault, offers, partsOf, type Valuation } from "../model/evaluator";
import { rootsOf } from "../model/graph";
import { isStep, toState } from "../model/interpreter";
import type { Assignment, ExprId, Invariant, Model, Trace, TraceEntry, Value } from "../model/types";
import { movesOf, valuationOf, variablesBehind } from "./retelling/moves";

/** Why a run of a simplified model is no counterexample of the real one. */
export interface Divergence {
  /** The entry of the trace whose step cannot be taken; absent if all can, and the invariant holds at the end. */
  readonly blockedAt?: number;
  /** The hidden variables whose real values decided that. */
  readonly culprits: readonly number[];
}

/**
 * Takes the steps of a simplified model's counterexample in the real model, which has the same variables and steps.
 * A variable has the value shown wherever it can, unless it was hidden. The model must be free of faults.
 */
export function follow(
  model: Model,
  trace: Trace,
  invariant: Invariant,
  hidden: ReadonlySet<number>,
): Trace | Divergence {
  /** For each visible variable that has strayed from the trace, the hidden ones that are to blame. */
  const strayed = new Map<number, readonly number[]>();
  const blame = (evaluator: Evaluator, roots: readonly ExprId[]): number[] => {
    const read = variablesBehind(model, evaluator, roots);
    return [...new Set(read.flatMap((variable) => (hidden.has(variable) ? variable : (strayed.get(variable) ?? []))))];
  };
  const valueFor = (evaluator: Evaluator, { variable, value }: Assignment, shown: Valuation): Value => {
    const { domain } = model.variables[variable];
    const wanted = hidden.has(variable) ? valueAt(domain, 0) : shown[variable];
    const offer = value === undefined ? wanted : evaluator.outcome(value);
    if (offer instanceof Fault || offers(offer, wanted)) return wanted;
    const [part] = partsOf(offer);
    const some = typeof part === "object" ? part.min : (part as Value);
    return positionOf(domain, some) < 0 ? wanted : some;
  };

  const start = valuationOf(model, trace[0]);
  const atStart = new Evaluator(model, { state: start });
  let state = model.variables.map(({ init }, variable) => valueFor(atStart, { variable, value: init }, start));
  const run: TraceEntry[] = [{ state: toState(model, state) }];
  for (const { step, inputs, after: shown } of movesOf(model, trace)!) {
    const [at, next] = [run.length, state.slice()];
    for (const { variable } of step.assignments) if (!hidden.has(variable)) next[variable] = shown[variable];
    const evaluator: Evaluator = new Evaluator(model, { state, inputs, next: next.slice() });
    if (evaluator.outcome(step.guard) !== true) return { blockedAt: at, culprits: blame(evaluator, [step.guard]) };
    for (const assignment of step.assignments) next[assignment.variable] = valueFor(evaluator, assignment, shown);
    if (!isStep(model, step, { state, inputs, next }))
      return { blockedAt: at, culprits: blame(evaluator, rootsOf(step)) };
    const blamed = step.assignments.map(({ variable, value }) =>
      hidden.has(variable) || next[variable] === shown[variable] ? [] : blame(evaluator, [value!]),
    );
    step.assignments.forEach(({ variable }, index) => strayed.set(variable, blamed[index]));
    state = next;
    run.push({ ...trace[at], state: toState(model, state) });
  }
  const atEnd = new Evaluator(model, { state });
  return atEnd.outcome(invariant.condition) === false ? run : { culprits: blame(atEnd, [invariant.condition]) };
}
