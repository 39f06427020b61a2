import { mkdir } from "node:fs/promises";
import { dirname, extname } from "node:path";
import { InputError } from "../../support/errors";
import { replaceFile } from "../../support/files";
import { wrongArgument } from "../arguments";
import type { Picture } from "../picture";
import { toItf } from "../trace/itf";
import { toCsv } from "./csv";
import { type ImageOptions, toPdf, toPng, toSvg } from "./image";
import { toLatex } from "./latex";

// Each writer checks its own argument.
const WRITERS = new Map<string, (value: never, options?: ImageOptions) => string | Promise<string | Uint8Array>>([
  [".svg", toSvg],
  [".png", toPng],
  [".pdf", toPdf],
  [".csv", toCsv],
  [".tex", toLatex],
  [".json", (subject) => `${JSON.stringify(toItf(subject), undefined, 2)}\n`],
]);

/**
 * Writes a file of the kind its extension names, creating its folder: a plot or a diagram as `.svg`, `.png` or
 * `.pdf`, the rows of a sweep as `.csv` or `.tex`, a `paperTable` or a proof as `.tex`, a trace as `.tex` or
 * as ITF in `.json`.
 */
export async function save(
  path: string,
  value: Picture | Parameters<typeof toLatex>[0],
  options?: ImageOptions,
): Promise<void> {
  if (typeof path !== "string") throw wrongArgument("save", "a file's path first", path);
  const writer = WRITERS.get(extname(path).toLowerCase());
  if (!writer) throw new InputError(`Cannot save ${path}: its name must end in ${[...WRITERS.keys()].join(", ")}.`);
  try {
    const content = await writer(value as never, options);
    await mkdir(dirname(path), { recursive: true });
    replaceFile(path, content);
  } catch (error) {
    const expected = error instanceof InputError || (error as NodeJS.ErrnoException).syscall !== undefined;
    throw expected ? new InputError(`Cannot save ${path}: ${(error as Error).message}`) : error;
  }
}
