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
  const exponent = String(digits.length - 1 + Number(carry));
  return `≈ ${mantissa} × 10${exponent.replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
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

/** `p0, p2 … p99`: only names whose numbers follow one another are joined. */
export function listNames(names: readonly string[], most = 12): string {
  const successor = (name: string): string => name.replace(/\d+(?=\D*$)/, (digits) => String(Number(digits) + 1));
  const runs: string[][] = [];
  for (const [at, name] of names.entries()) {
    if (at > 0 && name === successor(names[at - 1])) runs[runs.length - 1].push(name);
    else runs.push([name]);
  }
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

/** Splits a list wherever the key changes. */
export function runsOf<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  let run = 0;
  const numbered = items.map((item, i) => ({ item, run: i > 0 && keyOf(item) !== keyOf(items[i - 1]) ? ++run : run }));
  return groupBy(numbered, (entry) => String(entry.run)).map((group) => group.map((entry) => entry.item));
}

/** `x = true, p1.l = 2, p2.l … p1000.l = 0`. */
export function describeValues(entries: readonly (readonly [string, Value])[], most = STATE_ITEMS): string {
  const single = ([name, value]: readonly [string, Value]): string => `${name} = ${value}`;
  if (entries.length <= STATE_IN_FULL) return listSome(entries.map(single), most);
  const items = groupBy(entries, ([name]) => namePattern(name))
    .flatMap((group) => runsOf(group, ([, value]) => value))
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
