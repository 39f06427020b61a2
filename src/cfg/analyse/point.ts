import { isAlone, type Graph } from "../graph";
import type { Cell } from "../heap";
import type { Inference } from "./inference";
import { union, type Range, type Ranges } from "./ranges";

const MOST_SEEN = 16;

/** The ranges at one point of one graph. */
export class Point implements Ranges {
  constructor(
    private readonly inference: Inference,
    private readonly graph: Graph,
    /** For the cells that no one else writes. */
    readonly own = new Map<Cell, Range>(),
    /** For the others, which stay as they are only during an atomic step. */
    readonly seen = new Map<Cell, Range>(),
  ) {}

  isOwn(cell: Cell): boolean {
    return isAlone(this.graph, cell.writers, cell);
  }

  get(cell: Cell): Range {
    if (this.isOwn(cell)) return this.own.get(cell) ?? this.inference.initially(cell);
    return this.seen.get(cell) ?? this.inference.consult(cell);
  }

  narrow(cell: Cell, range: Range): void {
    if (this.isOwn(cell)) return void this.own.set(cell, range);
    if (this.seen.set(cell, range).size > MOST_SEEN) this.seen.delete(this.seen.keys().next().value!);
  }

  copy(): Point {
    return new Point(this.inference, this.graph, new Map(this.own), new Map(this.seen));
  }

  absorb(other: Point): void {
    for (const [cell, range] of other.own) this.own.set(cell, union(this.get(cell), range));
    for (const [cell, range] of this.own) if (!other.own.has(cell)) this.own.set(cell, union(range, other.get(cell)));
    for (const [cell, range] of this.seen) {
      if (other.seen.has(cell)) this.seen.set(cell, union(range, other.seen.get(cell)!));
      else this.seen.delete(cell);
    }
  }
}
