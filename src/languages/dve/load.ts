import { parse as parsePath } from "node:path";
import { deepFreeze } from "../../model/freeze";
import type { Model } from "../../model/types";
import { InputError } from "../../support/errors";
import * as is from "../../support/rules";
import { SourceText } from "../../support/source-text";
import { readTextFile } from "../../support/text-file";
import { Elaborator } from "./elaborate";

const MOST_MB = 8;

export interface DveOptions {
  /** What error messages call the text. Default: `<dve>`. */
  readonly file?: string;
  /** The model's name. Default: the file's name without its extension, or `dve`. */
  readonly name?: string;
  /** Conditions in DVE's own syntax that must always hold, such as `P_0.CS + P_1.CS <= 1`. Each is its own name. */
  readonly invariants?: readonly string[];
}

const RULES = { file: is.text, name: is.text, invariants: is.listOf(is.text, { mayBeEmpty: true }) };

/**
 * Reads a model from text in DVE, the language of the BEEM benchmark.
 * @throws ModelError with the line, column and cause of the first mistake.
 */
export function parseDve(text: string, options: DveOptions = {}): Model {
  if (typeof text !== "string") throw new InputError(`parseDve takes the text of a model, not ${typeof text}`);
  const given = is.checkFields(options, RULES, "DVE");
  const { file = "<dve>", name = given.file ? parsePath(file).name : "dve", invariants = [] } = given;
  if (text.length > MOST_MB * 2 ** 20) throw new InputError(`${file} is larger than the limit of ${MOST_MB} MB`);
  const conditions = [...new Set(invariants)].map((condition) => new SourceText(condition, "<invariant>"));
  return deepFreeze(new Elaborator(new SourceText(text, file)).model(name, conditions));
}

/**
 * Reads a model from a DVE file, in UTF-8, UTF-16 or a legacy code page.
 * @throws ModelError with the file, line, column and cause of the first mistake.
 */
export function loadDve(path: string, options: Omit<DveOptions, "file"> = {}): Model {
  return parseDve(readTextFile(path, MOST_MB * 2 ** 20), { ...options, file: path });
}
