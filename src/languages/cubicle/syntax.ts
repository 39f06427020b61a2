// The tree that grammar.peggy builds. `at` is an offset in the text.

export interface Name {
  readonly text: string;
  readonly at: number;
}

/** A variable, a constructor, a process such as `i` or `#1`, or with indexes an element of an array. */
export interface Operand extends Name {
  readonly kind: "operand";
  readonly index?: readonly Operand[];
}

export type Formula =
  | { readonly kind: "truth"; readonly value: boolean }
  | { readonly kind: "compare"; readonly sign: string; readonly left: Operand; readonly right: Operand }
  | { readonly kind: "not" | "&&" | "||" | "=>" | "<=>" | "if"; readonly args: readonly Formula[] }
  | {
      readonly kind: "forall" | "exists" | "forall_other" | "exists_other";
      readonly names: readonly Name[];
      readonly body: Formula;
    }
  | { readonly kind: "call"; readonly name: Name; readonly args: readonly (Formula | Operand)[] };

export interface Case {
  /** Absent for `_`. */
  readonly when?: Formula;
  readonly value: Operand;
}

export interface Action {
  readonly target: Operand;
  readonly value: Operand | { readonly kind: "any" } | { readonly kind: "case"; readonly cases: readonly Case[] };
}

export interface Transition {
  readonly kind: "transition";
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly guard?: Formula;
  readonly lets: readonly { readonly name: Name; readonly value: Operand }[];
  readonly actions: readonly Action[];
}

export interface Condition {
  readonly kind: "init" | "unsafe" | "invariant" | "predicate";
  /** The keyword, or a predicate's name. */
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly body: Formula;
}

export interface Declaration {
  readonly kind: "var" | "const" | "array";
  readonly name: Name;
  readonly indexes: readonly Name[];
  readonly type: Name;
}

export interface System {
  readonly size?: Name;
  readonly types: readonly { readonly name: Name; readonly constructors: readonly Name[] }[];
  readonly declarations: readonly Declaration[];
  readonly items: readonly (Condition | Transition)[];
}
