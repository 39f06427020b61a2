import { InputError } from "./errors";
import { replaceFile } from "./files";
import { decodeText, readBounded } from "./text-file";

/** If the writing fails, a file already at `path` stays as it was. */
export function writeJson(path: string, data: unknown): void {
  replaceFile(path, `${JSON.stringify(data)}\n`);
}

/** `what` says what the file should hold, for the error: `the model`. */
export function readJson(path: string, what: string): unknown {
  try {
    return JSON.parse(decodeText(readBounded(path)));
  } catch (error) {
    throw new InputError(`cannot read ${what} ${path}: ${(error as Error).message}`);
  }
}
