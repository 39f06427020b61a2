import fs from "node:fs";
import { InputError } from "../../src/support/errors";

/** Makes the folder now, so that a long run does not end by finding that it cannot be saved. */
export function prepareFolder(folder: string): void {
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
  } catch (error) {
    throw new InputError(`cannot write to the folder ${folder}: ${(error as Error).message}`);
  }
}

export function isSameFile(a: string, b: string): boolean {
  return fs.existsSync(a) && fs.existsSync(b) && fs.realpathSync.native(a) === fs.realpathSync.native(b);
}
