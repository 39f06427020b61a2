import { InputError } from "../support/errors";
import { didYouMean } from "../support/suggest";
import { checkSize } from "../model/size";
import type { Model } from "../model/types";

export interface FamilyOptions {
  /** Build the variant with the family's classic mistake, whose name ends in `-faulty`. Default: false. */
  readonly faulty?: boolean;
}

/** Builds a system for a number of processes, from 2 up. */
export type Family = (n: number, options?: FamilyOptions) => Model;

/** Checks a family's arguments, and gives its model's name. `parameters` are its options other than `faulty`. */
export function modelName(family: string, n: number, options: FamilyOptions, parameters: string[] = []): string {
  if (!Number.isSafeInteger(n) || n < 2) throw new InputError(`${family} needs 2 or more processes, but got ${n}.`);
  checkSize("processes", n);
  const known = ["faulty", ...parameters];
  if (typeof options === "boolean") throw new InputError(`${family} takes its options as { faulty: ${options} }.`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new InputError(`${family} has no option "${unknown}".${didYouMean(unknown, known)}`);
  if (options.faulty !== undefined && typeof options.faulty !== "boolean") {
    throw new InputError(`${family}: faulty must be true or false, but is ${JSON.stringify(options.faulty)}.`);
  }
  return options.faulty ? `${family}-faulty` : family;
}
