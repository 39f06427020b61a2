import type { SystemBuilder } from "../languages/builder/builder-types";
import { system } from "../languages/builder/system";
import { InputError } from "../support/errors";
import { didYouMean } from "../support/suggest";
import { checkSize } from "../model/size";
import type { Model } from "../model/types";

export interface FamilyOptions {
  /** Build the variant with the family's classic mistake, whose name ends in `-faulty`. Default: false. */
  readonly faulty?: boolean;
}

/** Builds a system for a number of processes, from 2 up. */
export type Family<Options = FamilyOptions> = (n: number, options?: Options) => Model;

/** A family's options other than `faulty`, each with its kind. */
export type OptionKinds = Readonly<Record<string, "flag" | "count">>;

/** The family of the systems that `define` describes. */
export function systems<Options extends FamilyOptions = FamilyOptions>(
  name: string,
  define: (s: SystemBuilder, n: number, options: Options) => void,
  kinds: OptionKinds = {},
): Family<Options> {
  const family = (n: number, options = {} as Options): Model =>
    system(modelName(name, n, options, kinds), (s) => define(s, n, options));
  return Object.defineProperty(family, "name", { value: name.replace(/-./g, (joint) => joint[1].toUpperCase()) });
}

/** Has no prototype, so that any name is safe to try. */
export function byName(all: Record<string, Family>): Readonly<Record<string, Family>> {
  return Object.freeze(Object.setPrototypeOf(all, null));
}

/** Checks a family's arguments, and gives its model's name. */
export function modelName(family: string, n: number, options: FamilyOptions, kinds: OptionKinds): string {
  if (!Number.isSafeInteger(n) || n < 2) throw new InputError(`${family} needs 2 or more processes, but got ${n}.`);
  checkSize("processes", n);
  const known = ["faulty", ...Object.keys(kinds)];
  if (typeof options === "boolean") throw new InputError(`${family} takes its options as { faulty: ${options} }.`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new InputError(`${family} has no option "${unknown}".${didYouMean(unknown, known)}`);
  for (const [key, value] of Object.entries(options)) {
    const isCount = kinds[key] === "count";
    if (value === undefined || (isCount ? Number.isSafeInteger(value) && value > 0 : typeof value === "boolean"))
      continue;
    const wanted = isCount ? "a whole number of 1 or more" : "true or false";
    throw new InputError(`${family}: ${key} must be ${wanted}, but is ${JSON.stringify(value)}.`);
  }
  return options.faulty ? `${family}-faulty` : family;
}
