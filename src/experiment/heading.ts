// What a row says about its run before anything is measured, and when a saved row may stand for a run.
import { createHash } from "node:crypto";
import { guessedStops } from "../model/guesses";
import { propertiesOf } from "../model/properties";
import type { Model } from "../model/types";
import { VERSION } from "../support/version";
import type { Row } from "./row";
import type { RunFile } from "./run-file";
import type { PlannedRun } from "./sweep-plan";
import type { Timing } from "./timing";
import { warningsField } from "../run/warnings";
import { omit } from "../support/collections";

export type Heading = Pick<Row, "model" | "n" | "engine" | "label" | "params" | "options" | "modelHash">;

const AUTOMATIC = "auto";

export function headingOf({ instance, series }: PlannedRun, name: string, hash: string, timing: Timing): Heading {
  const { engine, label, options } = series.setup;
  const { repetitions, warmup } = timing.budget === undefined ? timing : { repetitions: AUTOMATIC, warmup: AUTOMATIC };
  const custom = typeof options.strategy === "function" && { strategy: "custom" };
  const recorded = { ...options, ...custom, repetitions, warmup };
  const { n, params } = instance;
  return { model: name, n, engine, label, params, options: recorded, modelHash: hash };
}

/** Two runs have the same key when one may stand for the other. The machine is no part of it; each row names its own. */
export function keyOf({ params, options, ...rest }: Heading): string {
  const sorted = (fields: object): unknown => Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1));
  const identity = JSON.stringify([VERSION, sorted(rest), sorted(params), sorted(options)]);
  return createHash("sha256").update(identity).digest("hex").slice(0, 32);
}

/** The saved row of each property, where there is one. */
export function savedRows(
  file: RunFile | undefined,
  heading: Heading,
  model: Model,
  properties: readonly string[],
): (Row | undefined)[] {
  // A function may close over anything, so nothing shows that it is still the one that a saved row was run with.
  if (!file || heading.options.strategy === "custom") return properties.map(() => undefined);
  const key = keyOf(heading);
  const find = (name: string): Row | undefined => file.find(key, name) ?? formerDefault(file, heading, name);
  // A row that does not tell of widening took guessed ranges on trust, which only a pass of `no errors` bears out.
  const mayRestOnGuess = guessedStops(model).length > 0 && find(propertiesOf(model).at(-1)!.name)?.verdict !== "pass";
  return properties.map(find).map((row) => (mayRestOnGuess && !row?.widening ? undefined : row));
}

/** Before rows had `warmups`, a sweep at its defaults timed each run once. The same sweep still takes those rows. */
function formerDefault(file: RunFile, heading: Heading, property: string): Row | undefined {
  if (heading.options.repetitions !== AUTOMATIC) return undefined;
  const row = file.find(keyOf({ ...heading, options: { ...heading.options, repetitions: 1, warmup: 0 } }), property);
  return row?.warmups === undefined ? row : undefined;
}

/** What the hash leaves out is taken from the model as it is now, for saved rows too. */
export function withNotes(row: Row, warnings: readonly string[], familyHash?: string): Row {
  const family = familyHash !== undefined && row.warmups !== undefined && { familyHash };
  return { ...omit(row, "warnings"), ...warningsField(warnings, [row]), ...family };
}
