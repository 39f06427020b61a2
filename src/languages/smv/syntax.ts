import type { Value } from "../../model/types";
import { LIMITS } from "./limits";

/** Every node has `at`, its offset in the source text. */
export type Expr =
  | { readonly op: "literal"; readonly args: Expr[]; readonly at: number; readonly value: Value }
  /** A `member` has its owner in `args`. An `unsupported` is refused by `value`, if it is ever evaluated. */
  | {
      readonly op: "name" | "member" | "unsupported";
      readonly args: Expr[];
      readonly at: number;
      readonly value: string;
    }
  | Operation;

export interface Operation {
  readonly op: OperatorName;
  readonly args: Expr[];
  readonly at: number;
  /** The spelling of a `temporal` operator. `E [ a U b ]` is `EU`. */
  readonly value: string;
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

export interface InstanceType {
  readonly kind: "instance";
  readonly module: string;
  readonly args: readonly Expr[];
  readonly isProcess: boolean;
  readonly at: number;
}

export interface VariableDeclaration {
  readonly kind: "VAR" | "IVAR" | "FROZENVAR";
  readonly target: Expr;
  readonly type: Type;
  readonly at: number;
}

export interface Definition {
  readonly kind: "DEFINE";
  readonly target: Expr;
  readonly value: Expr;
  readonly at: number;
}

export interface AssignmentDeclaration {
  readonly kind: "ASSIGN";
  readonly time: "init" | "next" | "always";
  readonly target: Expr;
  readonly value: Expr;
  readonly at: number;
}

export interface Constraint {
  readonly kind: "INIT" | "INVAR" | "TRANS";
  readonly condition: Expr;
  readonly at: number;
}

export interface Specification {
  readonly kind: "specification";
  readonly logic: "invariant" | "CTL" | "LTL" | "PSL" | "COMPUTE";
  readonly name: string | null;
  /** Absent for PSL, which is not parsed, and for another dialect. That of a COMPUTE is a `min` or a `max`. */
  readonly formula?: Expr;
  /** The instance after `IN`. */
  readonly context?: Expr | null;
  readonly text: string;
  readonly at: number;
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

export interface Module {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly declarations: readonly Declaration[];
  readonly at: number;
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
  for (
    let parts = 0;
    (expr.op === "member" || expr.op === "index") && parts < LIMITS.hierarchy;
    expr = expr.args[0], parts++
  ) {
    if (expr.op === "member") text = `.${expr.value}${text}`;
    else text = `[${expr.args[1].op === "literal" || expr.args[1].op === "name" ? expr.args[1].value : "…"}]${text}`;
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
