// Interval arithmetic on integers. An end may be infinite, and one beyond 2⁵³ is rounded outwards.
import type { ArithmeticOperator } from "./arithmetic";

/** Empty when `low` exceeds `high`. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** A model's operators, whose `div` rounds towards zero, and the division that rounds down. */
export type IntervalOperator = ArithmeticOperator | "floor";

/** Adding zero turns -0 into 0. */
export const interval = (low: number, high: number): Interval => ({ low: low + 0, high: high + 0 });
export const NO_INTEGERS = interval(Infinity, -Infinity);

export const hasIntegers = ({ low, high }: Interval): boolean => low <= high;
export const magnitude = ({ low, high }: Interval): number => Math.max(-low, high);
export const hull = (a: Interval, b: Interval): Interval => interval(Math.min(a.low, b.low), Math.max(a.high, b.high));

export function meet(a: Interval, b: Interval): Interval {
  const both = interval(Math.max(a.low, b.low), Math.min(a.high, b.high));
  return hasIntegers(both) ? both : NO_INTEGERS;
}

/** The least interval that holds all its other integers. */
export function without(a: Interval, value: unknown): Interval {
  return meet(a, interval(a.low + Number(a.low === value), a.high - Number(a.high === value)));
}

/** Divisors that are zero give nothing. */
export function calculate(op: IntervalOperator, a: Interval, b: Interval): Interval {
  switch (op) {
    case "add":
      return outwards(a.low + b.low, a.high + b.high);
    case "sub":
      return outwards(a.low - b.high, a.high - b.low);
    case "mod":
      return a.low >= 0 && a.high < b.low ? interval(a.low, a.high) : calculateRoughly(op, a, b);
    case "div":
    case "floor":
      return hull(corners(op, a, meet(b, interval(1, Infinity))), corners(op, a, meet(b, interval(-Infinity, -1))));
    default:
      return corners(op, a, b);
  }
}

/** Wider for `div` and `mod`. The expressions of released models, and so their hashes, were built on these bounds. */
export function calculateRoughly(op: ArithmeticOperator, a: Interval, b: Interval): Interval {
  if (op === "div") return interval(a.low >= 0 && b.low >= 0 ? 0 : -magnitude(a), magnitude(a));
  if (op !== "mod") return calculate(op, a, b);
  const most = Math.max(magnitude(b), 1) - 1;
  return interval(Math.max(-most, Math.min(a.low, 0)), Math.min(most, Math.max(a.high, 0)));
}

const MONOTONIC = {
  mul: (x: number, y: number) => x * y,
  div: (x: number, y: number) => Math.trunc(x / y),
  // A small negative number over an unbounded one rounds down to -1, not to 0.
  floor: (x: number, y: number) => (x * y < 0 && Math.abs(y) === Infinity ? -1 : Math.floor(x / y)),
  min: Math.min,
  max: Math.max,
};

function corners(op: keyof typeof MONOTONIC, a: Interval, b: Interval): Interval {
  if (!hasIntegers(a) || !hasIntegers(b)) return NO_INTEGERS;
  // 0 × ∞ and ∞ / ∞ are NaN, and the other corners cover them.
  const values = [a.low, a.high].flatMap((x) => [b.low, b.high].map((y) => MONOTONIC[op](x, y) || 0));
  return outwards(Math.min(...values), Math.max(...values));
}

function outwards(low: number, high: number): Interval {
  const slack = (end: number): number =>
    Number.isSafeInteger(end) || !Number.isFinite(end) ? 0 : Math.abs(end) / 2 ** 50;
  return interval(low - slack(low), high + slack(high));
}
