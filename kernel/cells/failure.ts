import path from "node:path";
import { inspect, types } from "node:util";
import { InputError, LimitError } from "../../src/support/errors";
import { hidePasswords } from "../../src/support/rules";
import { SweepError } from "../../src/experiment/sweep-error";
import { framesOf, placeOfFrame, shortPath } from "../../src/support/sources";
import { errorTraceText } from "../../src/view/text";
import { ts } from "../typescript";

/** The content of Jupyter's `error` message. */
export interface Failure {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: readonly string[];
}

export const INTERRUPTED = failure("Interrupted", "the cell was stopped; the notebook's variables are kept");

const MOST_DIAGNOSTICS = 10;

/** Syntax and type errors, each with its line. The first line of `cell` is not the user's. */
export class CompileError extends InputError {
  override name = "CompileError";

  constructor(diagnostics: readonly ts.Diagnostic[], cell: ts.SourceFile) {
    const described = diagnostics.slice(0, MOST_DIAGNOSTICS).map((one) => describeDiagnostic(one, cell));
    if (diagnostics.length > MOST_DIAGNOSTICS) described.push(`and ${diagnostics.length - MOST_DIAGNOSTICS} more`);
    super(described.join("\n"));
  }
}

function describeDiagnostic({ file, start = 0, length = 0, messageText }: ts.Diagnostic, cell: ts.SourceFile): string {
  const message = ts
    .flattenDiagnosticMessageText(messageText, "\n")
    .replace(/import\("[^"]*\/__cell_\d*_+"\)\./g, "")
    .replace(/(?<=import\(")[^"]*/g, (module) =>
      path.isAbsolute(module) ? shortPath(path.normalize(module)) : module,
    );
  if (!file) return message;
  const { line: row, character } = file.getLineAndCharacterOfPosition(start);
  const line = file.text.slice(start - character, file.getLineEndOfPosition(start));
  const width = Math.max(1, Math.min(length, line.length - character));
  const marker = line.slice(0, character).replace(/[^\t]/g, " ") + "^".repeat(width);
  const place =
    file === cell ? `line ${row}, column ${character + 1}` : `${shortPath(file.fileName)}:${row + 1}:${character + 1}`;
  return `${place}: ${message}\n  ${line}\n  ${marker}`;
}

/** Words what a cell threw. */
export function describeFailure(thrown: unknown): Failure {
  if (!types.isNativeError(thrown) && !(thrown instanceof Error)) {
    return failure("Error", typeof thrown === "string" ? thrown : inspect(thrown));
  }
  if (thrown instanceof SweepError && thrown.rows.length > 0) {
    return failure(thrown.name, thrown.message, ["The rows so far are in lastError.rows."]);
  }
  if (thrown instanceof InputError || thrown instanceof LimitError) {
    return failure(thrown.name, thrown.message, errorTraceText(thrown)?.split("\n"));
  }
  const frames = framesOf(thrown).flatMap((frame) => {
    const place = placeOfFrame(frame);
    if (place) return `${place.file}${path.isAbsolute(frame.script) ? `:${place.line}` : ""}: ${place.text.trim()}`;
    return isShown(frame.script) ? `${shortPath(frame.script)}:${frame.line}` : [];
  });
  const cause = thrown.cause === undefined ? [] : [`Caused by ${String(thrown.cause)}`];
  return failure(String(thrown.name), String(thrown.message), [
    ...[...new Set(frames)].map((f) => `  at ${f}`),
    ...cause,
  ]);
}

/** Frames of Node, tslab and the kernel say nothing about the user's mistake. */
function isShown(script: string): boolean {
  const ours = script.startsWith(path.dirname(__dirname) + path.sep) || /support[\\/]modules\b/.test(script);
  return path.isAbsolute(script) && !ours && !/[\\/]node_modules[\\/]tslab[\\/]/.test(script);
}

function failure(ename: string, evalue: string, details: readonly string[] = []): Failure {
  const lines = [...`\x1b[31m${ename}\x1b[39m: ${evalue}`.split("\n"), ...details];
  return { ename, evalue: hidePasswords(evalue), traceback: lines.map((line) => hidePasswords(line)) };
}
