import { LimitError } from "../support/errors";

/** A Boolean function: twice a node's index, plus one if it is negated. */
export type Ref = number;
export const FALSE: Ref = 0;
export const TRUE: Ref = 1;

/** Bit values by level. It stands for all its completions. */
export type Cube = Map<number, boolean>;

const BOTTOM = 0x7fffffff;
const MAX_NODES = 2 ** 26;
const MAX_CACHE = 2 ** 23;
const EXPAND = -1;
const NO_LEVELS: ReadonlySet<number> = new Set();

export const not = (f: Ref): Ref => f ^ 1;

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(Math.imul(Math.imul(a, 0x9e3779b1) + b, 0x85ebca6b) + c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

function deepestOf(levels: ReadonlySet<number>): number {
  let deepest = -1;
  for (const level of levels) deepest = Math.max(deepest, level);
  return deepest;
}

/**
 * The checker's own decision diagrams, kept apart from the engines' so that one bug cannot be in both.
 * Nothing is ever freed or reordered, and nothing recurses, so any depth suits any stack.
 */
export class Diagrams {
  /** Four words a node: level, low, high, and the next node of its bucket. A low edge is never negated. */
  private nodes = new Int32Array(4 << 10);
  private buckets = new Int32Array(1 << 10);
  private count = 1;
  /** Three words of key and one of value. It forgets, and doubles when one operation overfills it. */
  private cache = new Int32Array(4 << 14);
  private cacheWrites = 0;
  private operations = 0;

  constructor() {
    this.nodes[0] = BOTTOM;
  }

  level(f: Ref): number {
    return this.nodes[(f >> 1) * 4];
  }

  /** Both children must lie below `level`. */
  node(level: number, low: Ref, high: Ref): Ref {
    if (low === high) return low;
    if (low & 1) return not(this.node(level, not(low), not(high)));
    if (this.count === this.buckets.length) this.grow();
    const { nodes, buckets } = this;
    const bucket = hash(level, low, high) & (buckets.length - 1);
    for (let n = buckets[bucket]; n !== 0; n = nodes[n * 4 + 3]) {
      if (nodes[n * 4] === level && nodes[n * 4 + 1] === low && nodes[n * 4 + 2] === high) return n * 2;
    }
    const n = this.count++;
    nodes[n * 4] = level;
    nodes[n * 4 + 1] = low;
    nodes[n * 4 + 2] = high;
    nodes[n * 4 + 3] = buckets[bucket];
    buckets[bucket] = n;
    return n * 2;
  }

  /** The conjunction, with the given levels existentially quantified. */
  and(left: Ref, right: Ref, quantified = NO_LEVELS): Ref {
    if (left === FALSE || right === FALSE) return FALSE;
    if (quantified.size === 0 && (left === TRUE || right === TRUE)) return left === TRUE ? right : left;
    const deepest = deepestOf(quantified);
    const ownKey = deepest < 0 ? -1 : -1 - ++this.operations;
    const writesOutside = this.cacheWrites;
    this.cacheWrites = 0;
    const tasks = [left, right, EXPAND];
    const results: Ref[] = [];
    while (tasks.length > 0) {
      const combineAt = tasks.pop()!;
      const g = tasks.pop()!;
      const f = tasks.pop()!;
      const level = combineAt === EXPAND ? Math.min(this.level(f), this.level(g)) : combineAt;
      const key = level > deepest ? -1 : ownKey;
      if (combineAt !== EXPAND) {
        const high = results.pop()!;
        const low = results.pop()!;
        const result = key !== -1 && quantified.has(level) ? this.or(low, high) : this.node(level, low, high);
        this.remember(Math.min(f, g), Math.max(f, g), key, result);
        results.push(result);
      } else if (f === FALSE || g === FALSE || f === not(g)) results.push(FALSE);
      else if (key === -1 && (f === TRUE || g === TRUE || f === g)) results.push(f === TRUE ? g : f);
      else {
        const known = this.recall(Math.min(f, g), Math.max(f, g), key);
        if (known >= 0) results.push(known);
        else {
          tasks.push(f, g, level);
          tasks.push(this.branch(f, level, 1), this.branch(g, level, 1), EXPAND);
          tasks.push(this.branch(f, level, 0), this.branch(g, level, 0), EXPAND);
        }
      }
    }
    this.cacheWrites = writesOutside;
    return results[0];
  }

  or(f: Ref, g: Ref): Ref {
    return not(this.and(not(f), not(g)));
  }

  ite(condition: Ref, f: Ref, g: Ref): Ref {
    return f === g ? f : this.or(this.and(condition, f), this.and(not(condition), g));
  }

  xor(f: Ref, g: Ref): Ref {
    return this.ite(f, not(g), g);
  }

  /** Joins neighbours in the order pairwise, so that N small operands cost N log N. */
  all(operands: readonly Ref[]): Ref {
    let layer = operands.filter((f) => f !== TRUE).sort((f, g) => this.level(f) - this.level(g));
    while (layer.length > 1) {
      const joined: Ref[] = [];
      for (let i = 0; i < layer.length; i += 2) joined.push(this.and(layer[i], layer[i + 1] ?? TRUE));
      layer = joined;
    }
    return layer[0] ?? TRUE;
  }

  any(operands: readonly Ref[]): Ref {
    return not(this.all(operands.map(not)));
  }

  size(f: Ref): number {
    return this.nodesOf(f).length;
  }

  /** The levels on which `f` has nodes. */
  levels(f: Ref): Set<number> {
    return new Set(this.nodesOf(f).map((n) => this.nodes[n * 4]));
  }

  /**
   * A cube in `left` and `right` but outside `goal`, if there is one, found without making a node.
   * The goal's `moved` levels are read one level lower, where it must have no nodes.
   */
  findOutside(left: Ref, right: Ref, goal: Ref, moved = NO_LEVELS): Cube | undefined {
    const deepest = deepestOf(moved);
    const visited = ++this.operations;
    this.cacheWrites = 0;
    const tasks = [left, right, goal, 0, 0];
    // Twice a level plus its value, from index 1 on.
    const path: number[] = [];
    while (tasks.length > 0) {
      const literal = tasks.pop()!;
      const depth = tasks.pop()!;
      const h = tasks.pop()!;
      const g = tasks.pop()!;
      const f = tasks.pop()!;
      const goalLevel = this.level(h);
      if (f === FALSE || g === FALSE || h === TRUE || (f === h && goalLevel > deepest)) continue;
      path[depth] = literal;
      const readAt = moved.has(goalLevel) ? goalLevel + 1 : goalLevel;
      const level = Math.min(this.level(f), this.level(g), readAt);
      if (level === BOTTOM) return new Map(path.slice(1, depth + 1).map((entry) => [entry >> 1, (entry & 1) === 1]));
      if (this.recall(f, g, h) === visited) continue;
      this.remember(f, g, h, visited);
      for (let bit = 1; bit >= 0; bit--) {
        const rest = readAt === level ? this.branch(h, goalLevel, bit) : h;
        tasks.push(this.branch(f, level, bit), this.branch(g, level, bit), rest, depth + 1, level * 2 + bit);
      }
    }
    return undefined;
  }

  /** The inner nodes under `f`. A node that has been seen has its level complemented until the walk is over. */
  private nodesOf(f: Ref): number[] {
    const { nodes } = this;
    const seen: number[] = [];
    const see = (n: number): void => {
      if (n === 0 || nodes[n * 4] < 0) return;
      nodes[n * 4] = ~nodes[n * 4];
      seen.push(n);
    };
    see(f >> 1);
    for (const n of seen) {
      see(nodes[n * 4 + 1] >> 1);
      see(nodes[n * 4 + 2] >> 1);
    }
    for (const n of seen) nodes[n * 4] = ~nodes[n * 4];
    return seen;
  }

  private branch(f: Ref, level: number, bit: number): Ref {
    return this.level(f) === level ? this.nodes[(f >> 1) * 4 + 1 + bit] ^ (f & 1) : f;
  }

  private recall(a: number, b: number, c: number): number {
    const { cache } = this;
    const at = (hash(a, b, c) << 2) & (cache.length - 1);
    return cache[at] === a && cache[at + 1] === b && cache[at + 2] === c ? cache[at + 3] : -1;
  }

  private remember(a: number, b: number, c: number, value: number): void {
    if (++this.cacheWrites > this.cache.length / 8 && this.cache.length < 4 * MAX_CACHE) {
      // Two copies leave every entry where the longer mask looks for it.
      const doubled = new Int32Array(this.cache.length * 2);
      doubled.set(this.cache);
      doubled.set(this.cache, this.cache.length);
      this.cache = doubled;
    }
    const { cache } = this;
    const at = (hash(a, b, c) << 2) & (cache.length - 1);
    cache[at] = a;
    cache[at + 1] = b;
    cache[at + 2] = c;
    cache[at + 3] = value;
  }

  private grow(): void {
    if (this.count >= MAX_NODES) throw new LimitError("memory", `checking needs more than ${MAX_NODES} nodes`);
    const nodes = new Int32Array(this.nodes.length * 2);
    const buckets = new Int32Array(this.buckets.length * 2);
    nodes.set(this.nodes);
    for (let n = 1; n < this.count; n++) {
      const bucket = hash(nodes[n * 4], nodes[n * 4 + 1], nodes[n * 4 + 2]) & (buckets.length - 1);
      nodes[n * 4 + 3] = buckets[bucket];
      buckets[bucket] = n;
    }
    this.nodes = nodes;
    this.buckets = buckets;
  }
}
