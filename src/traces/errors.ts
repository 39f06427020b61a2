// What has gone wrong at the end of a program's run, with the values that its message quotes.
import { Evaluator, type Valuation } from "../model/evaluator";
import { outgrownIn } from "../model/guesses";
import { fromState, toState } from "../model/interpreter";
import { recompile } from "../model/recompile";
import type { ErrorCause, Model, Place, Trace, Value } from "../model/types";
import { movesOf, retaken, valuationOf } from "./retelling/moves";

export interface RunError {
  readonly message: string;
  readonly process?: string;
  readonly place?: Place;
}

export function errorAtEnd(model: Model, trace: Trace): RunError | undefined {
  const evaluator = new Evaluator(model, { state: fromState(model, trace.at(-1)!.state) });
  const cause = model.invariants
    .flatMap(({ errors = [] }) => errors)
    .find(({ when }) => evaluator.outcome(when) === true);
  if (!cause) return undefined;
  const { process, place } = cause;
  return {
    message: messageOf(model, cause, trace),
    ...(process !== undefined && { process: model.processes[process].name }),
    ...(place && { place }),
  };
}

/** Where a message quotes locals that the model drops, takes the run again in a model that keeps them. */
export function withQuotedValues(base: Model, trace: Trace, error: RunError): RunError {
  const model = error.message.includes("${")
    ? recompile(base, { widening: trace[0].widening, keepsQuoted: true })
    : undefined;
  const again = model && rerun(model, trace);
  // A local that is kept only there may have outgrown a guess.
  return (again && !outgrownIn(model, again.at(-1)!.state) && errorAtEnd(model, again)) || error;
}

function messageOf(model: Model, { message, process, quotes = [] }: ErrorCause, trace: Trace): string {
  const { name, steps = [] } = model.processes[process ?? -1] ?? {};
  const last = trace.findLastIndex((entry) => name !== undefined && entry.process === name);
  const step = last < 0 ? undefined : steps.findIndex((each) => each.name === trace[last].step);
  const evaluator = new Evaluator(model, { state: fromState(model, trace.at(last < 0 ? -1 : last - 1)!.state) });
  const quote = quotes.find((each) => each.step === step && evaluator.outcome(each.when) === true);
  return (
    quote?.parts.map((part) => (typeof part === "string" ? part : String(evaluator.outcome(part)))).join("") ?? message
  );
}

/** A program's steps leave nothing open, so their names and the first state decide the run. */
function rerun(model: Model, trace: Trace): Trace | undefined {
  const chosen = valuationOf(model, trace[0]);
  const atStart = new Evaluator(model, { state: chosen });
  let state: Valuation = model.variables.map(({ init }, at) => {
    const value = atStart.outcome(init!);
    return typeof value === "object" ? chosen[at] : (value as Value);
  });
  const moves = movesOf(model, trace);
  if (!moves || state.some((value) => value === undefined)) return undefined;
  const run = [{ ...trace[0], state: toState(model, state) }];
  for (const move of moves) {
    const again = retaken(model, move, state);
    if (!again) return undefined;
    run.push({ ...trace[run.length], state: toState(model, (state = again.after)) });
  }
  return run;
}
