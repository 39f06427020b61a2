/** A name as written. Every `at` is an offset in the source text. */
export interface Name {
  readonly text: string;
  readonly at: number;
}

/** `x`, `a[i]`, or with `process`, `P->x`. */
export interface Reference {
  readonly kind: "reference";
  readonly process: Name | null;
  readonly name: Name;
  readonly index: Expr | null;
}

// prettier-ignore
export type Infix =
  | "imply" | "||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "<<" | ">>"
  | "+" | "-" | "*" | "/" | "%";

export interface Continuation {
  readonly op: Infix;
  readonly at: number;
  readonly operand: Expr;
}

export type Expr =
  | Reference
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "state"; readonly process: Name; readonly state: Name }
  | { readonly kind: "prefix"; readonly op: "-" | "~" | "!"; readonly operand: Expr }
  /** Operands and operators as written, not yet ranked. */
  | { readonly kind: "run"; readonly first: Expr; readonly rest: readonly Continuation[] };

export interface Declaration {
  readonly isConstant: boolean;
  readonly type: "byte" | "int";
  readonly name: Name;
  readonly size: Expr | null;
  readonly initial: Expr | Expr[] | null;
}

export interface Transition {
  readonly from: Name;
  readonly to: Name;
  readonly guard: Expr | null;
  readonly effects: readonly { readonly target: Reference; readonly value: Expr }[];
  readonly at: number;
}

export interface ProcessSyntax {
  readonly name: Name;
  readonly declarations: readonly Declaration[];
  readonly states: readonly Name[];
  readonly initial: Name;
  readonly accepting: readonly Name[];
  readonly assertions: readonly { readonly state: Name; readonly condition: Expr; readonly text: string }[];
  readonly transitions: readonly Transition[];
}

export interface System {
  readonly declarations: readonly Declaration[];
  readonly processes: readonly ProcessSyntax[];
  readonly property: Name | null;
}
