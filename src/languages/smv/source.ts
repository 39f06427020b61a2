import { ModelError } from "../../support/errors";
import type { Place } from "../../model/types";
import { grouped, LIMITS } from "./limits";

const WINDOW = 160;

/** The text being read. It turns offsets into places, and keeps count of the work that the text has asked for. */
export class Source {
  readonly text: string;
  private lineStarts?: number[];
  private readonly places = new Map<number, Place>();
  private terms = 0;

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
    const { line, column } = this.place(at);
    return `${this.file}:${line}:${column}: ${reason}`;
  }

  tooLarge(at: number, limit: number, what: string): ModelError {
    return this.error(at, `the model is too large: it has more than ${grouped(limit)} ${what}`);
  }

  spend(terms: number, at: number): void {
    this.terms += terms;
    if (this.terms > LIMITS.terms)
      throw this.tooLarge(at, LIMITS.terms, "terms once its modules and processes are expanded");
  }

  private locate(at: number): Place {
    const starts = (this.lineStarts ??= lineStarts(this.text));
    let line = 0;
    for (let after = starts.length; after - line > 1;) {
      const middle = (line + after) >>> 1;
      if (starts[middle] <= at) line = middle;
      else after = middle;
    }
    const start = starts[line];
    const end = line + 1 < starts.length ? starts[line + 1] - 1 : this.text.length;
    const from = end - start <= WINDOW ? start : Math.max(start, at - WINDOW / 2);
    // Control characters could drive the terminal that shows the line.
    const text = this.text.slice(from, Math.min(end, from + WINDOW)).replace(/[^\P{Cc}\t]/gu, " ");
    const place = { file: this.file, line: line + 1, column: at - start + 1, text };
    return from === start ? place : { ...place, textColumn: from - start + 1 };
  }
}

function lineStarts(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}
