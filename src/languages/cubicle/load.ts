import { parse as parsePath } from "node:path";
import { PROTOCOL } from "../../model/protocol";
import type { Model } from "../../model/types";
import { instantiate } from "../../passes/instance";
import { InputError } from "../../support/errors";
import * as is from "../../support/rules";
import { SourceText } from "../../support/source-text";
import { readTextFile } from "../../support/text-file";
import { readProtocol } from "./elaborate";

const MOST_MB = 2;

export interface CubicleOptions {
  /** What error messages call the text. Default: `<cubicle>`. */
  readonly file?: string;
  /** The models' name. Default: the file's name without its extension, or `cubicle`. */
  readonly name?: string;
}

/** Builds a protocol for a number of processes, from 1 up. `prove` takes it too. */
export type CubicleFamily = (n: number, params?: object) => Model;

/**
 * Reads a protocol for any number of processes from text in Cubicle's language.
 * @throws ModelError with the line, column and cause of the first mistake.
 */
export function parseCubicle(text: string, options: CubicleOptions = {}): CubicleFamily {
  if (typeof text !== "string") throw new InputError(`parseCubicle takes the text of a protocol, not ${typeof text}`);
  const given = is.checkFields(options, { file: is.text, name: is.text }, "Cubicle");
  const { file = "<cubicle>", name = given.file ? parsePath(file).name : "cubicle" } = given;
  if (text.length > MOST_MB * 2 ** 20) throw new InputError(`${file} is larger than the limit of ${MOST_MB} MB`);
  const protocol = readProtocol(new SourceText(text, file), name);
  const family: CubicleFamily = (n, params = {}) => {
    is.wholeFrom(1)(n, `The number of processes of ${name}`);
    const [parameter] = Object.keys(params);
    if (parameter !== undefined) throw new InputError(`${name} has no parameters, but was given ${parameter}.`);
    if (n !== (protocol.size ?? n))
      throw new InputError(`${name} is written for ${protocol.size} processes, not ${n}.`);
    return instantiate(protocol, n);
  };
  return Object.defineProperties(family, { name: { value: name }, [PROTOCOL]: { value: protocol } });
}

/**
 * Reads a protocol from a `.cub` file, in UTF-8, UTF-16 or a legacy code page.
 * @throws ModelError with the file, line, column and cause of the first mistake.
 */
export function loadCubicle(path: string, options: Omit<CubicleOptions, "file"> = {}): CubicleFamily {
  return parseCubicle(readTextFile(path, MOST_MB * 2 ** 20), { ...options, file: path });
}
