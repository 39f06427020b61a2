import { InputError } from "../../support/errors";
import { replaceFile } from "../../support/files";
import { LIMITS } from "./limits";
import { orderFromFile } from "../../model/order-file";
import { SourceText } from "../../support/source-text";
import { readTextFile } from "../../support/text-file";

const COMMENT = /\/--[^]*?(--\/|$)|(?<!\S)--.*/g;
const NAME = /^("[^"]*"|[A-Za-z_][\w$#-]*)(\.("[^"]*"|[\w$#-]+)|\[-?\d+\])*$/;
const SCHEDULER = /^_process_selector_(\.\d+)?$/;

/**
 * Reads a NuSMV `.ord` file, for the option `order`: variables, or bits such as `x.0`, from the top of the order down.
 * NuSMV's own `_process_selector_` is left out.
 */
export function readOrder(path: string): string[] {
  const source = new SourceText(readTextFile(path, LIMITS.size), path);
  const bare = source.text.replace(COMMENT, (comment: string, end: string | undefined, at: number) => {
    if (end === "") throw source.error(at, 'this comment is never closed by "--/"');
    return comment.replace(/[^\n]/g, " ");
  });
  const lines = Array.from(bare.matchAll(/\S[^\n]*/g), ({ 0: line, index }) => {
    const text = line.trimEnd();
    if (/[^\P{Cc}\t]/u.test(text)) throw source.error(index, "this is not the name of a variable");
    const words = text.replace(/\s*([.[])\s*|\s*(\])/g, "$1$2").split(/\s+/);
    // A model that is not from SMV may have any names, and those are written one to a line.
    const names = words.every((word) => NAME.test(word)) ? words : [text];
    return { text, names: names.filter((name) => !SCHEDULER.test(name)) };
  });
  return orderFromFile({ path, lines });
}

/** Writes an order, such as a result's `order`, as a NuSMV `.ord` file. */
export function writeOrder(path: string, order: readonly string[]): void {
  if (!Array.isArray(order))
    throw new InputError("an order is an array of names; a result has one if reportOrder was set");
  const unfit = order.findIndex((name) => typeof name !== "string" || /^$|^\s|\s$|(^|[\s/])--|\p{Cc}/u.test(name));
  if (unfit >= 0) throw new InputError(`the name ${JSON.stringify(order[unfit])} cannot be written in an .ord file`);
  replaceFile(path, order.map((name) => `${name}\n`).join(""));
}
