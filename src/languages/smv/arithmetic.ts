import { calculate as calculateInterval, calculateRoughly, type Interval, interval } from "../../model/interval";
import { term, type TypedExpr } from "./entities";
import type { Typing } from "./typing";

export type Arithmetic = "add" | "sub" | "mul" | "div" | "mod" | "min" | "max";

/** An integer operation, with bounds on its result. */
export function calculate(typing: Typing, op: Arithmetic, a: TypedExpr, b: TypedExpr, at: number): TypedExpr {
  const { graph, source } = typing;
  const { low: min, high: max } = bounds(op, a, b);
  if (!Number.isSafeInteger(min) || !Number.isSafeInteger(max)) {
    throw source.error(at, "this could exceed 2^53 - 1, the limit on integers");
  }
  if (min < -(2 ** 31) || max >= 2 ** 31) typing.beyond32Bits ??= at;
  const id = graph.apply(op, [a.id, b.id], op === "div" || op === "mod" ? source.place(at) : undefined);
  const value = graph.constantOf(id);
  return value === undefined ? term(id, "integer", min, max) : typing.constant(value);
}

export const magnitude = ({ min, max }: TypedExpr): number => Math.max(-min, max);

function bounds(op: Arithmetic, ...operands: TypedExpr[]): Interval {
  const [a, b] = operands.map(({ min, max }) => interval(min, max));
  return op === "div" && (b.low > 0 || b.high < 0) ? calculateInterval(op, a, b) : calculateRoughly(op, a, b);
}
