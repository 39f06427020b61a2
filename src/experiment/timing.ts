// How often a run is done. V8 compiles an engine while it runs, so the first runs of a short check are many times
// slower than the later ones, and say nothing about the algorithm.

/** How a sweep times each of its runs. */
export interface Timing {
  readonly repetitions: number;
  readonly warmup: number;
  /** In place of those two: repeat until the median is steady, or this many seconds have passed. */
  readonly budget?: number;
}

/** Seconds. A run this long is done once, as compiling is a small part of it. */
const LONG_RUN = 1;
const RUN_BUDGET = 0.5;
/** A sweep of many runs divides this among them. */
const SWEEP_BUDGET = 20;
/** The least part of its budget that a run takes: compilation goes in bursts, between which times look steady. */
const LEAST_PART = 0.6;
/** The first run in a worker, and that of each further engine, has code to compile, and gets this many budgets. */
const COLD_BUDGETS = { worker: 5, engine: 3 };
/** A run that is longer than this many seconds gets two. */
const BRIEF_RUN = 0.05;
const FEWEST_STEADY = 6;
const MOST_SAMPLES = 200;
const TOLERANCE = 1.1;

export function timingOf(
  { repetitions, warmup }: { readonly repetitions?: number; readonly warmup?: number | boolean },
  runs: number,
): Timing {
  const fixed = { repetitions: repetitions ?? 1, warmup: Number(warmup ?? 0) };
  if (repetitions !== undefined || warmup !== undefined) return fixed;
  return { ...fixed, budget: Math.min(RUN_BUDGET, SWEEP_BUDGET / runs) };
}

/** How many of the runs so far were warm-up. */
export function warmupsAmong(runs: number, { warmup, budget }: Timing): number {
  if (budget === undefined) return Math.min(runs, warmup);
  return runs < 2 ? 0 : Math.max(1, Math.floor(runs / 3), runs - MOST_SAMPLES);
}

/** Whether a run is done with, given its times so far and the seconds that have passed. */
export function isTimed(
  times: readonly number[],
  passed: number,
  timing: Timing,
  cold?: keyof typeof COLD_BUDGETS,
): boolean {
  const { budget, repetitions, warmup } = timing;
  if (budget === undefined) return times.length === warmup + repetitions;
  const allowed = budget * (!cold ? 1 : times.at(-1)! < BRIEF_RUN ? COLD_BUDGETS[cold] : 2);
  if (passed >= allowed || times[0] >= LONG_RUN) return true;
  return passed >= allowed * LEAST_PART && isSteady(times.slice(warmupsAmong(times.length, timing)));
}

/** Whether the earlier and the later half of the samples have about the same median. */
export function isSteady(samples: readonly number[]): boolean {
  if (samples.length < FEWEST_STEADY) return false;
  const half = samples.length >> 1;
  const medians = [median(samples.slice(0, half)), median(samples.slice(half))];
  return Math.max(...medians) <= Math.min(...medians) * TOLERANCE;
}

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
