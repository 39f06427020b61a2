import type { ArithmeticOperator } from "../../model/arithmetic";
import { calculateRoughly, interval } from "../../model/interval";
import type { Domain, Value } from "../../model/types";

export type Kind = "bool" | "int" | "enum";

/** What is known of an expression's values without looking at a state. */
export interface Shape {
  readonly kind: Kind;
  /** Bounds on the integers among them. */
  readonly min: number;
  readonly max: number;
  /** The symbols among them. */
  readonly symbols: ReadonlySet<string>;
}

const NO_SYMBOLS: ReadonlySet<string> = new Set();
export const BOOLEAN: Shape = { kind: "bool", min: Infinity, max: -Infinity, symbols: NO_SYMBOLS };
export const ANY_INTEGER = integers(-Infinity, Infinity);

export function integers(min: number, max: number): Shape {
  // Beyond the safe integers rounding could make a bound too tight.
  const bound = (value: number, unknown: number): number => (Number.isSafeInteger(value) ? value : unknown);
  return { kind: "int", min: bound(min, -Infinity), max: bound(max, Infinity), symbols: NO_SYMBOLS };
}

export function shapeOfValue(value: Value): Shape {
  if (typeof value === "boolean") return BOOLEAN;
  return typeof value === "number" ? integers(value, value) : { ...BOOLEAN, kind: "enum", symbols: new Set([value]) };
}

export function shapeOfDomain(domain: Domain): Shape {
  if (domain.kind === "bool") return BOOLEAN;
  return domain.kind === "int" ? integers(domain.min, domain.max) : union(domain.values.map(shapeOfValue));
}

/** The shape of a value that has one of the shapes, which are all boolean or none. */
export function union(shapes: readonly Shape[]): Shape {
  if (shapes.every((shape) => shape === shapes[0])) return shapes[0];
  let [min, max] = [Infinity, -Infinity];
  const symbols = new Set<string>();
  for (const shape of new Set(shapes)) {
    min = Math.min(min, shape.min);
    max = Math.max(max, shape.max);
    for (const symbol of shape.symbols) symbols.add(symbol);
  }
  return symbols.size > 0 ? { kind: "enum", min, max, symbols } : integers(min, max);
}

/** Whether comparing the two makes sense. Integers always do, since their ranges often depend on a parameter. */
export function areComparable(a: Shape, b: Shape): boolean {
  if (a.kind === "bool" || b.kind === "bool") return a.kind === b.kind;
  if (a.min <= a.max && b.min <= b.max) return true;
  const [fewer, more] = a.symbols.size < b.symbols.size ? [a, b] : [b, a];
  for (const symbol of fewer.symbols) if (more.symbols.has(symbol)) return true;
  return false;
}

/** Which elements an index may select, and so a model's hash, depends on these bounds being no tighter. */
export function shapeOfArithmetic(op: ArithmeticOperator, a: Shape, b: Shape): Shape {
  const { low, high } = calculateRoughly(op, interval(a.min, a.max), interval(b.min, b.max));
  if (op === "mul" && [a.min, a.max].some((end) => Number.isNaN(end * b.min) || Number.isNaN(end * b.max)))
    return ANY_INTEGER;
  const most = Math.max(-low, high);
  return op === "mod" ? integers(a.min < 0 ? -most : 0, a.max > 0 ? most : 0) : integers(low, high);
}
