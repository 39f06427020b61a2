import type { Domain, ExprId, Path } from "../../model/types";
import type { Expr } from "./syntax";

/** `mixed` is an enumeration of both integers and symbols. */
export type ValueType = "boolean" | "integer" | "symbolic" | "mixed";

/** A typed expression. An integer one lies within `min` and `max`. */
export interface TypedExpr {
  readonly kind: "term";
  readonly id: ExprId;
  readonly type: ValueType;
  readonly isSet: boolean;
  readonly min: number;
  readonly max: number;
  /** The state variable that it names, if it can be assigned. */
  readonly variable: number | undefined;
}

export interface ArrayValue {
  readonly kind: "array";
  readonly first: number;
  readonly elements: readonly Entity[];
}

/** A module instance, or the common prefix of names declared like `a.b` and `a[0]`. */
export interface Scope {
  readonly kind: "scope";
  /** Empty for `main`. */
  readonly path: string;
  readonly parts: Path;
  readonly members: Map<string, Entity | Binding>;
  /** The process whose steps its `next` assignments belong to. */
  readonly process: number;
}

/** What an expression can stand for. */
export type Entity = TypedExpr | ArrayValue | Scope;

/** A DEFINE or a module's parameter. It is evaluated once, when first used. */
export interface Binding {
  readonly kind: "define" | "parameter";
  readonly name: string;
  readonly expr: Expr;
  readonly scope: Scope;
  value: Entity | "pending" | undefined;
}

export function term(id: ExprId, type: ValueType, min = 0, max = 1, isSet = false): TypedExpr {
  return { kind: "term", id, type, isSet, min, max, variable: undefined };
}

export function termOver(id: ExprId, domain: Domain): TypedExpr {
  if (domain.kind === "bool") return term(id, "boolean");
  if (domain.kind === "int") return term(id, "integer", domain.min, domain.max);
  const numbers = domain.values.filter((value): value is number => typeof value === "number");
  if (numbers.length < domain.values.length) return term(id, numbers.length > 0 ? "mixed" : "symbolic");
  const [min, max] = [Math.min, Math.max].map((pick) => numbers.reduce((a, b) => pick(a, b)));
  return term(id, "integer", min, max);
}

/** The one value that an integer can have. NuSMV takes a variable with one value for a constant. */
export function onlyValue({ min, max }: TypedExpr): number | undefined {
  return min === max ? min : undefined;
}

export function qualified({ path }: Pick<Scope, "path">, key: string): string {
  return path === "" || key.startsWith("[") ? path + key : `${path}.${key}`;
}

const NOUNS = { boolean: "boolean", integer: "integer", symbolic: "symbol", mixed: "mixed enumeration value" };

export function describe(entity: Entity): string {
  if (entity.kind !== "term") return entity.kind === "array" ? "an array" : "a module instance";
  if (entity.isSet) return `a set of ${NOUNS[entity.type]}s`;
  return `${entity.type === "integer" ? "an" : "a"} ${NOUNS[entity.type]}`;
}
