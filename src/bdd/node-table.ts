import { type Edge, Level, Word } from "./edge";
import { zeros } from "./stock";

/** Thrown in the middle of an operation when the table may grow no further. */
export const TABLE_FULL = Symbol("table full");

/** An entry is a node's index under five bits of its hash, so that most mismatches are seen without reading the node. */
const INDEX_BITS = (1 << 27) - 1;

/**
 * The nodes, and the unique table that keeps each of them single.
 *
 * A hash table this large costs a trip to main memory at every probe. So a node is entered in the spare word of its
 * later child, which has usually just been made, and goes to the hash table only if that word is taken.
 */
export class NodeTable {
  nodes: Int32Array;
  /** Nodes held now, garbage and the terminal included. */
  count = 1;
  /** No node lies at or beyond this index. */
  end = 1;
  capacity: number;
  /** Open addressing, at most half full. */
  private slots = new Int32Array(64);
  private freeSlots = 32;
  private firstFree = 0;
  private earlierPeak = 1;
  private freed = 0;

  /** Both sizes are powers of two. */
  constructor(
    capacity: number,
    readonly maxCapacity: number,
  ) {
    this.capacity = capacity;
    this.nodes = zeros(capacity * 4);
    this.nodes[Word.Level] = Level.Terminal;
  }

  get peak(): number {
    return Math.max(this.earlierPeak, this.count);
  }

  /** Nodes made so far. */
  get made(): number {
    return this.count + this.freed;
  }

  get bytes(): number {
    return this.nodes.byteLength + this.slots.byteLength;
  }

  level(f: Edge): number {
    return this.nodes[(f & -2) << 1];
  }

  low(f: Edge): Edge {
    return this.nodes[((f & -2) << 1) + Word.Low] ^ (f & 1);
  }

  high(f: Edge): Edge {
    return this.nodes[((f & -2) << 1) + Word.High] ^ (f & 1);
  }

  /** `f` with the variable at `level` cleared; `f` must not start above that level. */
  lowAt(f: Edge, level: number): Edge {
    return this.level(f) === level ? this.low(f) : f;
  }

  highAt(f: Edge, level: number): Edge {
    return this.level(f) === level ? this.high(f) : f;
  }

  /** The function "if the variable at `level` then `high` else `low`"; both must lie below that level. */
  make(level: number, low: Edge, high: Edge): Edge {
    if (low === high) return low;
    const complement = low & 1;
    return this.intern(level, low ^ complement, high ^ complement) | complement;
  }

  /** The node with exactly these words, with no reduction. */
  intern(level: number, low: Edge, high: Edge): Edge {
    const nodes = this.nodes;
    const hash = hashNode(level, low, high);
    const anchor = (((low > high ? low : high) & -2) << 1) + Word.Spare;
    const entry = nodes[anchor];
    if (entry === 0) {
      if (this.count === this.capacity) return this.growAndIntern(level, low, high);
      const index = this.allocate(level, low, high);
      nodes[anchor] = (hash & ~INDEX_BITS) | index;
      return index << 1;
    }
    if (isEntryOf(nodes, entry, hash, level, low, high)) return (entry & INDEX_BITS) << 1;
    return this.internByHash(hash, level, low, high);
  }

  private internByHash(hash: number, level: number, low: Edge, high: Edge): Edge {
    const { nodes, slots } = this;
    const mask = slots.length - 1;
    let at = hash & mask;
    for (let entry = slots[at]; entry !== 0; entry = slots[(at = (at + 1) & mask)]) {
      if (isEntryOf(nodes, entry, hash, level, low, high)) return (entry & INDEX_BITS) << 1;
    }
    if (this.count === this.capacity) return this.growAndIntern(level, low, high);
    const index = this.allocate(level, low, high);
    slots[at] = (hash & ~INDEX_BITS) | index;
    if (--this.freeSlots === 0)
      this.enterAll(Math.min(slots.length * (slots.length < 1 << 20 ? 4 : 2), this.capacity * 2));
    return index << 1;
  }

  /** Fills a free node without entering it in the unique table. There must be room. */
  allocate(level: number, low: Edge, high: Edge): number {
    const nodes = this.nodes;
    let index = this.firstFree;
    if (index === 0) index = this.end++;
    else this.firstFree = nodes[(index << 2) + Word.Spare];
    const node = index << 2;
    nodes[node] = level;
    nodes[node + Word.Low] = low;
    nodes[node + Word.High] = high;
    nodes[node + Word.Spare] = 0;
    this.count++;
    return index;
  }

  /** Frees one node without touching the unique table, which {@link sweep} must then rebuild. */
  free(index: number): void {
    if (this.count > this.earlierPeak) this.earlierPeak = this.count;
    this.nodes[index << 2] = Level.Free;
    this.nodes[(index << 2) + Word.Spare] = this.firstFree;
    this.firstFree = index;
    this.count--;
    this.freed++;
  }

  private growAndIntern(level: number, low: Edge, high: Edge): Edge {
    if (this.capacity >= this.maxCapacity) throw TABLE_FULL;
    this.growTo(this.capacity * 2);
    return this.intern(level, low, high);
  }

  growTo(capacity: number): void {
    const nodes = zeros(capacity * 4);
    nodes.set(this.nodes.subarray(0, this.end * 4));
    this.nodes = nodes;
    this.capacity = capacity;
  }

  /** One bit per node, set for those that the roots reach. */
  mark(roots: Iterable<Edge>): Int32Array {
    const nodes = this.nodes;
    const live = new Int32Array((this.end >> 5) + 1);
    live[0] = 1;
    const pending: number[] = [];
    for (const root of roots) pending.push(root >> 1);
    while (pending.length > 0) {
      let index = pending.pop()!;
      while ((live[index >> 5] & (1 << index)) === 0) {
        live[index >> 5] |= 1 << index;
        const high = nodes[(index << 2) + Word.High] >> 1;
        if ((live[high >> 5] & (1 << high)) === 0) pending.push(high);
        index = nodes[(index << 2) + Word.Low] >> 1;
      }
    }
    return live;
  }

  /** Frees the unmarked nodes and rebuilds the unique table. Nodes never move. */
  sweep(live: Int32Array): void {
    const nodes = this.nodes;
    this.earlierPeak = this.peak;
    let firstFree = 0;
    let count = 1;
    for (let index = this.end - 1; index > 0; index--) {
      if ((live[index >> 5] & (1 << index)) !== 0) count++;
      else if (count === 1) this.end = index;
      else {
        nodes[index << 2] = Level.Free;
        nodes[(index << 2) + Word.Spare] = firstFree;
        firstFree = index;
      }
    }
    this.firstFree = firstFree;
    this.freed += this.count - count;
    this.count = count;
    this.enterAll(this.slots.length);
  }

  /** Rewrites every node's level. The unique table is stale until the next {@link sweep}. */
  relabel(newLevel: ArrayLike<number>): void {
    const nodes = this.nodes;
    for (let node = 4; node < this.end * 4; node += 4) {
      if (nodes[node] !== Level.Free) nodes[node] = newLevel[nodes[node]];
    }
  }

  private enterAll(size: number): void {
    const { nodes, end } = this;
    const slots = (this.slots = size === this.slots.length ? this.slots.fill(0) : zeros(size));
    for (let node = 0; node < end * 4; node += 4) if (nodes[node] !== Level.Free) nodes[node + Word.Spare] = 0;
    let freeSlots = size / 2;
    for (let index = 1; index < end; index++) {
      const level = nodes[index << 2];
      if (level === Level.Free) continue;
      const low = nodes[(index << 2) + Word.Low];
      const high = nodes[(index << 2) + Word.High];
      const hash = hashNode(level, low, high);
      const anchor = (((low > high ? low : high) & -2) << 1) + Word.Spare;
      if (nodes[anchor] === 0) nodes[anchor] = (hash & ~INDEX_BITS) | index;
      else {
        let at = hash & (size - 1);
        while (slots[at] !== 0) at = (at + 1) & (size - 1);
        slots[at] = (hash & ~INDEX_BITS) | index;
        if (--freeSlots === 0) return this.enterAll(size * 2);
      }
    }
    this.freeSlots = freeSlots;
  }
}

function isEntryOf(nodes: Int32Array, entry: number, hash: number, level: number, low: Edge, high: Edge): boolean {
  if (((entry ^ hash) & ~INDEX_BITS) !== 0) return false;
  const node = (entry & INDEX_BITS) << 2;
  return nodes[node + Word.Low] === low && nodes[node + Word.High] === high && nodes[node] === level;
}

export function hashNode(level: number, low: Edge, high: Edge): number {
  const mixed = (Math.imul(low, 0x2c1b3c6d) + Math.imul(high, 0x297a2d39) + Math.imul(level, 0x61c88647)) | 0;
  const spread = Math.imul(mixed ^ (mixed >>> 15), 0x5bd1e995);
  return spread ^ (spread >>> 16);
}
