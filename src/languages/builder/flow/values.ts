// What is known, without running it, of the values in a function that builds a model.
import type { AnyNode } from "acorn";
import type { FunctionNode, Syntax } from "./syntax";

/**
 * A kind of value that needs no detail. `names` is what `withInvariant` gives its function, or any part of that;
 * `operators` is what `withLtl` gives besides, or one of them; `foreign` is anything of a function with no source.
 */
type Simple = "plain" | "absent" | "unknown" | "foreign" | "builder" | "names" | "operators";

/**
 * Why a value that is always there in this model might be missing in another, so that testing it could make sense:
 * it is an `element` that an index could miss, the result of a `lookup` by key, or was `given` to a helper.
 */
export type Doubt = "element" | "lookup" | "given";

/** The model's expressions that one call makes. */
export class Made {
  isUsed = false;
  isConstant = false;
  constructor(readonly isCalculation: boolean) {}
}

/** The boolean that JavaScript's `!` or `===` gives. */
export class Answer {
  reachesModel = false;
}

/** One of the library's functions, such as `all`. */
export class Combinator {
  constructor(readonly name: string) {}
}

export class Closure {
  constructor(
    readonly node: FunctionNode,
    readonly frame: Frame,
  ) {}
}

/** `variables` is an array of a model. A `class` holds its members: `constructor`, `get x` and the rest. */
export type HolderKind = "record" | "list" | "variables" | "map" | "instance" | "class";

/** The objects that one place makes. */
export class Holder {
  readonly fields = new Map<string, Values>();
  /** What it holds under keys that the source does not show. */
  readonly rest: Values = new Set();
  /** The keys that it always has. */
  readonly keys = new Set<string>();

  /** `origin` is the node that makes it; `outer` reads a field of an object that already exists. */
  constructor(
    readonly kind: HolderKind,
    readonly origin?: AnyNode,
    readonly outer?: (key: string) => Values,
  ) {}

  field(key: string): Values {
    return remember(this.fields, key, () => this.outer?.(key) ?? new Set());
  }

  contents(): Values {
    return union(this.rest, ...this.fields.values());
  }
}

export type Value = Simple | Doubt | Made | Answer | Combinator | Closure | Holder;
/** All that an expression may evaluate to. */
export type Values = Set<Value>;

/** The calls of a function from one place in one other frame. The outermost frame of a source has no function. */
export class Frame {
  readonly variables = new Map<AnyNode | string, Values>();
  /** What each node makes, so that going over it again makes nothing new. */
  readonly made = new Map<AnyNode, Map<unknown, unknown>>();
  readonly self: Values = new Set();
  readonly result: Values = new Set();
  /** Whether `process` or `processes` called it. */
  definesProcess = false;

  constructor(
    readonly syntax: Syntax,
    readonly closure?: Closure,
    readonly caller?: Spot,
  ) {}
}

/** A node, as reached by one chain of calls. */
export interface Spot<Node extends AnyNode = AnyNode> {
  readonly node: Node;
  readonly frame: Frame;
}

export function madeOnce<T>({ node, frame }: Spot, role: unknown, make: () => T): T {
  return remember(
    remember(frame.made, node, () => new Map()),
    role,
    make,
  ) as T;
}

export function remember<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

export function union(...all: Iterable<Value>[]): Values {
  const result: Values = new Set();
  for (const values of all) for (const value of values) result.add(value);
  return result;
}

export function only(...values: Value[]): Values {
  return new Set(values);
}

export function isExpression(value: Value): boolean {
  return value instanceof Made || value === "names";
}

export function isDoubt(value: Value): value is Doubt {
  return value === "element" || value === "lookup" || value === "given";
}

/** What is left once it is known to be there. */
export function present(values: Values): Values {
  return new Set([...values].filter((value) => value !== "absent" && !isDoubt(value)));
}
