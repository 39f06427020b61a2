import { append } from "../support/collections";
import { printable } from "../support/printable";
import type { State, Value } from "../model/types";

const EXACT_DIGITS = 21;
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const STATE_IN_FULL = 12;
const STATE_ITEMS = 40;

/** Exact with separators while that can be read, then three digits and a power of ten. */
export function formatCount(count: string | number): string {
  const digits = String(count);
  if (digits.length <= EXACT_DIGITS) return digits.replace(/\B(?=(\d{3})+$)/g, ",");
  const [mantissa, carry] = Number(`${digits[0]}.${digits.slice(1, 16)}`)
    .toExponential(2)
    .split("e");
  return `≈ ${mantissa} × ${powerOfTen(digits.length - 1 + Number(carry))}`;
}

export function powerOfTen(exponent: number): string {
  return `10${String(exponent).replace(/./g, (digit) => SUPERSCRIPTS[Number(digit)] ?? "⁻")}`;
}

/** Always in seconds, so that a column of times compares at a glance. */
export function formatSeconds(seconds: number): string {
  return seconds > 0 && seconds < 0.001 ? seconds.toFixed(4) : seconds.toFixed(3);
}

export function plural(count: string | number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${String(count) === "1" ? one : many}`;
}

export function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

export function escapeMarkup(text: string): string {
  return printable(text).replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;").replace(/"/g, "&quot;");
}

export function listSome<T>(items: readonly T[], most: number, textOf: (item: T) => string = String): string {
  const shown = items.slice(0, most).map((item) => textOf(item));
  return shown.join(", ") + (items.length > most ? ` and ${formatCount(items.length - most)} more` : "");
}

/** `p1, p2` or, for more than three, `p1 … p100`. */
export function nameRange(names: readonly string[]): string {
  return names.length <= 3 ? names.join(", ") : `${names[0]} … ${names[names.length - 1]}`;
}

/** `p1 … p100 (100)`. */
export function countedRange(names: readonly string[]): string {
  return nameRange(names) + (names.length > 3 ? ` (${formatCount(names.length)})` : "");
}

/** `p0, p2 … p99`: only names whose numbers follow one another are joined. */
export function listNames(names: readonly string[], most = 12): string {
  const successor = (name: string): string => name.replace(/\d+(?=\D*$)/, (digits) => String(Number(digits) + 1));
  const runs = runsOf(names, (last, name) => name === successor(last));
  const rest = runs.slice(most).flat().length;
  return runs.slice(0, most).map(nameRange).join(", ") + (rest > 0 ? ` and ${formatCount(rest)} more` : "");
}

/** What is left of a name without its numbers, which `p1.l` and `p2.l` share. */
export function namePattern(name: string): string {
  return name.replace(/\d+/g, "#");
}

/** In order of first appearance. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return [...groups.values()];
}

/** Splits a list wherever an item does not continue the one before. */
export function runsOf<T>(items: readonly T[], continues: (last: T, item: T) => boolean): T[][] {
  const runs: T[][] = [];
  for (const [at, item] of items.entries())
    if (at > 0 && continues(items[at - 1], item)) runs.at(-1)!.push(item);
    else runs.push([item]);
  return runs;
}

/** `x = true, p1.l = 2, p2.l … p1000.l = 0`. */
export function describeValues(entries: readonly (readonly [string, Value])[], most = STATE_ITEMS): string {
  const single = ([name, value]: readonly [string, Value]): string => `${name} = ${value}`;
  if (entries.length <= STATE_IN_FULL) return listSome(entries.map(single), most);
  const items = groupBy(entries, ([name]) => namePattern(name))
    .flatMap((group) => runsOf(group, ([, last], [, value]) => last === value))
    .flatMap((run) => (run.length <= 3 ? run.map(single) : single([nameRange(run.map(([name]) => name)), run[0][1]])));
  return listSome(items, most);
}

export function describeState(state: State, most?: number): string {
  return describeValues(Object.entries(state), most);
}

/** `modulus=4`, sorted by name. */
export function describeParams(params: Readonly<Record<string, unknown>> = {}): string[] {
  return Object.entries(params)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, value]) => `${name}=${typeof value === "object" ? JSON.stringify(value) : String(value)}`);
}

export function distinct<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** The parts that apply, in one list: a part may be a list itself, or a condition that did not hold. */
export function present<T>(...parts: (T | readonly T[] | false | undefined | 0 | "")[]): T[] {
  return parts.flat().filter(Boolean) as T[];
}

export function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

export function defined(fields: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

export function afterSteps(count: number): string {
  return count === 0 ? "in an initial state" : `after ${plural(count, "step")}`;
}
