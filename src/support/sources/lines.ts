/** A text with its lines as JavaScript counts them. Offsets, rows and columns start at 0. */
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

  private lineStarts(): number[] {
    const breaks = /\r\n?|[\n\u2028\u2029]/g;
    return (this.starts ??= [0, ...Array.from(this.text.matchAll(breaks), (end) => end.index + end[0].length)]);
  }
}
