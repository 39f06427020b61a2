/** A text with its lines, by default as JavaScript counts them. Offsets, rows and columns start at 0. */
export class Lines {
  private starts: number[] | undefined;

  constructor(
    readonly text: string,
    private readonly breaks = /\r\n?|[\n\u2028\u2029]/g,
  ) {}

  offsetOf(row: number, column: number): number {
    return (this.lineStarts()[row] ?? this.text.length) + column;
  }

  /** The offset of the last character of the row's break, or the end of the text. */
  endOf(row: number): number {
    return (this.lineStarts()[row + 1] ?? this.text.length + 1) - 1;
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

  private lineStarts(): number[] {
    return (this.starts ??= [0, ...Array.from(this.text.matchAll(this.breaks), (end) => end.index + end[0].length)]);
  }
}
