// Checks on options, which come from untyped callers too. They are on the path of every run, so no schema library.
import { inspect } from "node:util";
import { InputError } from "./errors";
import { didYouMean } from "./suggest";

/** Throws an InputError about `what` unless the value is acceptable. */
export type Rule = (value: unknown, what: string) => void;

/** A value as a message quotes it. */
export function show(value: unknown): string {
  const brief = { depth: 1, breakLength: Infinity, maxArrayLength: 5 };
  const shown = hidePasswords(typeof value === "string" ? JSON.stringify(value) : inspect(value, brief));
  return shown.length > 200 ? `${shown.slice(0, 200)}…` : shown;
}

/** For messages that quote their input, since a queue's URL may be given in the wrong place. */
export function hidePasswords(message: string): string {
  return message.replace(/(rediss?:\/\/)\S*@/gi, "$1…@").replace(/([?&]password=)[^\s&"']*/g, "$1…");
}

export function rule(expected: string, accepts: (value: unknown) => boolean): Rule {
  return (value, what) => {
    if (!accepts(value)) throw new InputError(`${what} must be ${expected}, not ${show(value)}.`);
  };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isRecord(value) && typeof value.then === "function";
}

export const flag = rule("true or false", (value) => typeof value === "boolean");
export const text = rule("a string that is not empty", (value) => typeof value === "string" && value !== "");
export const callback = rule("a function", (value) => typeof value === "function");
export const record = rule("an object", isRecord);

export function positive(unit: string): Rule {
  return rule(`a positive number of ${unit}`, (value) => typeof value === "number" && value > 0);
}

export function wholeFrom(least: number): Rule {
  return rule(`a whole number from ${least} up`, (value) => Number.isSafeInteger(value) && Number(value) >= least);
}

export function between(least: number, most: number): Rule {
  return rule(
    `a number from ${least} to ${most}`,
    (value) => typeof value === "number" && value >= least && value <= most,
  );
}

/** For a few literal values, which the message lists. */
export function among(choices: readonly unknown[]): Rule {
  return rule(`one of ${choices.map(show).join(", ")}`, (value) => choices.includes(value));
}

export function oneOrMore(item: Rule): Rule {
  return (value, what) => (Array.isArray(value) ? listOf(item) : item)(value, what);
}

export function flagOr(other: Rule): Rule {
  return (value, what) => (typeof value === "boolean" ? undefined : other(value, what));
}

export function listOf(item: Rule, { mayBeEmpty = false } = {}): Rule {
  const list = rule(
    mayBeEmpty ? "an array" : "an array that is not empty",
    (value) => Array.isArray(value) && (mayBeEmpty || value.length > 0),
  );
  return (value, what) => {
    list(value, what);
    for (const [index, element] of (value as unknown[]).entries()) item(element, `${what}[${index}]`);
  };
}

export function oneOf(kind: string, names: readonly string[]): Rule {
  return (value, what) => {
    text(value, what);
    if (!names.includes(value as string)) throw unknownName(kind, value as string, names);
  };
}

export function unknownName(kind: string, name: string, known: readonly string[]): InputError {
  const listed = known.slice(0, 30).join(", ") + (known.length > 30 ? ", …" : "");
  const choices = known.length > 0 ? ` Choose from: ${listed}.` : " There are none.";
  return new InputError(`Unknown ${kind} ${show(name)}.${didYouMean(name, known) || choices}`);
}

export function indexNamed(kind: string, name: string, items: readonly { readonly name: string }[]): number {
  const names = items.map((item) => item.name);
  if (!names.includes(name)) throw unknownName(kind, name, names);
  return names.indexOf(name);
}

/** Checks every field of `options`, and returns those that are not undefined. */
export function checkFields<T extends object>(options: T, rules: Record<keyof T, Rule>, caller: string): T {
  record(options, `The options of ${caller}`);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(rules, name)) throw unknownName(`${caller} option`, name, Object.keys(rules));
    rules[name as keyof T](value, `The option ${name}`);
  }
  return Object.fromEntries(given) as T;
}
