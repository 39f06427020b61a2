import { term, type TypedExpr } from "./entities";
import type { Typing } from "./typing";

export type Arithmetic = "add" | "sub" | "mul" | "div" | "mod" | "min" | "max";

/** An integer operation, with bounds on its result. */
export function calculate(typing: Typing, op: Arithmetic, a: TypedExpr, b: TypedExpr, at: number): TypedExpr {
  const { graph, source } = typing;
  const [min, max] = bounds(op, a, b);
  if (!Number.isSafeInteger(min) || !Number.isSafeInteger(max)) {
    throw source.error(at, "this could exceed 2^53 - 1, the limit on integers");
  }
  if (min < -(2 ** 31) || max >= 2 ** 31) typing.beyond32Bits ??= at;
  const id = graph.apply(op, [a.id, b.id], op === "div" || op === "mod" ? source.place(at) : undefined);
  const value = graph.constantOf(id);
  return value === undefined ? term(id, "integer", min, max) : typing.constant(value);
}

export const magnitude = ({ min, max }: TypedExpr): number => Math.max(-min, max);

function bounds(op: Arithmetic, a: TypedExpr, b: TypedExpr): [number, number] {
  const corners = (f: (x: number, y: number) => number): [number, number] => {
    const values = [f(a.min, b.min), f(a.min, b.max), f(a.max, b.min), f(a.max, b.max)];
    return [Math.min(...values), Math.max(...values)];
  };
  switch (op) {
    case "add":
      return [a.min + b.min, a.max + b.max];
    case "sub":
      return [a.min - b.max, a.max - b.min];
    case "mul":
      return corners((x, y) => x * y);
    case "div":
      if (b.min > 0 || b.max < 0) return corners((x, y) => Math.trunc(x / y));
      return [a.min >= 0 && b.min >= 0 ? 0 : -magnitude(a), magnitude(a)];
    case "mod": {
      const largest = Math.max(0, magnitude(b) - 1);
      return [Math.min(0, Math.max(a.min, -largest)), Math.max(0, Math.min(a.max, largest))];
    }
    default:
      return corners(Math[op]);
  }
}
