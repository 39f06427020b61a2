// Sets of values, as an interval of integers and a list of all else, and what each operation does to them.
import * as intervals from "../../model/interval";
import { hasIntegers, type Interval, magnitude } from "../../model/interval";
import type { Cell } from "../heap";
import { ARITHMETIC, armsOf, type Arithmetic, type Known, type Operation, type Term } from "../terms";

export interface Range extends Interval {
  readonly atoms: readonly Known[];
}

const rangeWith = ({ low, high }: Interval, atoms: Range["atoms"] = []): Range => ({ low, high, atoms });
export const between = (low: number, high: number): Range => rangeWith(intervals.interval(low, high));
export const EMPTY = between(Infinity, -Infinity);
const [NO, YES, MAYBE] = [[false], [true], [false, true]].map((atoms): Range => ({ ...EMPTY, atoms }));
export const BOOLEANS = MAYBE;
const INT32 = between(-(2 ** 31), 2 ** 31 - 1);

export const isEmpty = (range: Range): boolean => !hasIntegers(range) && range.atoms.length === 0;
export const sizeOf = (range: Range): number => Math.max(0, range.high - range.low + 1) + range.atoms.length;
export const firstOf = (range: Range): Known => (range.atoms.length > 0 ? range.atoms[0] : range.low);
export const mayBe = (range: Range, truth: boolean): boolean => range.atoms.includes(truth);

export function only(value: Known): Range {
  if (typeof value === "boolean") return value ? YES : NO;
  return Number.isSafeInteger(value) ? between(value as number, value as number) : { ...EMPTY, atoms: [value] };
}

export function includes(whole: Range, part: Range): boolean {
  const hasAll = !hasIntegers(part) || (whole.low <= part.low && part.high <= whole.high);
  return hasAll && part.atoms.every((atom) => whole.atoms.includes(atom));
}

/** `a` itself if it includes `b`. */
export function union(a: Range, b: Range): Range {
  if (a === b || includes(a, b)) return a;
  const atoms = [...a.atoms, ...b.atoms.filter((atom) => !a.atoms.includes(atom))];
  return rangeWith(intervals.hull(a, b), atoms);
}

/** Keeps the integers from `low` to `high`, and all that is no integer. */
export function clip(range: Range, low: number, high: number): Range {
  return rangeWith(intervals.meet(range, { low, high }), range.atoms);
}

function intersection(a: Range, b: Range): Range {
  return { ...clip(a, b.low, b.high), atoms: a.atoms.filter((atom) => b.atoms.includes(atom)) };
}

function without(range: Range, value: Known): Range {
  return { ...intervals.without(range, value), atoms: range.atoms.filter((atom) => atom !== value) };
}

const truth = (mayHold: boolean, mayFail: boolean): Range => (mayHold ? (mayFail ? MAYBE : YES) : NO);

/** Every operation but `select`. */
export function rangeOfOperation(op: Operation, operands: readonly Range[]): Range {
  const [a, b] = operands;
  const may = (value: boolean): number => operands.filter((operand) => mayBe(operand, value)).length;
  switch (op) {
    case "not":
      return truth(mayBe(a, false), mayBe(a, true));
    case "and":
      return truth(may(true) === operands.length, may(false) > 0);
    case "or":
      return truth(may(true) > 0, may(false) === operands.length);
    case "count":
      return between(Math.min(may(true), operands.length - may(false)), may(true));
    case "eq":
      return truth(!isEmpty(intersection(a, b)), sizeOf(a) !== 1 || sizeOf(b) !== 1);
    case "lt":
      return truth(a.low < b.high, a.high >= b.low);
    case "le":
      return truth(a.low <= b.high, a.high > b.low);
    case "integer":
      return hasIntegers(a) ? between(a.low, a.high) : between(0, 0);
    default:
      return hasIntegers(a) && hasIntegers(b) ? calculate(op as Arithmetic, a, b) : EMPTY;
  }
}

function calculate(op: Arithmetic, a: Range, b: Range): Range {
  if (a.low === a.high && b.low === b.high && Number.isSafeInteger(ARITHMETIC[op](a.low, b.low))) {
    return only(ARITHMETIC[op](a.low, b.low));
  }
  if (op === "pow") {
    const most = Math.max(magnitude(a), 1) ** Math.min(Math.max(b.high, 0), 2000);
    return between(a.low > 0 ? 1 : a.low === 0 ? 0 : -most, most);
  }
  return isBitwise(op) ? bitwise(op, a, b) : rangeWith(intervals.calculate(op === "trunc" ? "div" : op, a, b));
}

const isBitwise = (op: Arithmetic): op is "&" | "|" | "^" | "<<" | ">>" | ">>>" => /^\W/.test(op);

function bitwise(op: Arithmetic, a: Range, b: Range): Range {
  const fits = (range: Range): boolean => range.low >= INT32.low && range.high <= INT32.high;
  const [x, y] = [a, b].map((range) => (fits(range) ? between(range.low, range.high) : INT32));
  if (op === "<<" || op === ">>" || op === ">>>") {
    const scale = y.low >= 0 && y.high < 32 ? between(2 ** y.low, 2 ** y.high) : between(1, 2 ** 31);
    if (op === "<<") return fits(calculate("mul", x, scale)) ? calculate("mul", x, scale) : INT32;
    return calculate("floor", op === ">>>" && x.low < 0 ? between(0, 2 ** 32 - 1) : x, scale);
  }
  const natural = [x, y].filter(({ low }) => low >= 0);
  if (op === "&" && natural.length > 0) return between(0, Math.min(...natural.map(({ high }) => high)));
  const span = 2 ** (32 - Math.clz32(Math.max(x.high, y.high, -x.low - 1, -y.low - 1)));
  return between(natural.length === 2 ? 0 : -span, span - 1);
}

/** What cells may hold at some point. */
export interface Ranges {
  get(cell: Cell): Range;
  narrow(cell: Cell, range: Range): void;
}

export function rangeOf(term: Term, ranges: Pick<Ranges, "get">): Range {
  if (term.op === "const") return only(term.value);
  if (term.op === "cell") return ranges.get(term.cell);
  const of = (arg: Term): Range => rangeOf(arg, ranges);
  if (term.op !== "select") return rangeOfOperation(term.op, term.args.map(of));
  let range = EMPTY;
  for (const [when, value] of armsOf(term.args)) {
    const condition = rangeOf(when, ranges);
    if (mayBe(condition, true)) range = union(range, rangeOf(value, ranges));
    if (!mayBe(condition, false)) break;
  }
  return range;
}

/** Narrows the ranges to where the condition is as given. */
export function assume(condition: Term, holds: boolean, ranges: Ranges): void {
  if (!("args" in condition)) return confine(condition, only(holds), ranges);
  const { op, args } = condition;
  if (op === "not") return assume(args[0], !holds, ranges);
  if (op === "and" || op === "or") {
    const open = holds === (op === "and") ? args : args.filter((arg) => mayBe(rangeOf(arg, ranges), holds));
    if (open === args || open.length === 1) for (const arg of open) assume(arg, holds, ranges);
  } else if (op === "eq") {
    for (const [one, other] of [args, args.toReversed()]) {
      const range = rangeOf(other, ranges);
      if (holds) confine(one, range, ranges);
      else if (sizeOf(range) === 1) confine(one, without(rangeOf(one, ranges), firstOf(range)), ranges);
    }
  } else if (op === "lt" || op === "le") {
    const [small, large] = holds ? args : args.toReversed();
    const gap = Number(holds === (op === "lt"));
    confine(small, between(-Infinity, rangeOf(large, ranges).high - gap), ranges);
    confine(large, between(rangeOf(small, ranges).low + gap, Infinity), ranges);
  }
}

function confine(term: Term, range: Range, ranges: Ranges): void {
  if (term.op === "cell") ranges.narrow(term.cell, intersection(ranges.get(term.cell), range));
  else if (term.op === "integer")
    confine(term.args[0], { ...range, atoms: rangeOf(term.args[0], ranges).atoms }, ranges);
  else if ((term.op === "add" || term.op === "sub") && hasIntegers(range)) {
    const [a, b] = term.args;
    confine(a, rangeOfOperation(term.op === "add" ? "sub" : "add", [range, rangeOf(b, ranges)]), ranges);
    const operands = [range, rangeOf(a, ranges)];
    confine(b, rangeOfOperation("sub", term.op === "add" ? operands : operands.reverse()), ranges);
  }
}
