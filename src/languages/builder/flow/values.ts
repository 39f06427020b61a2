// What is known, without running it, of the values in a function that builds a model.
import type { AnyNode } from "acorn";
import { remembered } from "../../../support/remembered";

/**
 * A kind of value that needs no detail. `names` is what `withInvariant` gives its function, or any part of that;
 * `operators` is what `withLtl` gives besides, or one of them.
 */
type Simple = "plain" | "absent" | "unknown" | "builder" | "names" | "operators";

/**
 * Why a value that is always there in this model might be missing in another, so that testing it could make sense: it
 * was `lookedUp` in a list, or was `given` to a helper, as was all that it holds.
 */
type Proviso = "lookedUp" | "given";

/** The model's expressions that one call makes with the operator or method of this name. */
export class Made {
  isUsed = false;
  constructor(readonly operator: string) {}
}

/** A place where JavaScript itself looks at values. As a value, it is the answer that JavaScript gives. */
export class Inspection {
  /** All that each operand may be. */
  readonly operands = [only(), only()];
  reachesModel = false;

  /** `subject` is the operand, or the first of two. */
  constructor(
    readonly node: AnyNode,
    readonly operator: string,
    readonly subject: AnyNode,
  ) {}
}

/** One of the library's functions, such as `all`. */
export class Combinator {
  constructor(readonly name: string) {}
}

/** The functions that one place makes. All their calls share one set of variables. */
export class Closure {
  readonly result = only();
  /** The first call of it. */
  caller?: AnyNode;
  constructor(readonly node: AnyNode & { params: AnyNode[]; body: AnyNode }) {}
}

/** The objects that one place makes. `variables` is an array of a model. */
export class Holder {
  readonly fields = new Map<string, Values>();
  /** What it holds under keys that the source does not show. */
  readonly rest = only();

  /** `outer` reads a field of an object that already exists. */
  constructor(
    readonly kind: "record" | "list" | "variables",
    readonly outer?: (key: string) => Values,
  ) {}

  /** Unless it `isSet` when the object is made, the field may be missing. */
  field(key: string, isSet = false): Values {
    const missing = this.kind === "record" ? "absent" : "lookedUp";
    return remembered(this.fields, key, () => this.outer?.(key) ?? (isSet ? only() : only(missing)));
  }

  contents(): Values {
    return union(this.rest, ...this.fields.values());
  }
}

export type Value = Simple | Proviso | Made | Inspection | Combinator | Closure | Holder;
/** All that an expression may evaluate to. */
export type Values = Set<Value>;

export const union = (...all: Iterable<Value>[]): Values => new Set(all.flatMap((values) => [...values]));
export const only = (...values: Value[]): Values => new Set(values);
export const isExpression = (value: Value): boolean => value instanceof Made || value === "names";
export const isList = (value: Value): value is Holder => value instanceof Holder && value.kind !== "record";
export const isProviso = (value: Value): boolean => value === "lookedUp" || value === "given";

/** What is left once it is known to be there. */
export function present(values: Values): Values {
  return new Set([...values].filter((value) => value !== "absent" && !isProviso(value)));
}

/** What iterating over them gives. */
export function elementsOf(values: Values): Values {
  return union(...[...values].map((value) => (value instanceof Holder ? value.contents() : partOf(value))));
}

/** A member. `miss` is what an index past the end of a list gives. */
export function memberOf(values: Values, key: string | undefined, miss: Value = "lookedUp"): Values {
  const each = (value: Value): Iterable<Value> => {
    if (value === "builder" || (key === "kind" && isExpression(value))) return ["plain"];
    if (key === "length" && (isList(value) || value === "names")) return ["plain"];
    if (!(value instanceof Holder)) return partOf(value);
    if (value.kind === "variables") return union(value.rest, key === "0" ? [] : [miss]);
    if (key !== undefined && (value.outer || value.fields.has(key))) return union(value.field(key), value.rest);
    if (value.kind === "list") return union(value.contents(), [miss]);
    return key === undefined
      ? union(value.contents(), [value.outer ? "unknown" : "absent"])
      : union(value.rest, ["absent"]);
  };
  return union(...[...values].map(each));
}

/** Nothing comes of looking inside what is absent. */
function partOf(value: Value): Value[] {
  if (value === "absent" || value === "lookedUp" || value instanceof Inspection) return [];
  return typeof value === "string" && value !== "builder" ? [value] : ["unknown"];
}
