import { append } from "../support/collections";
import { LimitError } from "../support/errors";
import { DEFAULT_MEMORY_MB } from "../support/limits";
import { nextCollection, startingSizes } from "./collection-policy";
import type { Edge } from "./edge";
import { TABLE_FULL } from "./node-table";
import type { Relation } from "./relation";
import { ReorderPolicy } from "./reorder-policy";
import { sift, type SiftingBudget } from "./sift";
import { Swapper } from "./swap";
import { Workspace } from "./workspace";

export interface ManagerOptions {
  /** Default: 2048. */
  readonly memoryMb?: number;
  /** Start with room for this many nodes, and collect no sooner. */
  readonly initialNodes?: number;
  /** Sift when the diagrams grow. Default: false. */
  readonly reorder?: boolean;
  /** Called every few thousand steps of work. It may throw to stop the computation. */
  readonly onTick?: () => void;
  /** For tests: collect at every nth chance, sift at every nth collection, recurse no deeper than this. */
  readonly stress?: { readonly collectEvery?: number; readonly siftEvery?: number; readonly maxDepth?: number };
}

/** Sifting visits about this many nodes in the time that a recursive step takes. */
const VISITS_PER_RESULT = 4;

const SIFT_FIRST = Symbol("sift first");
const TOO_MUCH_WORK = Symbol("too much work");

/**
 * The variable order and the lifetime of nodes.
 *
 * The result of every operation is pushed on a stack, and is safe from collection while it is there. `scope` and
 * `release` pop what is no longer needed; `keep` holds an edge beyond its scope. Collection and sifting happen only
 * when an operation starts (and inside saturation), and never change what a held edge means.
 */
export class Memory {
  readonly table: Workspace;
  /** The bits from the top of the order down. */
  order: number[] = [];
  reorderings = 0;
  protected readonly relations = new Set<Relation>();
  private position: number[] = [];
  private readonly tied = new Set<number>();
  private readonly kept = new Map<Edge, number>();
  private readonly policy: ReorderPolicy | undefined;
  private attempting = false;
  private countAtStart = 0;
  private collections = 0;
  private collectionsAtStart = 0;
  private chances = 0;
  private workLimit = Infinity;
  private siftingWork = 0;
  private alarm: { readonly at: number; readonly ring: () => void } | undefined;

  constructor(private readonly options: ManagerOptions = {}) {
    const { memoryMb = DEFAULT_MEMORY_MB, stress, initialNodes = stress && 64 } = options;
    const { capacity, maxCapacity, collectAt } = startingSizes(memoryMb, initialNodes);
    this.table = new Workspace(
      capacity,
      maxCapacity,
      () => this.tick(),
      () => this.crowded(),
    );
    this.table.collectAt = stress?.collectEvery ? 0 : collectAt;
    this.table.maxDepth = stress?.maxDepth ?? this.table.maxDepth;
    this.policy = options.reorder ? new ReorderPolicy() : undefined;
  }

  /** Nodes in the table now, garbage included. */
  get nodes(): number {
    return this.table.count;
  }

  get peakNodes(): number {
    return this.table.peak;
  }

  /** Results computed by recursive steps, with sifting in proportion: the same on every run and every machine. */
  get operations(): number {
    return this.table.work + Math.floor(this.siftingWork / VISITS_PER_RESULT);
  }

  /** The size of the node table, the unique table and the cache. */
  get bytes(): number {
    return this.table.bytes + this.table.cache.entries.byteLength;
  }

  /** Nodes that are still in use. */
  liveNodes(): number {
    this.collect();
    return this.nodes;
  }

  /** Variable 2b is the current value of bit b, and variable 2b + 1 its next value. */
  levelOf(variable: number): number {
    return this.position[variable >> 1] * 2 + (variable & 1);
  }

  variableAt(level: number): number {
    return this.order[level >> 1] * 2 + (level & 1);
  }

  /** Adds bits at the bottom of the order, and returns the first. */
  addBits(count: number): number {
    const first = this.order.length;
    for (let bit = first; bit < first + count; bit++) {
      this.order.push(bit);
      this.position.push(bit);
    }
    return first;
  }

  /** Adds one bit just below each anchor (at the top, for -1), and returns the first. */
  insertBits(anchors: readonly number[]): number {
    const first = this.order.length;
    const followers = new Map<number, number[]>();
    anchors.forEach((anchor, i) => append(followers, anchor, first + i));
    const old = this.order;
    this.setOrder([-1, ...old].flatMap((bit) => [bit, ...(followers.get(bit) ?? [])]).slice(1));
    this.table.relabel(old.flatMap((bit) => [this.levelOf(bit * 2), this.levelOf(bit * 2 + 1)]));
    this.table.cache.clear();
    this.collect();
    return first;
  }

  /** Sifting moves this bit together with the one that is above it. */
  tie(bit: number): void {
    this.tied.add(bit);
  }

  hold(f: Edge): Edge {
    this.table.stack.push(f);
    return f;
  }

  mark(): number {
    return this.table.stack.length;
  }

  /** Lets go of everything made since the mark, except the survivors. */
  release(mark: number, survivors: readonly Edge[] = []): void {
    this.table.stack.length = mark;
    for (const f of survivors) this.table.stack.push(f);
  }

  /** Runs `body`, and lets go of everything it made except its result. */
  scope(body: () => Edge): Edge {
    return this.hold(this.briefly(body));
  }

  /** Runs `body`, and lets go of everything it made. */
  briefly<T>(body: () => T): T {
    const mark = this.mark();
    try {
      return body();
    } finally {
      this.table.stack.length = mark;
    }
  }

  /** Like `scope`, but gives up once `body` has computed about this many results. */
  within(work: number, body: () => Edge): Edge | undefined {
    const outer = this.workLimit;
    this.workLimit = Math.min(outer, this.table.work + work);
    try {
      return this.scope(body);
    } catch (thrown) {
      if (thrown === TOO_MUCH_WORK && this.table.work <= outer) return undefined;
      throw thrown;
    } finally {
      this.workLimit = outer;
    }
  }

  /** Calls `ring` once, from inside an operation, when `operations` has got this far. It may throw but not compute. */
  setAlarm(operations: number, ring: () => void): void {
    this.alarm = { at: operations, ring };
  }

  keep(f: Edge): Edge {
    if (f > 1) this.kept.set(f & -2, (this.kept.get(f & -2) ?? 0) + 1);
    return f;
  }

  /** Undoes one `keep`. */
  drop(f: Edge): void {
    const count = this.kept.get(f & -2) ?? 0;
    if (count > 1) this.kept.set(f & -2, count - 1);
    else this.kept.delete(f & -2);
  }

  collect(): void {
    const live = this.table.mark(this.roots());
    this.table.sweep(live);
    this.table.cache.retain(live);
    this.collections++;
  }

  /** No sifting is triggered by fewer live nodes than this. */
  putOffSifting(nodes: number): void {
    this.policy?.raiseTo(nodes);
  }

  /** Sifts now. Without a budget, every bit is tried. */
  sift(budget: SiftingBudget = { allows: () => true }): void {
    const { table } = this;
    for (const relation of this.relations) relation.skeleton = undefined;
    this.collect();
    const swapper = new Swapper(table, this.roots(), this.order.length);
    const workBefore = this.siftingWork;
    const allows = (work: number, nodes: number): boolean => {
      this.siftingWork = workBefore + work;
      return budget.allows(work, nodes);
    };
    try {
      sift(table, swapper, (position) => this.tied.has(this.order[position]), { allows });
    } finally {
      swapper.finish();
      this.setOrder(swapper.origin.map((position) => this.order[position]));
      table.cache.clear();
      this.collect();
      this.reorderings++;
    }
  }

  /** Runs an operation, again if the table had to be collected or sifted under it, and holds its result. */
  protected run(operation: () => Edge): Edge {
    const { table } = this;
    if (table.count >= table.collectAt && this.collectIfDue()) this.siftOnGrowth();
    const mark = this.mark();
    for (let wasFull = false; ;) {
      this.countAtStart = table.count;
      this.collectionsAtStart = this.collections;
      this.attempting = true;
      try {
        const result = operation();
        this.attempting = false;
        if (table.stack.length !== mark) table.stack.length = mark;
        return this.hold(result);
      } catch (thrown) {
        this.attempting = false;
        // What saturation left on the stack is the best guide to the order that it needs.
        if (thrown === SIFT_FIRST) this.siftOnGrowth();
        table.stack.length = mark;
        if (thrown === TABLE_FULL) {
          if (wasFull) throw this.outOfMemory();
          wasFull = true;
          this.collect();
        } else if (thrown !== SIFT_FIRST) throw thrown;
      }
    }
  }

  private *roots(): Iterable<Edge> {
    yield* this.table.stack;
    yield* this.kept.keys();
    for (const { formula, written, skeleton } of this.relations) yield* [formula, written, skeleton ?? 0];
  }

  private setOrder(order: number[]): void {
    this.order = order;
    this.position = new Array<number>(order.length).fill(0);
    order.forEach((bit, position) => (this.position[bit] = position));
  }

  /** Collects, makes room for what comes next, and tells whether it is time to sift. */
  private collectIfDue(): boolean {
    const { table } = this;
    const { stress } = this.options;
    if (stress?.collectEvery) {
      if (++this.chances % stress.collectEvery !== 0) return false;
      this.collect();
      // Saturation starts again after sifting, so it is interrupted at its first collection only.
      const mayInterrupt = !this.attempting || this.collections === this.collectionsAtStart + 1;
      return mayInterrupt && (this.chances / stress.collectEvery) % (stress.siftEvery ?? Infinity) === 0;
    }
    this.collect();
    const next = nextCollection(table);
    if (next === undefined) throw this.outOfMemory();
    table.collectAt = next;
    return table.count >= (this.policy?.dueAt(this.order.length) ?? Infinity);
  }

  private siftOnGrowth(): void {
    const { table, policy } = this;
    if (!policy) return this.sift();
    let before = 0;
    let budget: SiftingBudget | undefined;
    this.sift({
      allows: (work, nodes) => {
        this.attend();
        budget ??= policy.budget(table.work, (before = nodes));
        // Swapping needs spare nodes, and cannot stop halfway for want of them.
        return table.count < table.maxCapacity / 2.5 && budget.allows(work, nodes);
      },
    });
    policy.sifted(table.work, before || table.count, table.count);
  }

  private crowded(): void {
    const { table } = this;
    // Saturation relies on cached results that nothing holds, so a long one is given ever more room.
    if (this.collections > this.collectionsAtStart && table.collectAt < table.maxCapacity / 8) table.collectAt *= 2;
    if (this.collectIfDue()) {
      // Saturation starts again after sifting, and must then get further.
      this.putOffSifting(table.count * 2);
      throw SIFT_FIRST;
    }
    this.countAtStart = this.table.count;
  }

  private attend(): void {
    const { alarm } = this;
    this.options.onTick?.();
    if (!alarm || this.operations < alarm.at) return;
    this.alarm = undefined;
    alarm.ring();
  }

  private tick(): void {
    const { table } = this;
    this.attend();
    if (table.work > this.workLimit) throw TOO_MUCH_WORK;
    if (this.attempting && this.policy?.abandons(table.count - this.countAtStart, this.order.length)) throw SIFT_FIRST;
  }

  private outOfMemory(): LimitError {
    const megabytes = this.options.memoryMb ?? DEFAULT_MEMORY_MB;
    return new LimitError(
      "memory",
      `the diagrams outgrew the ${this.table.maxCapacity} nodes that fit in ${megabytes} MB`,
    );
  }
}
