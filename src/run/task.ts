import type { EngineHooks, Progress, PropertyResult } from "../engines/types";
import { type Limits, limitsOf } from "../support/limits";
import { runJob, type AnyJob } from "./job";
import { supervise } from "./live";
import { affordable } from "./pool";

/** What a task's module exports. It runs in a worker. */
export interface TaskModule<Input = never> {
  run(input: Input, limits: Limits, hooks: EngineHooks): PropertyResult[] | Promise<PropertyResult[]>;
}

/** Work that gives results, other than one engine on one model. */
export interface Task {
  /** The full path of a {@link TaskModule}. */
  readonly module: string;
  /** What the progress display calls it. */
  readonly name: string;
  /** Must survive JSON. */
  readonly input: unknown;
  readonly properties: readonly string[];
}

export interface TaskOptions extends Limits {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export function taskJob(module: string, input: unknown, properties: readonly string[], options: Limits): AnyJob {
  return { goal: "task", module, model: JSON.stringify(input), properties, options };
}

/** Runs a task in a worker, under the limits, the interrupts and the progress display of a check. */
export function runTask({ module, name, input, properties }: Task, options: TaskOptions): Promise<PropertyResult[]> {
  const limits = { ...limitsOf(options), memoryMb: affordable(options.memoryMb) };
  const startedAt = performance.now();
  let latest = { phase: "starting", nodes: 0, peakNodes: 0 };
  const onProgress = (progress: Progress): void => options.onProgress?.((latest = progress));
  return supervise(
    options.signal,
    () => {
      const progress = { ...latest, seconds: (performance.now() - startedAt) / 1000 };
      return { kind: "check", model: name, engine: "prove", progress };
    },
    ({ signal }) => runJob(taskJob(module, input, properties, limits), { signal, onProgress }),
  );
}
