import type { Operator } from "./types";

/** A number when it is a safe integer, and a bigint only beyond, so that `===` compares any two. */
export type Integer = number | bigint;

export const ARITHMETIC = ["add", "sub", "mul", "div", "mod", "min", "max"] as const;
export type ArithmeticOperator = (typeof ARITHMETIC)[number];

export function isArithmetic(op: Operator): op is ArithmeticOperator {
  return (ARITHMETIC as readonly Operator[]).includes(op);
}

/** The exact result, or undefined for a zero divisor. */
export function calculate(op: ArithmeticOperator, a: Integer, b: Integer): Integer | undefined {
  if (op === "min") return a < b ? a : b;
  if (op === "max") return a > b ? a : b;
  if ((op === "div" || op === "mod") && b === 0) return undefined;
  // Adding zero turns -0 into 0.
  const small = typeof a === "number" && typeof b === "number" ? EXACT[op](a, b) + 0 : NaN;
  if (Number.isSafeInteger(small)) return small;
  const large = (EXACT[op] as unknown as (a: bigint, b: bigint) => bigint)(BigInt(a), BigInt(b));
  return Number.isSafeInteger(Number(large)) ? Number(large) : large;
}

/** Each is as right for two bigints as for two numbers. */
const EXACT: Record<Exclude<ArithmeticOperator, "min" | "max">, (a: number, b: number) => number> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => (a - (a % b)) / b,
  mod: (a, b) => a % b,
};
