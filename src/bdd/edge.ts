/**
 * A Boolean function: twice a node's index, plus one if the function is that node's complement. Node 0 is the only
 * terminal, and a node's low edge is never complemented, which makes equal functions equal numbers.
 */
export type Edge = number;

export const FALSE: Edge = 0;
export const TRUE: Edge = 1;

export function not(f: Edge): Edge {
  return f ^ 1;
}

/** A node is four 32-bit words, starting at `(edge & -2) << 1`. */
export const enum Word {
  Level = 0,
  Low = 1,
  High = 2,
  /** A parent's entry in the unique table; the next free node; or, while sifting, a reference count. */
  Spare = 3,
}

/** Bit k of the order has level 2k for its current value and level 2k + 1 for its next. */
export const enum Level {
  Free = -1,
  Terminal = 0x3ffffffe,
}

/** The recursive operations, as the top four bits of a cache key. */
export const enum Op {
  And = 0 << 28,
  Xor = 1 << 28,
  Ite = 2 << 28,
  Exists = 3 << 28,
  AndExists = 4 << 28,
  Project = 5 << 28,
  Restrict = 6 << 28,
  Unprime = 7 << 28,
  Skeleton = 8 << 28,
  Union = 9 << 28,
  Image = 10 << 28,
  Saturate = 11 << 28,
  SaturateBack = 12 << 28,
  /** From here on some operands are not edges, so a collection drops the entry. */
  Rename = 14 << 28,
  ImageUnderEach = 15 << 28,
}
