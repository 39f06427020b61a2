// What crosses the queue. Anyone who can write to Redis can add a job, so both ends check what they receive.
import { InputError } from "../../support/errors";
import { validateModel } from "../../model/validate";
import type { Measurement, Trial } from "../measure";
import { RUN_RULES } from "../../run/options";
import type { PlainError } from "../../run/protocol";
import * as is from "../../support/rules";

const FORMAT = "tmmc-job";
const FORMAT_VERSION = 1;

export interface JobData extends Trial {
  readonly format: typeof FORMAT;
  readonly version: typeof FORMAT_VERSION;
}

export type Outcome =
  | { readonly kind: "measured"; readonly measurements: Measurement[] }
  | { readonly kind: "error"; readonly error: PlainError }
  | { readonly kind: "withdrawn" };

export function packTrial(trial: Trial): JobData {
  return { format: FORMAT, version: FORMAT_VERSION, ...trial };
}

export function unpackTrial(data: unknown): Trial {
  if (!is.isRecord(data) || data.format !== FORMAT) throw new InputError("The job is not a tmmc run.");
  if (data.version !== FORMAT_VERSION) {
    throw new InputError(`The job has version ${is.show(data.version)}, and this tmmc reads ${FORMAT_VERSION}.`);
  }
  const { options, repetitions, warmup, budget, buildSeconds } = data as unknown as JobData;
  is.wholeFrom(1)(repetitions, "The job's repetitions");
  is.wholeFrom(0)(warmup, "The job's warmup");
  if (budget !== undefined) is.between(0, 60)(budget, "The job's budget");
  if (buildSeconds !== undefined) is.between(0, Infinity)(buildSeconds, "The job's buildSeconds");
  const model = validateModel(data.model);
  return { model, options: is.checkFields(options, RUN_RULES, "job"), repetitions, warmup, budget, buildSeconds };
}

/** Whether a worker's measurements are for exactly these properties, and have what a row needs. */
export function answers(measurements: unknown, properties: readonly string[]): boolean {
  if (!Array.isArray(measurements) || measurements.length !== properties.length) return false;
  return measurements.every(
    (fields, index) =>
      is.isRecord(fields) &&
      fields.property === properties[index] &&
      ["pass", "fail", "unknown", "limit"].includes(fields.verdict as string) &&
      [fields.seconds, fields.peakNodes].every(Number.isFinite) &&
      Array.isArray(fields.samples),
  );
}
