import type { Source } from "./source";
import type { Dialect, Module } from "./syntax";

/** Generated from grammar.peggy by `npm run build`. */
export function parse(text: string, options: { source: Source; dialect: Dialect }): Module[];

export class SyntaxError extends Error {
  readonly expected: readonly { type: string; text?: string; description?: string }[];
  readonly location: { start: { offset: number } };
}
