import type { Algorithm, EngineName, Progress, PropertyResult, Verification } from "../engines/types";
import { LimitError } from "../support/errors";
import type { Limits } from "../support/limits";
import type { Model } from "../model/types";
import { type Shown, superviseCheck } from "./live";
import { checkModel, checkStrategy, RUN_RULES, STATES_RULES, SUPERVISION_RULES } from "./options";
import type { StatesOptions, VerifyOptions } from "./options";
import type { Goal } from "./protocol";
import { checkFields } from "../support/rules";
import { solve } from "./solve";
import { prepare, warningsField } from "./warnings";

/** What {@link states} resolves to and `tmmc states --json` prints. */
export interface StateCount {
  /** Exact, in decimal. */
  readonly states: string;
}

/**
 * Checks a model's properties in a worker thread. Running out of time or memory gives the verdict `limit` to the
 * properties that are still undecided.
 *
 * @example
 * await verify(muxSem(100), { engine: "tmmcir", timeout: 10 });
 */
export function verify(model: Model, options: VerifyOptions = {}): Promise<Verification> {
  return verifyBy(undefined, model, options);
}

/** For a caller whose clock is already running. */
export async function verifyBy(
  deadline: number | undefined,
  model: Model,
  options: VerifyOptions,
): Promise<Verification> {
  const checked = checkModel(model, "The first argument of verify");
  const given = checkFields(options, { ...RUN_RULES, ...SUPERVISION_RULES }, "verify");
  checkStrategy(given);
  const prepared = prepare(checked, given);
  const results = await run("check", checked, { ...prepared.options, deadline });
  const warnings = warningsField(prepared.warnings, results);
  return { model: checked.name, engine: given.engine ?? "auto", results, skipped: checked.skipped, ...warnings };
}

/** Counts a model's reachable states in a worker thread. Rejects with a `LimitError` if time or memory runs out. */
export function states(model: Model, options: StatesOptions = {}): Promise<StateCount> {
  return statesBy(undefined, model, options);
}

export async function statesBy(
  deadline: number | undefined,
  model: Model,
  options: StatesOptions,
): Promise<StateCount> {
  const checked = checkModel(model, "The first argument of states");
  const prepared = prepare(checked, checkFields(options, STATES_RULES, "states"));
  const [result] = await run("states", checked, { ...prepared.options, deadline });
  if (result.limit) throw new LimitError(result.limit, result.reason!);
  return { states: result.states! };
}

function run(
  goal: Goal,
  model: Model,
  { signal, onProgress, ...options }: VerifyOptions & Limits,
): Promise<PropertyResult[]> {
  const latest = new Map<EngineName, Progress>();
  const shown = (): Shown => {
    const [engine, progress] = [...latest][0] ?? [options.engine ?? "auto"];
    return { model: model.name, engine, progress };
  };
  const follow = (progress: Progress, engine: Algorithm): void => {
    // Racers take turns too quickly to read, so the display stays with one for as long as it reports.
    for (const [other, { seconds }] of latest) if (progress.seconds - seconds > 2) latest.delete(other);
    latest.set(engine, progress);
    onProgress?.({ ...progress, engine });
  };
  return superviseCheck(signal, shown, (stop) => solve(goal, model, options, { signal: stop, onProgress: follow }));
}
