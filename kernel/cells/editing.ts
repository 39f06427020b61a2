// What an editor asks while a cell is being typed.
import { parse, ts } from "../typescript";

const UNTERMINATED_STRING = 1002;
const UNTERMINATED_COMMENT = 1010;
const UNTERMINATED_TEMPLATE = 1160;

export interface Completions {
  readonly start: number;
  readonly end: number;
  readonly candidates: readonly string[];
}

/** Those that fit what is typed, the best first. The compiler's positions are `shift` beyond the cell's. */
export function completions(
  info: ts.CompletionInfo | undefined,
  source: string,
  position: number,
  shift: number,
): Completions {
  const entries = info?.entries ?? [];
  const span = info?.optionalReplacementSpan ?? entries[0]?.replacementSpan;
  const word = /[\p{ID_Continue}$#]*$/u.exec(source.slice(Math.max(0, position - 200), position))![0];
  // Inside a string the span starts at its quote, which matters for a name such as "mux-sem".
  const start = span && span.start - shift <= position ? span.start - shift : position - word.length;
  const end = position + /^[\p{ID_Continue}$]*/u.exec(source.slice(position))![0].length;
  const typed = source.slice(start, position);
  const rank = (name: string): number => {
    const at = name.toLowerCase().indexOf(typed.toLowerCase());
    return name.startsWith(typed) ? 0 : at < 0 ? Infinity : at === 0 ? 1 : 2;
  };
  const fitting = entries
    .filter(({ name }) => rank(name) < Infinity)
    .sort(
      (a, b) => rank(a.name) - rank(b.name) || a.sortText.localeCompare(b.sortText) || a.name.localeCompare(b.name),
    );
  return { start, end, candidates: [...new Set(fitting.map(({ name }) => name))] };
}

/** The content of an `is_complete_reply`: whether Enter should run the code, or start another line. */
export function completeness(source: string): { status: "complete" | "incomplete" | "invalid"; indent?: string } {
  const file = parse(source) as ts.SourceFile & { readonly parseDiagnostics: readonly ts.DiagnosticWithLocation[] };
  const problems = file.parseDiagnostics;
  if (problems.length === 0) return { status: "complete" };
  if (problems.some(({ code }) => code === UNTERMINATED_TEMPLATE || code === UNTERMINATED_COMMENT)) {
    return { status: "incomplete", indent: "" };
  }
  // Two empty lines are the way out of a mistake that looks unfinished.
  if (
    problems[0].start < file.endOfFileToken.pos ||
    problems[0].code === UNTERMINATED_STRING ||
    /\n\s*\n\s*$/.test(source)
  ) {
    return { status: "invalid" };
  }
  const line = source.slice(source.lastIndexOf("\n") + 1);
  return { status: "incomplete", indent: /^\s*/.exec(line)![0] + (/[{([]\s*$/.test(line) ? "  " : "") };
}
