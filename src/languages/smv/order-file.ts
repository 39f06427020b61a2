import { InputError } from "../../support/errors";
import { replaceFile } from "../../support/files";
import { LIMITS } from "./limits";
import { Source } from "./source";
import { readTextFile } from "../../support/text-file";

/**
 * Reads a NuSMV `.ord` file, for the option `order`: one variable, or one bit such as `x.0`, to a line.
 * NuSMV's own `_process_selector_` is left out.
 */
export function readOrder(path: string): string[] {
  const source = new Source(readTextFile(path, LIMITS.size), path);
  const names = new Set<string>();
  for (const { 0: line, index } of source.text.matchAll(/[^\n]+/g)) {
    const name = line.replace(/(^|\s)--.*/s, "").trim();
    if (name === "" || /^_process_selector_(\.\d+)?$/.test(name)) continue;
    if (/[^\P{Cc}\t]/u.test(name)) throw source.error(index, "this is not the name of a variable");
    // NuSMV, too, goes by the first mention.
    names.add(name);
  }
  return [...names];
}

/** Writes an order, such as a result's `order`, as a NuSMV `.ord` file. */
export function writeOrder(path: string, order: readonly string[]): void {
  if (!Array.isArray(order))
    throw new InputError("an order is an array of names; a result has one if reportOrder was set");
  const unfit = order.findIndex((name) => typeof name !== "string" || /^$|^\s|\s$|(^|\s)--|\p{Cc}/u.test(name));
  if (unfit >= 0) throw new InputError(`the name ${JSON.stringify(order[unfit])} cannot be written in an .ord file`);
  replaceFile(path, order.map((name) => `${name}\n`).join(""));
}
