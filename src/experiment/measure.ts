import { cpus } from "node:os";
import type { PropertyResult } from "../engines/types";
import type { Model } from "../model/types";
import { VERSION } from "../support/version";
import type { RunOptions } from "./options";
import type { Row } from "./row";
import { solve } from "./solve";

/** One run of a sweep. */
export interface Trial {
  readonly model: Model;
  readonly options: RunOptions;
  readonly repetitions: number;
  readonly warmup: number;
}

/** The part of a row that only the machine which did the run can give. */
export type Measurement = PropertyResult &
  Pick<Row, "samples" | "secondsMin" | "secondsMax" | "tmmcVersion" | "nodeVersion" | "processor">;

/** Does a trial, here or elsewhere, giving one measurement for each invariant. */
export type Measure = (trial: Trial, signal: AbortSignal, onPhase: (phase: string) => void) => Promise<Measurement[]>;

export const measureHere: Measure = async ({ model, options, repetitions, warmup }, signal, onPhase) => {
  let timed: PropertyResult[][] = [];
  for (let turn = -warmup; turn < repetitions; turn++) {
    const stage = turn < 0 ? "warm-up, " : repetitions > 1 ? `run ${turn + 1} of ${repetitions}, ` : "";
    onPhase(`${stage}starting`);
    const results = await solve("check", model, options, { signal, onProgress: ({ phase }) => onPhase(stage + phase) });
    // A limit is the run's outcome whenever it comes: a median of the other samples would flatter the engine.
    if (results.some((result) => result.verdict === "limit")) {
      timed = [results];
      break;
    }
    if (turn >= 0) timed.push(results);
  }
  return timed[0].map((_, property) => summarise(timed.map((results) => results[property])));
};

let processor: string | undefined;

function summarise(repeats: readonly PropertyResult[]): Measurement {
  const sorted = [...repeats].sort((a, b) => a.seconds - b.seconds);
  const [lower, upper] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
  return {
    ...lower,
    seconds: (lower.seconds + upper.seconds) / 2,
    samples: repeats.map((result) => result.seconds),
    secondsMin: sorted[0].seconds,
    secondsMax: sorted.at(-1)!.seconds,
    tmmcVersion: VERSION,
    nodeVersion: process.version,
    processor: (processor ??= cpus()[0]?.model.trim() || process.arch),
  };
}
