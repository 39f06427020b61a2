import { contenders } from "../engines/portfolio";
import type { Algorithm, EngineOptions, Progress, PropertyResult } from "../engines/types";
import type { Model } from "../model/types";
import { type Limits, limitsOf, started } from "../support/limits";
import { runJob } from "./job";
import { selectProperties, type RunOptions } from "./options";
import { affordable } from "./pool";
import { STATE_COUNT, type Goal } from "./protocol";
import { race } from "./race";

export interface Listeners {
  readonly signal: AbortSignal;
  readonly onProgress?: (progress: Progress, engine: Algorithm) => void;
}

/** Runs the engine that checked options name, or the race for `auto`. */
export async function solve(
  goal: Goal,
  model: Model,
  { engine = "auto", strategy, ...given }: RunOptions & Limits,
  { signal, onProgress }: Listeners,
): Promise<PropertyResult[]> {
  const options = started({ ...given, memoryMb: affordable(given.memoryMb) });
  const properties = goal === "states" ? [STATE_COUNT] : selectProperties(model, options.properties);
  const task = { goal, model: JSON.stringify(model), properties };
  const choose = typeof strategy === "function" ? strategy : undefined;
  const withStrategy = (rest: EngineOptions): EngineOptions =>
    strategy ? { ...rest, strategy: typeof strategy === "function" ? "custom" : strategy } : rest;

  if (engine !== "auto") {
    return runJob(
      { ...task, options: withStrategy({ ...options, engine }), choose },
      { signal, onProgress: (progress) => onProgress?.(progress, engine) },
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
  });
}
