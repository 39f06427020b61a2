import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { EXIT } from "../../src/cli/exit";
import { catchInterrupt } from "../../src/cli/terminal";
import { InputError } from "../../src/support/errors";
import { plural } from "../../src/view/format";
import { hasTag, INJECTED, notebookText, readNotebook, type Notebook } from "../notebook";
import { compareAnswers } from "./compare";
import { executeNotebook, type Execution } from "./execute";
import { checkOutputs, replaceFile } from "../../src/support/files";
import { isSameFile, prepareFolder } from "./files";
import { TerminalObserver } from "./terminal";

export interface RunOptions {
  readonly out?: string;
  readonly inPlace?: boolean;
  readonly check?: boolean;
  readonly param?: readonly string[];
  readonly quiet?: boolean;
}

/** `tmmc run`. Resolves to the exit code. */
export async function runNotebook(file: string, options: RunOptions): Promise<number> {
  const saved = readNotebook(file);
  const original = fs.readFileSync(file);
  const input = options.param ? (await import("./parameters.js")).injectParameters(saved, options.param) : saved;
  const out = options.out ?? (options.check || options.inPlace ? undefined : "out");
  const name = path.parse(file).name;
  const [copy, page] = out === undefined ? [] : ["ipynb", "html"].map((kind) => path.join(out, `${name}.${kind}`));
  // Naming the notebook's own folder is a way of asking for --in-place. A link, or the default folder, is not.
  const inOwnPlace =
    options.out !== undefined && isSameFile(options.out, path.dirname(file)) && isSameFile(copy!, file);
  const inPlace = options.inPlace || inOwnPlace;
  const ownCopy = copy === undefined || (inPlace && isSameFile(copy, file)) ? undefined : copy;
  checkOutputs({ "the executed notebook": ownCopy, "the page": page }, { "the notebook to run": file });
  if (out !== undefined) prepareFolder(out);

  const terminal = options.quiet ? undefined : new TerminalObserver();
  const interruption = catchInterrupt();
  const execution = await executeNotebook(input, path.dirname(file), terminal, interruption);
  terminal?.close();

  const ran = execution.failedAt === undefined;
  if (!ran) reportFailure(file, saved, execution);
  const passed = ran && (!options.check || check(file, saved, execution.notebook, options.param !== undefined));

  if (ownCopy !== undefined) write(ownCopy, notebookText(execution.notebook));
  if (page !== undefined) {
    const { notebookPage } = await import("../page/page.js");
    write(page, notebookPage(execution.notebook, name, path.dirname(file)));
  }
  // A failed check leaves the notebook alone: its saved answers are the evidence.
  if (inPlace && (passed || !options.check)) {
    saveInPlace(file, original, withLaterOutputs(execution, input));
  }
  interruption.throwIfAborted();
  return passed ? EXIT.ok : EXIT.failed;
}

function write(file: string, text: string): void {
  replaceFile(file, text);
  console.log(`Wrote ${file}`);
}

function saveInPlace(file: string, original: Buffer, notebook: Notebook): void {
  if (!fs.existsSync(file) || fs.readFileSync(file).equals(original)) return write(file, notebookText(notebook));
  const stem = path.join(path.dirname(file), `${path.parse(file).name}.executed`);
  let aside = `${stem}.ipynb`;
  for (let count = 2; fs.existsSync(aside); count++) aside = `${stem}-${count}.ipynb`;
  replaceFile(aside, notebookText(notebook));
  throw new InputError(`${file} was changed while it ran, so it is left as it is; the run is saved as ${aside}`);
}

/** The cells that a failed run did not reach keep the outputs they had. */
function withLaterOutputs({ notebook, failedAt = Infinity }: Execution, input: Notebook): Notebook {
  const cells = notebook.cells.map((cell, index) =>
    index > failedAt ? { ...cell, ...input.cells[index], source: cell.source } : cell,
  );
  return { ...notebook, cells };
}

function reportFailure(file: string, saved: Notebook, { notebook: { cells }, failedAt = 0 }: Execution): void {
  const cell = cells[failedAt];
  const number = cells.slice(0, failedAt + 1).filter((earlier) => !hasTag(earlier, INJECTED)).length;
  const which = hasTag(cell, INJECTED)
    ? "the cell that --param added"
    : `cell ${number} (In [${cell.execution_count}])`;
  const error = cell.outputs?.flatMap((output) => (output.output_type === "error" ? [output] : [])).at(-1);
  const lines = [`${file}: stopped at ${which}`, ...(error?.traceback ?? [])];
  const language = (saved.metadata.language_info as { name?: unknown } | undefined)?.name;
  if (error?.ename === "CompileError" && typeof language === "string" && !/script$/i.test(language)) {
    lines.push(`The notebook says that it is written in ${language}; tmmc runs TypeScript.`);
  }
  console.error(stripVTControlCharacters(lines.join("\n")));
}

function check(file: string, saved: Notebook, fresh: Notebook, parametersChanged: boolean): boolean {
  const { compared, reused, differences, limited, unmatched, unsaved } = compareAnswers(
    saved,
    fresh,
    parametersChanged,
  );
  const notes = [
    ...(limited > 0 ? [`${limited} not compared because of a time or memory limit`] : []),
    ...(unmatched > 0 ? [`${unmatched} not compared because the parameters differ`] : []),
    ...(unsaved > 0 ? [`${unsaved} not compared because no answer to a temporal property was saved`] : []),
  ];
  const read = reused > 0 ? `, ${reused} of them only read from a run file` : "";
  const summary = [`${plural(compared, "result")} compared${read}`, ...notes].join("; ");
  if (differences.length > 0) {
    console.error(`${file}: ${plural(differences.length, "difference")} from the saved outputs (${summary})`);
    for (const difference of differences) console.error(`  ${difference}`);
    return false;
  }
  if (compared === 0 && notes.length > 0) {
    console.error(`${file}: nothing was confirmed (${summary})`);
    return false;
  }
  console.log(
    `${file}: ${compared > 0 ? `agrees with the saved outputs (${summary})` : "ran; it shows no results to compare"}`,
  );
  return true;
}
