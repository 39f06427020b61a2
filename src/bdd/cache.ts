import { type Edge, Op } from "./edge";
import { zeros } from "./stock";

const EDGE_BITS = (1 << 28) - 1;

/**
 * A direct-mapped table of recent results. An entry is four words: the operation with its first operand, two more
 * operands and the result. An all-zero entry would be `and(FALSE, FALSE)`, which is never looked up.
 */
export class ComputedCache {
  entries: Int32Array;
  private shift: number;

  constructor(size: number) {
    this.entries = zeros(size * 4);
    this.shift = Math.clz32(size) + 1;
  }

  get size(): number {
    return this.entries.length / 4;
  }

  private slot(key: number, b: number, c: number): number {
    const mixed = Math.imul(key, 0x2c1b3c6d) + Math.imul(b, 0x297a2d39) + Math.imul(c, 0x61c88647);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x5bd1e995) >>> this.shift) << 2;
  }

  /** The stored result, or -1. */
  lookup(key: number, b: number, c: number): Edge {
    const entries = this.entries;
    const at = this.slot(key, b, c);
    return entries[at] === key && entries[at + 1] === b && entries[at + 2] === c ? entries[at + 3] : -1;
  }

  store(key: number, b: number, c: number, result: Edge): void {
    const entries = this.entries;
    const at = this.slot(key, b, c);
    entries[at] = key;
    entries[at + 1] = b;
    entries[at + 2] = c;
    entries[at + 3] = result;
  }

  /** Keeps the entries: an operation that is under way depends on them to stay polynomial. */
  growTo(size: number): void {
    if (size <= this.size) return;
    const old = this.entries;
    this.entries = zeros(size * 4);
    this.shift = Math.clz32(size) + 1;
    for (let at = 0; at < old.length; at += 4) {
      if ((old[at] | old[at + 1]) !== 0) this.store(old[at], old[at + 1], old[at + 2], old[at + 3]);
    }
  }

  clear(): void {
    this.entries.fill(0);
  }

  /** Drops every entry that mentions a node whose bit in `live` is clear. */
  retain(live: Int32Array): void {
    const entries = this.entries;
    for (let at = 0; at < entries.length; at += 4) {
      const key = entries[at];
      const kept =
        key >>> 28 < Op.Rename >>> 28 &&
        (bitOf(live, key & EDGE_BITS) &
          bitOf(live, entries[at + 1]) &
          bitOf(live, entries[at + 2]) &
          bitOf(live, entries[at + 3])) !==
          0;
      if (!kept) entries[at] = entries[at + 1] = entries[at + 2] = entries[at + 3] = 0;
    }
  }
}

function bitOf(live: Int32Array, edge: Edge): number {
  return (live[edge >> 6] >> (edge >> 1)) & 1;
}
