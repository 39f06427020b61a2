// Runs a program's first few thousand states, to see how large the integers get that inference could not bound.
import type { Node, Graph } from "../graph";
import type { Cell } from "../heap";
import { valueOf, type Known } from "../terms";
import { EMPTY, only, union, type Range } from "./ranges";
import type { Usage } from "./usage";

/** In instructions run and values copied. */
const BUDGET = 600_000;
const EARLY_STEPS = 48;

export interface Sample {
  /** Whether every reachable state was seen. */
  readonly isComplete: boolean;
  /** What each cell was seen to hold: in all states if they are complete, and otherwise in short runs. */
  readonly ranges: ReadonlyMap<Cell, Range>;
}

type Values = ReadonlyMap<Cell, Known>;

interface Thread {
  readonly graph: Graph;
  readonly name: string;
  readonly node: Node;
  readonly own: Values;
  readonly key: string;
}

interface World {
  readonly shared: Values;
  readonly threads: readonly Thread[];
}

export function sampleOf(graphs: readonly Graph[], usage: Usage): Sample {
  const sampler = new Sampler(graphs, usage);
  const seen = new Set<string>();
  let early: Map<Cell, Range> | undefined;
  let level = sampler.initialWorlds();
  for (let depth = 0; level.length > 0 && sampler.hasBudget; depth++) {
    if (depth === EARLY_STEPS) early = new Map(sampler.ranges);
    level = level
      .flatMap((world) => sampler.successors(world))
      .filter((world) => {
        const key = sampler.keyOf(world);
        return !seen.has(key) && seen.add(key);
      });
  }
  const isComplete = sampler.hasBudget;
  return { isComplete, ranges: isComplete ? sampler.ranges : (early ?? sampler.ranges) };
}

class Sampler {
  readonly ranges = new Map<Cell, Range>();
  private work = 0;
  private readonly numbers = new Map<unknown, number>();
  private readonly publicCells: readonly Cell[];

  constructor(
    private readonly graphs: readonly Graph[],
    private readonly usage: Usage,
  ) {
    this.publicCells = usage.publicCells().filter(({ mirror }) => !mirror);
  }

  get hasBudget(): boolean {
    return this.work < BUDGET;
  }

  initialWorlds(): World[] {
    const threads = this.graphs.flatMap((graph) =>
      graph.handles.map(({ name }): Thread => ({ graph, name, node: graph.nodes[0], own: new Map(), key: name })),
    );
    const worlds: World[] = [];
    const pending: Values[] = [new Map()];
    for (let shared = pending.pop(); shared && this.hasBudget; shared = pending.pop()) {
      const world = { shared, threads };
      const read = (cell: Cell): Known => {
        if (cell.options && !world.shared.has(cell)) throw cell;
        return cell.options ? world.shared.get(cell) : cell.initial && valueOf(cell.initial, read);
      };
      try {
        this.work += this.usage.users.size;
        for (const cell of this.usage.users.keys()) read(cell);
        worlds.push(world);
      } catch (open) {
        const choice = open as Cell;
        for (const option of choice.options!)
          pending.push(new Map(shared).set(choice, this.read(world, new Map(), option)));
      }
    }
    return worlds;
  }

  keyOf(world: World): string {
    this.work += this.publicCells.length + world.threads.length;
    const cells = [...this.publicCells, ...[...world.shared.keys()].filter(({ options }) => options)];
    const values = cells.map((cell) => this.numberOf(this.read(world, world.shared, cell.term)));
    // Sorting makes one state of those that differ only in which copy is where.
    const keys = world.threads.map(({ key }) => key).sort();
    return `${values.join()} ${keys.join(" ")}`;
  }

  successors(world: World): World[] {
    return world.threads.flatMap((thread, index) => (this.hasBudget ? this.step(world, thread, index) : []));
  }

  private numberOf(value: unknown): number {
    if (!this.numbers.has(value)) this.numbers.set(value, this.numbers.size);
    return this.numbers.get(value)!;
  }

  private read(world: World, values: Values, term: Cell["term"]): Known {
    return valueOf(term, (cell) => {
      if (values.has(cell)) return values.get(cell);
      if (world.shared.has(cell)) return world.shared.get(cell);
      if (!cell.mirror) return cell.initial && this.read(world, new Map(), cell.initial);
      const { handle, label } = cell.mirror;
      const { node } = world.threads.find(({ name }) => name === handle.name)!;
      return label === undefined ? node.op === "done" : node.labels.some((around) => around.label === label);
    });
  }

  private step(world: World, thread: Thread, index: number): World[] {
    const results: World[] = [];
    const pending = [
      { node: thread.node as Node | undefined, values: new Map(thread.own), heads: new Set<Node>(), isFirst: true },
    ];
    for (let run = pending.pop(); run; run = pending.pop()) {
      const { values, heads } = run;
      const read = (term: Cell["term"]): Known => this.read(world, values, term);
      for (let { node, isFirst } = run; node && this.work++ < BUDGET; isFirst = false) {
        const rests = this.usage.accesses.has(node) || heads.has(node) || /^(done|fail|leave)$/.test(node.op);
        if (rests && !isFirst) {
          results.push(this.arrive(world, index, node, values));
          break;
        }
        if (node.op === "loop" && !node.atomic) heads.add(node);
        if (node.op === "assign") {
          const target = this.usage.targetsOf(node).find(({ when }) => read(when));
          if (target) this.write(values, target.cell, read(node.value));
        } else if (node.op === "choose") {
          for (const option of node.options) {
            const chosen = new Map(values).set(node.cell, read(option));
            pending.push({ node: node.next, values: chosen, heads: new Set(heads), isFirst: false });
          }
          break;
        }
        node = node.op === "branch" && !read(node.condition) ? node.otherwise : node.next;
      }
    }
    return results;
  }

  private write(values: Map<Cell, Known>, cell: Cell, value: Known): void {
    values.set(cell, value);
    if (typeof value !== "number") return;
    if (Math.abs(value) <= 2 ** 48) this.ranges.set(cell, union(this.ranges.get(cell) ?? EMPTY, only(value)));
    else this.work = BUDGET;
  }

  private arrive(world: World, index: number, node: Node, values: Values): World {
    const shared = new Map(world.shared);
    for (const [cell, value] of values) if (this.usage.isPublic(cell)) shared.set(cell, value);
    const live = [...this.usage.liveAt(node)];
    const own = new Map(live.map((cell) => [cell, this.read(world, values, cell.term)]));
    const key = [node, ...own.values()].map((part) => this.numberOf(part)).join();
    this.work += shared.size + own.size + world.threads.length;
    return { shared, threads: world.threads.with(index, { ...world.threads[index], node, own, key }) };
  }
}
