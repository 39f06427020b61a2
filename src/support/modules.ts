// Loads the user's own .ts, .mts, .js, .mjs and .cjs files, in which "tmmc" is this very library.
import path from "node:path";
import { InputError, LimitError, ModelError } from "./errors";
import { once } from "./once";
import { Loader } from "./modules/loader";
import { isThenable } from "./rules";
import { framesOf, placeOfFrame } from "./sources";
import { readTextFile } from "./text-file";

export const userModules = once(() => new Loader());

/** A file's exports. Its types are not checked. What it gets wrong is an `InputError` that names the place. */
export async function importModule(file: string): Promise<Record<string, unknown>> {
  // For the error, if it cannot be read.
  readTextFile(file);
  return inUserCode(() => userModules().import(path.resolve(file), path.resolve("command.js")));
}

/** Runs something that a loaded file exports. What its code throws becomes an `InputError` with the line as typed. */
export function inUserCode<T>(work: () => T | Promise<T>): T | Promise<T> {
  try {
    const result = work();
    return isThenable(result) ? Promise.resolve<T>(result).catch(blameUserCode) : result;
  } catch (error) {
    return blameUserCode(error);
  }
}

function blameUserCode(error: unknown): never {
  if (!(error instanceof Error)) throw new InputError(`the model's code threw ${String(error)}`);
  if (error instanceof InputError || error instanceof LimitError) throw error;
  const place = framesOf(error).map(placeOfFrame).find(Boolean);
  if (place) throw new ModelError(`${error.name}: ${error.message}`, place);
  const isMissing = /MODULE_NOT_FOUND$/.test(String((error as NodeJS.ErrnoException).code));
  throw isMissing ? new InputError(error.message.replace(/\nRequire stack:\n- (.*)[^]*/, ", imported by $1")) : error;
}
