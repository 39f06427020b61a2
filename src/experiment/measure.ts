import { cpus } from "node:os";
import type { PropertyResult } from "../engines/types";
import type { Model } from "../model/types";
import { now, started } from "../support/limits";
import { VERSION } from "../support/version";
import type { RunOptions } from "../run/options";
import { workersEnded } from "../run/pool";
import type { Row } from "./row";
import { solve } from "../run/solve";
import { isSteady, isTimed, median, warmupsAmong, type Timing } from "./timing";

/** One run of a sweep. */
export interface Trial extends Timing {
  readonly model: Model;
  readonly options: RunOptions;
  /** The seconds that building the model took, which count against each time limit. */
  readonly buildSeconds?: number;
}

/** The part of a row that only the machine which did the run can give. */
export type Measurement = PropertyResult &
  Pick<
    Row,
    "samples" | "warmups" | "steady" | "secondsMin" | "secondsMax" | "tmmcVersion" | "nodeVersion" | "processor"
  >;

/** Does a trial, here or elsewhere, giving one measurement for each property. */
export type Measure = (trial: Trial, signal: AbortSignal, onPhase: (phase: string) => void) => Promise<Measurement[]>;

/** The engines that have been warmed up, since this many workers had ended. One that ends takes its compiled code along. */
let warm = { ended: 0, engines: new Set<RunOptions["engine"]>() };

export const measureHere: Measure = async (trial, signal, onPhase) => {
  const { model, options, budget, buildSeconds = 0 } = trial;
  if (warm.ended !== workersEnded()) warm = { ended: workersEnded(), engines: new Set() };
  const { engines } = warm;
  const cold = engines.size === 0 ? "worker" : engines.has(options.engine) ? undefined : "engine";
  const startedAt = performance.now();
  const times: number[] = [];
  const timed: PropertyResult[][] = [];
  do {
    const stage = stageOf(times.length, trial);
    onPhase(`${stage}starting`);
    const onProgress = ({ phase }: { phase: string }): void => onPhase(stage + phase);
    const limited = started(options, now() - buildSeconds);
    const results = await solve("check", model, limited, { signal, onProgress });
    // A limit is the run's outcome whenever it comes: a median of the other samples would flatter the engine.
    if (results.some((result) => result.verdict === "limit")) return results.map((one) => summarise([one], 0));
    times.push(results.reduce((longest, result) => Math.max(longest, result.seconds), 0));
    timed.push(results);
    timed.splice(0, timed.length - (times.length - warmupsAmong(times.length, trial)));
  } while (!isTimed(times, (performance.now() - startedAt) / 1000, trial, cold));

  const warmups = times.length - timed.length;
  if (budget !== undefined) engines.add(options.engine);
  const steadiness = budget !== undefined && timed.length > 1 && { steady: isSteady(times.slice(warmups)) };
  return timed[0].map((_, property) => {
    const repeats = timed.map((results) => results[property]);
    return { ...summarise(repeats, warmups), ...steadiness };
  });
};

function stageOf(turn: number, { repetitions, warmup, budget }: Timing): string {
  if (budget !== undefined) return turn > 0 ? `run ${turn + 1}, ` : "";
  if (turn < warmup) return "warm-up, ";
  return repetitions > 1 ? `run ${turn - warmup + 1} of ${repetitions}, ` : "";
}

let processor: string | undefined;

export function summarise(repeats: readonly PropertyResult[], warmups: number): Measurement {
  const sorted = [...repeats].sort((a, b) => a.seconds - b.seconds);
  const samples = repeats.map((result) => result.seconds);
  return {
    ...sorted[(sorted.length - 1) >> 1],
    seconds: median(samples),
    samples,
    warmups,
    secondsMin: sorted[0].seconds,
    secondsMax: sorted.at(-1)!.seconds,
    tmmcVersion: VERSION,
    nodeVersion: process.version,
    processor: (processor ??= cpus()[0]?.model.trim() || process.arch),
  };
}
