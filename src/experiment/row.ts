import type { EngineName, PropertyResult } from "../engines/types";
import type { Value } from "../model/types";
import type { RunsProgress } from "../run/activity";

/** One property of one run of a sweep: what was run, where, and the result's fields. */
export interface Row extends PropertyResult {
  readonly model: string;
  /** The size the family was asked for. */
  readonly n: number;
  readonly engine: EngineName;
  /** The name of the row's line in a chart: the engine's, unless its options were given a label. */
  readonly label: string;
  /** The family's parameters other than the size. */
  readonly params: Readonly<Record<string, Value>>;
  /** The options that the engine ran with, defaults included. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The time of each repetition. `seconds` is their median. */
  readonly samples: readonly number[];
  /** How many untimed runs came before the samples. Absent only in rows that an older release stored. */
  readonly warmups?: number;
  /** Where the sweep chose how often to repeat a run: whether the median had settled when it stopped. */
  readonly steady?: boolean;
  readonly secondsMin: number;
  readonly secondsMax: number;
  /** Empty if building the model reached a limit. */
  readonly modelHash: string;
  /** The hash of a small model of the family, with these parameters. It tells an edited family apart at any size. */
  readonly familyHash?: string;
  /** The model's warnings, if it has any. */
  readonly warnings?: readonly string[];
  readonly tmmcVersion: string;
  readonly nodeVersion: string;
  readonly processor: string;
  /** True when the row was read from the run file instead of being measured again. */
  readonly reused: boolean;
}

/** What a sweep is doing, for a progress display. */
export type SweepProgress = RunsProgress<Row>;
