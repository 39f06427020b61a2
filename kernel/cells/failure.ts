import path from "node:path";
import { inspect, types } from "node:util";
import type { Diagnostic } from "tslab/dist/converter";
import { InputError, LimitError } from "../../src/support/errors";
import { hidePasswords } from "../../src/support/rules";
import { SweepError } from "../../src/experiment/sweep-error";
import { PACKAGE_ROOT } from "../paths";

/** The content of Jupyter's `error` message. */
export interface Failure {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: readonly string[];
}

export const INTERRUPTED = failure("Interrupted", "the cell was stopped; the notebook's variables are kept");

const MOST_DIAGNOSTICS = 10;

/** A cell's syntax and type errors, each with its line. */
export class CompileError extends InputError {
  override name = "CompileError";

  constructor(diagnostics: readonly Diagnostic[], source: string) {
    super(describeDiagnostics(diagnostics, source.split(/\r\n?|\n/)));
  }
}

function describeDiagnostics(diagnostics: readonly Diagnostic[], lines: readonly string[]): string {
  // tslab flattens a message and its explanations into diagnostics that share one `start`.
  const chains = new Map<Diagnostic["start"], Diagnostic[]>();
  for (const diagnostic of diagnostics) {
    chains.set(diagnostic.start, [...(chains.get(diagnostic.start) ?? []), diagnostic]);
  }
  const described = [...chains.values()].slice(0, MOST_DIAGNOSTICS).map((chain) => {
    const { start, end, fileName } = chain[0];
    const message = chain
      .map(({ messageText }) => messageText.replace(/(?<=import\(")[^"]*\/node_modules\//g, ""))
      .join("\n  ");
    if (fileName) return `${fileName}:${start.line + 1}:${start.character + 1}: ${message}`;
    const line = lines[start.line];
    if (line === undefined) return `at the end of the cell: ${message}`;
    const width = (end.line === start.line ? end.character : line.length) - start.character;
    const marker = line.slice(0, start.character).replace(/[^\t]/g, " ") + "^".repeat(Math.max(1, width));
    return `line ${start.line + 1}, column ${start.character + 1}: ${message}\n  ${line}\n  ${marker}`;
  });
  if (chains.size > MOST_DIAGNOSTICS) described.push(`and ${chains.size - MOST_DIAGNOSTICS} more`);
  return described.join("\n");
}

/** Words what a cell threw. `cellLine` gives the text that a stack frame's script and line stand for, if a cell's. */
export function describeFailure(
  thrown: unknown,
  cellLine: (script: string, line: number) => string | undefined,
): Failure {
  if (!types.isNativeError(thrown) && !(thrown instanceof Error)) {
    return failure("Error", typeof thrown === "string" ? thrown : inspect(thrown));
  }
  if (thrown instanceof SweepError && thrown.rows.length > 0) {
    return failure(thrown.name, thrown.message, ["The rows so far are in lastError.rows."]);
  }
  if (thrown instanceof InputError || thrown instanceof LimitError) return failure(thrown.name, thrown.message);
  const frames = [...String(thrown.stack).matchAll(/^ {4}at (?:.*? \()?(?:async )?(.+):(\d+):\d+\)?$/gm)].flatMap(
    ([, script, line]) => {
      const inCell = cellLine(script, Number(line));
      if (inCell) return [inCell];
      return isShown(script) ? [`${shortPath(script)}:${line}`] : [];
    },
  );
  const cause = thrown.cause === undefined ? [] : [`Caused by ${String(thrown.cause)}`];
  return failure(String(thrown.name), String(thrown.message), [
    ...[...new Set(frames)].map((f) => `  at ${f}`),
    ...cause,
  ]);
}

/** Frames of Node, tslab and the kernel say nothing about the user's mistake. */
function isShown(script: string): boolean {
  const ours = script.startsWith(path.dirname(__dirname) + path.sep);
  return path.isAbsolute(script) && !ours && !/[\\/]node_modules[\\/]tslab[\\/]/.test(script);
}

/** A path that means the same on a colleague's machine. */
function shortPath(file: string): string {
  const inPackage = /.*[\\/]node_modules[\\/](.*)/.exec(file);
  if (inPackage) return inPackage[1];
  const isLibrary = file.startsWith(path.join(PACKAGE_ROOT, "dist") + path.sep);
  return isLibrary ? path.join("tmmc", path.relative(PACKAGE_ROOT, file)) : path.relative(".", file);
}

function failure(ename: string, evalue: string, details: readonly string[] = []): Failure {
  const lines = [...`\x1b[31m${ename}\x1b[39m: ${evalue}`.split("\n"), ...details];
  return { ename, evalue: hidePasswords(evalue), traceback: lines.map((line) => hidePasswords(line)) };
}
