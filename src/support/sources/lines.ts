import type { Place } from "../place";

/** A longer line, as in bundled code, is cut to a window around the column. */
const LONGEST_LINE = 240;

/** A text with its lines as JavaScript counts them. Offsets, rows and columns start at 0; a `Place` counts from 1. */
export class Lines {
  private starts: number[] | undefined;

  constructor(readonly text: string) {}

  offsetOf(row: number, column: number): number {
    return (this.lineStarts()[row] ?? this.text.length) + column;
  }

  positionOf(offset: number): [row: number, column: number] {
    const starts = this.lineStarts();
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return [low, offset - starts[low]];
  }

  place(file: string, offset: number): Place {
    const [row, column] = this.positionOf(offset);
    const text = this.text.slice(offset - column, this.offsetOf(row + 1, 0)).trimEnd();
    const place = { file, line: row + 1, column: column + 1, text };
    if (text.length <= LONGEST_LINE) return place;
    const start = Math.max(0, column - LONGEST_LINE / 2);
    return { ...place, text: text.slice(start, start + LONGEST_LINE), textColumn: start + 1 };
  }

  private lineStarts(): number[] {
    const breaks = /\r\n?|[\n\u2028\u2029]/g;
    return (this.starts ??= [0, ...Array.from(this.text.matchAll(breaks), (end) => end.index + end[0].length)]);
  }
}
