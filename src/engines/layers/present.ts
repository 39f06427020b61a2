import type { Model } from "../../model/types";
import { errorAtEnd } from "../../traces/errors";
import { replayLasso } from "../../traces/lasso";
import { replay } from "../../traces/replay";
import { retell } from "../../traces/retell";
import type { PropertyResult } from "../types";

/** Tells a result's trace in the user's words, and replays it on the model as written. */
export function withTraceTold(model: Model, result: PropertyResult): PropertyResult {
  const told: PropertyResult = retell(model, result);
  const broken = told.verdict === "fail" && told.kind === "invariant";
  const invariant = broken ? model.invariants.find(({ name }) => name === told.property) : undefined;
  const { trace, loopStart } = told;
  const onPaths = model.temporal?.find(({ name }) => name === told.property);
  const isLasso = told.verdict === "fail" && loopStart !== undefined;
  if (isLasso && onPaths) replayLasso(model, onPaths, { trace: trace!, loopStart });
  else replay(model, trace!, invariant);
  const error = invariant?.errors && errorAtEnd(model, trace!);
  return error ? { ...told, error } : told;
}
