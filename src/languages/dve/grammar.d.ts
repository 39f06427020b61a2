import type { SourceText } from "../../support/source-text";
import type { Expr, System } from "./syntax";

export interface Rules {
  File: System;
  Condition: Expr;
}

/** Generated from grammar.peggy by `npm run build`. */
export function parse<Rule extends keyof Rules>(
  text: string,
  options: { source: SourceText; startRule: Rule },
): Rules[Rule];
