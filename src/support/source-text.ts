import { ModelError } from "./errors";
import type { Place } from "./place";
import { Lines } from "./sources/lines";

const WINDOW = 160;

/** What a Peggy parser throws. */
interface ParseFailure {
  readonly expected?: readonly { readonly text?: string; readonly description?: string }[];
  readonly location: { readonly start: { readonly offset: number } };
}

/** The text of a model being read, in any language. It turns offsets into places. */
export class SourceText {
  readonly text: string;
  private lines?: Lines;
  private readonly places = new Map<number, Place>();

  constructor(
    text: string,
    readonly file: string,
  ) {
    this.text = text
      .replace(/^\uFEFF/, "")
      .replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length)));
  }

  place(at: number): Place {
    let place = this.places.get(at);
    if (!place) this.places.set(at, (place = this.locate(at)));
    return place;
  }

  error(at: number, reason: string): ModelError {
    return new ModelError(reason, this.place(at));
  }

  warning(at: number, reason: string): string {
    const { file, line, column } = this.place(at);
    return `${file}:${line}:${column}: ${reason}`;
  }

  /** The error for a token that is none of those expected. `found` is absent at the end of the text. */
  unexpected(at: number, expected: readonly string[], found: string | undefined, hint = ""): ModelError {
    const wanted = expected.length > 1 ? `${expected.slice(0, -1).join(", ")} or ${expected.at(-1)}` : expected[0];
    if (!found) return this.error(this.text.trimEnd().length, `expected ${wanted}, but the text ends here`);
    const code = found.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
    const shown = /^[ -~]+$/.test(found) ? `"${found.slice(0, 60)}"` : `the character U+${code}`;
    return this.error(at, `expected ${wanted ?? "something else"}, but found ${shown}${hint}`);
  }

  /** What a sticky pattern matches at an offset. */
  matchAt(pattern: RegExp, at: number): string | undefined {
    pattern.lastIndex = at;
    return pattern.exec(this.text)?.[0];
  }

  private locate(at: number): Place {
    const [line, column] = (this.lines ??= new Lines(this.text, /\n/g)).positionOf(at);
    const [start, end] = [at - column, this.lines.endOf(line)];
    const from = end - start <= WINDOW ? start : Math.max(start, at - WINDOW / 2);
    // Control characters could drive the terminal that shows the line.
    const text = this.text.slice(from, Math.min(end, from + WINDOW)).replace(/[^\P{Cc}\t]/gu, " ");
    const place = { file: this.file, line: line + 1, column: at - start + 1, text };
    return from === start ? place : { ...place, textColumn: from - start + 1 };
  }
}

/** Runs a Peggy parser. `explain` is told where it stopped, and what it would have accepted there. */
export function parsed<T>(parse: () => T, explain: (at: number, expected: Set<string>) => ModelError): T {
  try {
    return parse();
  } catch (error) {
    const { expected, location } = error as ParseFailure;
    const items = expected?.flatMap(({ text, description }) => (text ? `"${text}"` : (description ?? [])));
    throw items ? explain(location.start.offset, new Set(items)) : error;
  }
}
