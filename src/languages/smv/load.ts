import { parse as parsePath } from "node:path";
import { InputError } from "../../support/errors";
import { deepFreeze } from "../../model/freeze";
import type { Model } from "../../model/types";
import { readModel } from "./elaborate";
import { LIMITS } from "./limits";
import { Source } from "./source";
import { readTextFile } from "../../support/text-file";
import * as is from "../../support/rules";

export interface SmvOptions {
  /** What error messages call the text. Default: `<smv>`. */
  readonly file?: string;
  /** The model's name. Default: the file's name without its extension, or `smv`. */
  readonly name?: string;
  /** Further conditions that must always hold, each read as an `INVARSPEC` of `main`. */
  readonly invariants?: readonly string[];
}

/** What can be spliced into an {@link smv} template. An array gives one line per element. */
export type SmvSplice = string | number | bigint | boolean | readonly SmvSplice[];

/**
 * Reads a model from text in NuSMV's input language.
 * @throws ModelError with the line, column and cause of the first mistake.
 */
export function parseSmv(text: string, options: SmvOptions = {}): Model {
  if (typeof text !== "string") throw new InputError(`parseSmv takes the text of a model, not ${typeof text}`);
  const { file = "<smv>", name = options.file ? parsePath(file).name : "smv" } = options;
  const { invariants = [] } = options;
  is.listOf(is.text, { mayBeEmpty: true })(invariants, "The option invariants");
  if (text.length > LIMITS.size)
    throw new InputError(`${file} is larger than the limit of ${LIMITS.size / 2 ** 20} MB`);
  return deepFreeze(readModel(new Source(text, file, invariants), name));
}

/**
 * Reads a model from an SMV file, in UTF-8, UTF-16 or a legacy code page.
 * @throws ModelError with the file, line, column and cause of the first mistake.
 */
export function loadSmv(path: string, options: Omit<SmvOptions, "file"> = {}): Model {
  return parseSmv(readTextFile(path, LIMITS.size), { ...options, file: path });
}

/**
 * Reads a model from a template literal, so that a family can be written as text with N spliced in.
 * `true` and `false` become `TRUE` and `FALSE`, and an array gives one line per element.
 *
 * @example
 * const counter = (n: number) => smv`
 *   MODULE main
 *   VAR x : 0..${n};
 *   ASSIGN init(x) := 0; next(x) := x < ${n} ? x + 1 : 0;
 *   INVARSPEC x <= ${n}`;
 */
export function smv(parts: TemplateStringsArray, ...splices: readonly SmvSplice[]): Model {
  if (!Array.isArray(parts?.raw))
    throw new InputError("smv is a template tag, as in smv`MODULE main …`; for a string use parseSmv");
  const cooked = parts.map((part, k) => part ?? parts.raw[k]);
  return parseSmv(String.raw({ raw: cooked }, ...splices.map(spliceText)));
}

function spliceText(value: SmvSplice): string {
  if (Array.isArray(value)) return value.map(spliceText).join("\n");
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (typeof value === "string" || typeof value === "bigint" || Number.isInteger(value)) return String(value);
  const found = typeof value === "object" && value ? "an object" : typeof value === "function" ? "a function" : value;
  throw new InputError(`an smv template takes strings, integers, booleans and arrays of them, not ${found}`);
}
