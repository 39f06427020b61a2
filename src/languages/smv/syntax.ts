import type { Value } from "../../model/types";
import { LIMITS } from "./limits";

/** What starts at an offset in the source text. */
interface Placed {
  readonly at: number;
}

interface Node<Op, Content = string> extends Placed {
  readonly op: Op;
  readonly args: Expr[];
  readonly value: Content;
}

/** A `member` has its owner in `args`. An `unsupported` is refused by `value`, if it is ever evaluated. */
export type Expr = Node<"literal", Value> | Node<"name" | "member" | "unsupported"> | Operation;

/** Its `value` is the operator as spelt. `E [ a U b ]` is `EU`. */
export interface Operation extends Node<OperatorName> {
  /** The bounds of a `temporal` operator. */
  readonly within?: readonly [number, number];
}

// prettier-ignore
export type OperatorName =
  | "!" | "negate" | "*" | "/" | "mod" | "+" | "-" | ".." | "union" | "in"
  | "=" | "!=" | "<" | ">" | "<=" | ">=" | "&" | "|" | "xor" | "xnor" | "?" | "<->" | "->"
  | "case" | "set" | "array" | "index" | "next" | "self" | "temporal"
  | "count" | "toint" | "bool" | "abs" | "min" | "max";

export type Type =
  | { readonly kind: "boolean" }
  | { readonly kind: "range"; readonly bounds: Expr }
  | { readonly kind: "enum"; readonly values: readonly Value[]; readonly at: number }
  | { readonly kind: "array"; readonly bounds: Expr; readonly element: Type }
  | InstanceType
  | { readonly kind: "unsupported"; readonly what: string; readonly at: number };

export interface InstanceType extends Placed {
  readonly kind: "instance";
  readonly module: string;
  readonly args: readonly Expr[];
  readonly isProcess: boolean;
}

export interface VariableDeclaration extends Placed {
  readonly kind: "VAR" | "IVAR" | "FROZENVAR";
  readonly target: Expr;
  readonly type: Type;
}

export interface Definition extends Placed {
  readonly kind: "DEFINE";
  readonly target: Expr;
  readonly value: Expr;
}

export interface AssignmentDeclaration extends Placed {
  readonly kind: "ASSIGN";
  readonly time: "init" | "next" | "always";
  readonly target: Expr;
  readonly value: Expr;
}

export interface Constraint extends Placed {
  readonly kind: "INIT" | "INVAR" | "TRANS";
  readonly condition: Expr;
}

export interface Specification extends Placed {
  readonly kind: "specification";
  readonly logic: "invariant" | "CTL" | "LTL" | "PSL" | "COMPUTE";
  readonly name: string | null;
  /** Absent for PSL, which is not parsed, and for another dialect. That of a COMPUTE is a `min` or a `max`. */
  readonly formula?: Expr;
  /** The instance after `IN`. */
  readonly context?: Expr | null;
  readonly text: string;
}

export type Declaration =
  | VariableDeclaration
  | Definition
  | AssignmentDeclaration
  | Constraint
  | Specification
  | { readonly kind: "CONSTANTS"; readonly names: readonly string[] }
  | { readonly kind: "ISA"; readonly module: string; readonly at: number }
  /** COMPASSION has two conditions. */
  | { readonly kind: "FAIRNESS"; readonly conditions: readonly Expr[] };

export interface Module extends Placed {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly declarations: readonly Declaration[];
}

/** The one way in which SMV before NuSMV 2.5 parses differently. */
export interface Dialect {
  /** Whether `mod` binds less tightly than `+` and `-`. */
  readonly looseMod: boolean;
  /** Set by the parser: the offset of the first `mod` for which that matters. */
  ambiguousMod?: number;
}

/** A name as written, such as `a.b[1]`; undefined if the expression is anything else. */
export function pathText(expr: Expr): string | undefined {
  let text = "";
  for (let parts = 0; (expr.op === "member" || expr.op === "index") && parts < LIMITS.hierarchy; parts++) {
    const [owner, index] = expr.args;
    text = (index ? `[${index.op === "literal" || index.op === "name" ? index.value : "…"}]` : `.${expr.value}`) + text;
    expr = owner;
  }
  return expr.op === "name" || expr.op === "self" ? expr.value + text : undefined;
}

export function isTemporal(root: Expr): boolean {
  for (const stack = [root]; stack.length > 0;) {
    const { op, args } = stack.pop()!;
    if (op === "temporal") return true;
    for (const operand of args) stack.push(operand);
  }
  return false;
}
