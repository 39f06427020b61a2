import { Evaluator } from "../model/evaluator";
import { fromState } from "../model/interpreter";
import { replay } from "../model/replay";
import { retell } from "../model/retell";
import type { Invariant, Model, Trace } from "../model/types";
import type { PropertyResult } from "./types";

/** Tells a result's trace in the user's words, and replays it on the model as written. */
export function withTraceTold(model: Model, result: PropertyResult): PropertyResult {
  const told: PropertyResult = retell(model, result);
  const broken = told.verdict === "fail" && told.kind === "invariant";
  const invariant = broken ? model.invariants.find(({ name }) => name === told.property) : undefined;
  replay(model, told.trace!, invariant);
  const error = invariant && errorAtEnd(model, invariant, told.trace!);
  return error ? { ...told, error } : told;
}

function errorAtEnd(model: Model, { errors }: Invariant, trace: Trace): PropertyResult["error"] {
  const evaluator = new Evaluator(model, { state: fromState(model, trace.at(-1)!.state) });
  const cause = errors?.find(({ when }) => evaluator.outcome(when) === true);
  if (!cause) return undefined;
  const { message, process, place } = cause;
  return { message, ...(process !== undefined && { process: model.processes[process].name }), ...(place && { place }) };
}
