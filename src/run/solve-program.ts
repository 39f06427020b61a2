import type { PropertyResult } from "../engines/types";
import { guessedStops } from "../model/guesses";
import type { Model } from "../model/types";
import { type Limits, now, secondsLeft } from "../support/limits";
import { ifInTime } from "../support/time-limit";
import { withQuotedValues } from "../traces/errors";
import { type RunOptions, selectProperties } from "./options";
import { besideError, type Checker, ProgramCheck } from "./program-errors";
import { type Goal, STATE_COUNT } from "./protocol";
import { prepare } from "./warnings";
import { withWiderRanges } from "./widening";

/** For a model in which a thread can stop: at an error, or at the end of a guessed range. */
export async function solveProgram(
  goal: Goal,
  model: Model,
  options: RunOptions & Limits,
  checker: Checker,
  signal: AbortSignal,
  patience?: number,
): Promise<PropertyResult[]> {
  const checkStage = (stage: Model, properties: string[], mostSeconds: number): Promise<PropertyResult[]> => {
    const isHurried = mostSeconds < secondsLeft(options);
    const limited = isHurried ? { ...options, timeout: mostSeconds, deadline: now() + mostSeconds } : options;
    const check = new ProgramCheck(checker, stage, stage === model ? limited : prepare(stage, limited).options, signal);
    return goal === "states" ? check.count() : check.decide(properties);
  };
  const properties = goal === "states" ? [STATE_COUNT] : selectProperties(model, options.properties);
  const results = await (guessedStops(model).length > 0
    ? withWiderRanges(model, properties, checkStage, options, patience)
    : checkStage(model, properties, Infinity));
  if (goal === "states") return results.map((count) => (count.outgrown ? { ...count, limit: "time" } : count));
  return withErrorTold(model, results, options);
}

/** Tells the error, if one was found, with all its values and beside every verdict. */
export function withErrorTold<Result extends PropertyResult>(
  model: Model,
  results: Result[],
  limits: Limits = {},
): Result[] {
  const failed = results.find(({ error }) => error);
  const error = failed
    ? (ifInTime(limits, () => withQuotedValues(model, failed.trace!, failed.error!)) ?? failed.error)
    : results.find((each) => each.threadError)?.threadError;
  return error
    ? results.map((result) => (result === failed ? { ...result, error } : besideError(result, error)))
    : results;
}
