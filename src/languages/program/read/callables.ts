import type { Graph } from "../../../cfg/graph";
import { constant, type Term } from "../../../cfg/terms";
import type { FunctionSyntax, Syntax } from "../syntax";
import type { Frame, Scope } from "./frame";

export interface Closure {
  readonly kind: "closure";
  readonly name: string;
  readonly syntax: FunctionSyntax;
  scope: Scope;
  readonly home?: Graph;
  /** It stands for one of each round of a loop or, with n open, of each thread. */
  isManifold?: boolean;
}

/** A tool, or one of JavaScript's own functions or namespaces. */
export interface Builtin {
  readonly kind: "builtin";
  readonly name: string;
  readonly call?: (frame: Frame, args: readonly Term[], syntax: Syntax) => Term;
  readonly member?: (key: string) => Term | undefined;
}

declare module "../../../cfg/heap" {
  interface Things {
    closure: Closure;
    builtin: Builtin;
  }
}

export function closure(syntax: FunctionSyntax, scope: Scope, home?: Graph): Closure {
  return { kind: "closure", name: syntax.id?.name ?? "function", syntax, scope, home };
}

export function builtin(name: string, call: Builtin["call"], member?: Builtin["member"]): Term {
  return constant({ kind: "builtin", name, call, member });
}
