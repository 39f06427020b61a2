import type { EngineName } from "../engines/types";
import { InputError } from "../support/errors";
import type { Model, Value } from "../model/types";
import { RUN_RULES, SUPERVISION_RULES, type RunOptions } from "../run/options";
import type { Row, SweepProgress } from "./row";
import * as is from "../support/rules";

/** One value for each of a family's parameters. */
export type Params = Readonly<Record<string, Value>>;

/** A function from a size to a model, or the name of a ready-made family, such as `"mux-sem"`. */
export type SweepFamily<P = Params> = string | ((n: number, params: P) => Model | Promise<Model>);

/** An engine with options of its own, which take the place of the sweep's. */
export interface LabelledEngine extends RunOptions {
  readonly engine: EngineName;
  /** The name of its line in a chart. Default: the engine's. */
  readonly label?: string;
}

/** What to run. The options of `verify` apply to every run. */
export interface SweepOptions<P = Params> extends Omit<RunOptions, "engine"> {
  /** They are run from the smallest up. */
  readonly sizes: readonly number[];
  /** Default: `["auto"]`. */
  readonly engines?: readonly (EngineName | LabelledEngine)[];
  /** The family's second argument. A list of values means one run for each, in every combination. */
  readonly params?: { readonly [Name in keyof P]?: P[Name] | readonly P[Name][] };
  /**
   * How often to time each run. A row gives the median, the extremes and every sample. Without this and `warmup`, a
   * short run is warmed up and repeated until its median is steady, and a long one is done once. With `warmup`: 1.
   */
  readonly repetitions?: number;
  /** How often to do each run untimed first, so that the engine is compiled. `true` is once. With `repetitions`: 0. */
  readonly warmup?: number | boolean;
  /**
   * How many runs go at once; `true` is one a core. Default: 1, so that runs do not disturb each other's times.
   * With `queue`, how many are in the queue at once. Default: 64.
   */
  readonly parallel?: number | boolean;
  /** A JSON Lines file that each row is appended to as it finishes. Runs that it already holds are not done again. */
  readonly out?: string;
  /** The URL of a Redis server. The runs are then done by whichever `tmmc worker` processes serve it. */
  readonly queue?: string;
  /** Stops the sweep, whose promise is then rejected with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called whenever a run starts, moves on or ends. */
  readonly onProgress?: (progress: SweepProgress) => void;
  /** Called with each row as it is measured or read from `out`. */
  readonly onRow?: (row: Row) => void;
}

const { engine: engineName, ...SHARED_RULES } = RUN_RULES;

const engineEntry: is.Rule = (entry, what) => {
  if (!is.isRecord(entry)) return engineName(entry, what);
  is.checkFields(entry, { ...RUN_RULES, label: is.text } as Record<string, is.Rule>, "engine");
  engineName(entry.engine, `${what}.engine`);
};

const paramValue = is.rule(
  "a boolean, a number or a string",
  (value) => typeof value === "boolean" || typeof value === "string" || Number.isFinite(value),
);

const params: is.Rule = (given, what) => {
  is.record(given, what);
  for (const [name, value] of Object.entries(given as object)) {
    if (value !== undefined) (Array.isArray(value) ? is.listOf(paramValue) : paramValue)(value, `${what}.${name}`);
  }
};

const sizes = is.listOf(is.wholeFrom(0));

const RULES: Record<keyof SweepOptions, is.Rule> = {
  ...SHARED_RULES,
  ...SUPERVISION_RULES,
  sizes,
  engines: is.listOf(engineEntry),
  params,
  repetitions: is.wholeFrom(1),
  warmup: is.flagOr(is.wholeFrom(0)),
  parallel: is.flagOr(is.wholeFrom(1)),
  out: is.text,
  queue: (value, what) => {
    // Connection options or a URL object would show their password if they were quoted.
    if (typeof value !== "string") throw new InputError(`${what} must be a string, such as "redis://host:6379".`);
  },
  onRow: is.callback,
};

export function checkSweepOptions(options: unknown): SweepOptions {
  const given = is.checkFields(options as SweepOptions, RULES, "sweep");
  sizes(given.sizes, "The option sizes");
  return given;
}
