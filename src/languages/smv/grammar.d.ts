import type { Source } from "./source";
import type { Dialect, Expr, Module } from "./syntax";

export interface Rules {
  File: Module[];
  Condition: Expr;
}

/** Generated from grammar.peggy by `npm run build`. */
export function parse<Rule extends keyof Rules>(
  text: string,
  options: { source: Source; dialect: Dialect; startRule: Rule },
): Rules[Rule];
