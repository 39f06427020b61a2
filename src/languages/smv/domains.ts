import type { Domain, Value } from "../../model/types";
import type { Scope } from "./entities";
import type { Evaluator } from "./evaluator";
import type { Source } from "./source";
import type { Expr, Type } from "./syntax";

/** The values that a declared type stands for. */
export class Domains {
  private readonly source: Source;
  /** Only a range can differ from instance to instance. */
  private readonly known = new Map<Type, Domain>();

  constructor(private readonly evaluator: Evaluator) {
    this.source = evaluator.typing.source;
  }

  of(type: Exclude<Type, { kind: "array" | "instance" }>, scope: Scope): Domain {
    if (type.kind === "unsupported") {
      throw this.source.error(type.at, `${type.what} are not supported; use a range such as 0..255`);
    }
    if (type.kind === "range") return { kind: "int", ...this.bounds(type.bounds, scope) };
    if (!this.known.has(type)) {
      this.known.set(type, type.kind === "enum" ? this.enumeration(type.values, type.at) : { kind: "bool" });
    }
    return this.known.get(type)!;
  }

  bounds(expr: Expr, scope: Scope): { min: number; max: number } {
    if (expr.op !== ".." && expr.op !== "unsupported") {
      throw this.source.error(expr.at, "expected a type, such as boolean, 0..7, {idle, busy} or a module");
    }
    const { min, max } = this.evaluator.typing.valueOrSet(this.evaluator.evaluate(expr, scope), expr.at, "a range");
    return { min, max };
  }

  private enumeration(values: readonly Value[], at: number): Domain {
    const seen = new Set<string | number>();
    for (const value of values) {
      if (typeof value === "boolean") {
        throw this.source.error(at, "TRUE and FALSE cannot be in an enumeration; use the type boolean");
      }
      if (seen.has(value)) throw this.source.error(at, `${value} is in this enumeration twice`);
      seen.add(value);
    }
    const [min] = values;
    const isRange = typeof min === "number" && values.every((value, k) => value === min + k);
    return isRange ? { kind: "int", min, max: min + values.length - 1 } : { kind: "enum", values: [...seen] };
  }
}

export function symbolsOf(type: Type): readonly Value[] {
  while (type.kind === "array") type = type.element;
  return type.kind === "enum" ? type.values : [];
}
