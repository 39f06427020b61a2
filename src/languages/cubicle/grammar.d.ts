import type { SourceText } from "../../support/source-text";
import type { System } from "./syntax";

/** Generated from grammar.peggy by `npm run build`. */
export function parse(text: string, options: { source: SourceText }): System;
