import { contenders } from "../engines/portfolio";
import type { Algorithm, EngineOptions, Progress, PropertyResult } from "../engines/types";
import { guessedStops } from "../model/guesses";
import { propertiesOf } from "../model/properties";
import type { Model } from "../model/types";
import { limitReached, type Limits, limitsOf, started } from "../support/limits";
import { ifInTime } from "../support/time-limit";
import { limitResult, runJob } from "./job";
import { selectProperties, type RunOptions } from "./options";
import { affordable } from "./pool";
import type { Checker } from "./program-errors";
import { STATE_COUNT, toJsonLines, type Goal } from "./protocol";
import { race } from "./race";
import { solveProgram } from "./solve-program";

export interface Listeners {
  readonly signal: AbortSignal;
  readonly onProgress?: (progress: Progress, engine: Algorithm) => void;
  /** May hear of a result ahead of the others. */
  readonly onResult?: (result: PropertyResult) => void;
}

/** Answers for a model, under checked options. A program whose threads can stop may take several runs. */
export async function solve(
  goal: Goal,
  model: Model,
  given: RunOptions & Limits,
  listeners: Listeners,
): Promise<PropertyResult[]> {
  const options = started({ ...given, memoryMb: affordable(given.memoryMb) });
  const mayStop = model.invariants.some(({ errors }) => errors?.length);
  const checker: Checker = (part, own, more) => runEngines("check", part, own, { ...listeners, ...more });
  const results = await (!mayStop || (goal === "states" && guessedStops(model).length === 0)
    ? runEngines(goal, model, options, listeners)
    : solveProgram(goal, model, options, checker, listeners.signal));
  // A result that was made for a limit lacks its property's kind.
  const kinds = new Map(propertiesOf(model).map(({ name, kind }) => [name, kind]));
  return results.map(({ property, ...rest }) => ({ property, kind: kinds.get(property), ...rest }));
}

/** Runs the engine that the options name, or the race for `auto`. */
async function runEngines(
  goal: Goal,
  model: Model,
  { engine = "auto", strategy, ...options }: RunOptions & Limits,
  { signal, onProgress, onResult }: Listeners,
): Promise<PropertyResult[]> {
  const properties = goal === "states" ? [STATE_COUNT] : selectProperties(model, options.properties);
  const json = ifInTime(options, () => toJsonLines(model));
  if (json === undefined) return properties.map((property) => limitResult(property, limitReached("time", options)));
  const task = { goal, model: json, properties };
  const choose = typeof strategy === "function" ? strategy : undefined;
  const withStrategy = (rest: EngineOptions): EngineOptions =>
    strategy ? { ...rest, strategy: typeof strategy === "function" ? "custom" : strategy } : rest;

  if (engine !== "auto") {
    return runJob(
      { ...task, options: withStrategy({ ...options, engine }), choose },
      { signal, onProgress: (progress) => onProgress?.(progress, engine), onEarlyResult: onResult },
    );
  }
  return race({
    ...task,
    // With nothing to decide, one engine is enough to find the model's faults.
    contenders: contenders(model, options, goal)
      .slice(0, properties.length > 0 ? undefined : 1)
      .map(withStrategy),
    limits: limitsOf(options),
    signal,
    onProgress,
    onResult,
  });
}
