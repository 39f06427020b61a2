// The values that a declared type stands for.
import type { Domain, Value } from "../../model/types";
import { remembered } from "../../support/remembered";
import type { Scope, TypedExpr } from "./entities";
import type { Evaluator } from "./evaluator";
import type { Source } from "./source";
import type { Expr, Type } from "./syntax";

const BOOLEAN: Domain = { kind: "bool" };

/** Only a range can differ from instance to instance. */
const enumerations = new WeakMap<Type, Domain>();

type Scalar = Exclude<Type, { kind: "array" | "instance" }>;

export function domainOf(evaluator: Evaluator, type: Scalar, scope: Scope): Domain {
  const { source } = evaluator;
  if (type.kind === "boolean") return BOOLEAN;
  if (type.kind === "unsupported")
    throw source.error(type.at, `${type.what} are not supported; use a range such as 0..255`);
  if (type.kind === "range") {
    const { min, max } = boundsOf(evaluator, type.bounds, scope);
    return { kind: "int", min, max };
  }
  return remembered(enumerations, type, () => enumeration(source, type.values, type.at));
}

export function boundsOf(evaluator: Evaluator, expr: Expr, scope: Scope): TypedExpr {
  if (expr.op !== ".." && expr.op !== "unsupported")
    throw evaluator.source.error(expr.at, "expected a type, such as boolean, 0..7, {idle, busy} or a module");
  return evaluator.valueOrSet(evaluator.evaluate(expr, scope), expr.at, "a range");
}

function enumeration(source: Source, values: readonly Value[], at: number): Domain {
  const seen = new Set<string | number>();
  for (const value of values) {
    if (typeof value === "boolean")
      throw source.error(at, "TRUE and FALSE cannot be in an enumeration; use the type boolean");
    if (seen.has(value)) throw source.error(at, `${value} is in this enumeration twice`);
    seen.add(value);
  }
  const [min] = values;
  const isRange = typeof min === "number" && values.every((value, k) => value === min + k);
  return isRange ? { kind: "int", min, max: min + values.length - 1 } : { kind: "enum", values: [...seen] };
}

export function symbolsOf(type: Type): readonly Value[] {
  while (type.kind === "array") type = type.element;
  return type.kind === "enum" ? type.values : [];
}
