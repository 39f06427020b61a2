// Finds what each cell can hold, by abstract interpretation, and cuts from the graphs what that rules out.
import { remembered } from "../../support/remembered";
import { termsOf, writesOf, type Node, type Graph } from "../graph";
import type { Cell } from "../heap";
import { partsOf, type Term } from "../terms";
import { sweeperOf } from "./expiry";
import { Point } from "./point";
import { mayStandBefore, prune } from "./pruning";
import { assume, BOOLEANS, clip, EMPTY, includes, isEmpty, mayBe, rangeOf, union, type Range } from "./ranges";

/** How often a range may grow freely, and how often by leaps to the program's constants, before it is unbounded. */
const GROWTHS = { free: 3, leaping: 16 };
const NARROWINGS = 2;

interface Loop {
  readonly written: readonly Cell[];
  /** Those whose values may come round. A constant that the loop itself declares is given one before it is read. */
  carried: readonly Cell[];
  back: Map<Cell, Range>;
  readonly growths: Map<Cell, number>;
}

type Phase = "widen" | "narrow" | "prune";

export class Inference {
  /** The integers in the threads' code, in order. */
  readonly constants: readonly number[];
  private anywhere = new Map<Cell, Range>();
  private written = this.anywhere;
  private readonly initial = new Map<Cell, Range>();
  private readonly consulted = new Set<Cell>();
  private readonly grown = new Map<Cell, Range>();
  private readonly loops = new Map<Node, Loop>();
  private readonly points = new Map<Node, Point>();

  constructor(threads: readonly Graph[], conditions: readonly Graph[]) {
    this.constants = constantsIn(threads);
    const growths = new Map<Cell, number>();
    do {
      this.grown.clear();
      for (const graph of threads) while (this.sweep(graph, "widen"));
      for (const [cell, before] of this.grown)
        this.anywhere.set(cell, this.widen(cell, before, this.of(cell), growths));
    } while (this.grown.size > 0);
    for (let round = 0; round <= NARROWINGS; round++) {
      this.written = new Map();
      for (const graph of threads) this.sweep(graph, round < NARROWINGS ? "narrow" : "prune");
      this.anywhere = this.written;
    }
    for (const graph of conditions) {
      while (this.sweep(graph, "widen"));
      this.sweep(graph, "prune");
    }
  }

  /** All that the cell ever holds. */
  of(cell: Cell): Range {
    return this.anywhere.get(cell) ?? this.initially(cell);
  }

  /** What it holds when a thread is about to run the node. */
  at(node: Node, cell: Cell): Range {
    return this.within(cell, this.points.get(node)?.get(cell) ?? this.of(cell));
  }

  /** Widening at a loop's head can leave integers there that are never written. */
  private within(cell: Cell, range: Range): Range {
    const { low, high } = this.of(cell);
    return clip(range, low, high);
  }

  initially(cell: Cell): Range {
    if (cell.home) return EMPTY;
    if (cell.mirror) return BOOLEANS;
    const startOf = (term: Term): Range => rangeOf(term, { get: (read) => this.initially(read) });
    return remembered(this.initial, cell, () => (cell.options ?? [cell.initial!]).map(startOf).reduce(union));
  }

  consult(cell: Cell): Range {
    this.consulted.add(cell);
    return this.of(cell);
  }

  /** Goes through the graph once, and says whether what comes round a loop has grown. */
  private sweep(graph: Graph, phase: Phase): boolean {
    const arriving: (Point | undefined)[] = [new Point(this, graph)];
    let hasGrown = false;
    const send = (to: Node | undefined, point: Point): void => {
      if (!to || to.op === "fail") return;
      if (arriving[to.id]) arriving[to.id]!.absorb(point);
      else arriving[to.id] = point;
    };
    for (const node of graph.nodes) {
      const point = arriving[node.id];
      if (!point) continue;
      arriving[node.id] = undefined;
      if (!node.atomic && point.seen.size > 0) point.seen.clear();
      if (node.op === "loop") this.enterLoop(graph, node, point);
      if (phase === "prune") {
        if (mayStandBefore(node)) this.points.set(node, point.copy());
        prune(node, point);
      }
      if (node.op === "branch") {
        sweeperOf(graph)(point.own, node);
        const range = rangeOf(node.condition, point);
        const other = mayBe(range, true) && mayBe(range, false) ? point.copy() : point;
        if (mayBe(range, false)) send(node.otherwise, assumed(node.condition, false, other));
        if (mayBe(range, true)) send(node.next, assumed(node.condition, true, point));
        continue;
      }
      this.run(node, point);
      if (node.next?.op === "loop" && node.next.id < node.id)
        hasGrown = this.comeRound(node.next, point, phase) || hasGrown;
      else send(node.next, point);
    }
    return hasGrown;
  }

  private run(node: Node, point: Point): void {
    if (node.op === "choose") {
      this.write(node.cell, node.options.map((option) => rangeOf(option, point)).reduce(union), true, point);
    } else if (node.op === "assign") {
      const value = rangeOf(node.value, point);
      const targets = node.targets.filter(({ when }) => mayBe(rangeOf(when, point), true));
      for (const { cell } of targets) this.write(cell, value, targets.length === 1, point);
    }
  }

  private write(cell: Cell, value: Range, isCertain: boolean, point: Point): void {
    const range = cell.limit ? clip(value, cell.limit.min, cell.limit.max) : value;
    point.narrow(cell, isCertain ? range : union(point.get(cell), range));
    const before = this.written.get(cell) ?? this.initially(cell);
    if (includes(before, range)) return;
    this.written.set(cell, union(before, range));
    if (this.consulted.has(cell) && !this.grown.has(cell)) this.grown.set(cell, before);
  }

  private enterLoop(graph: Graph, head: Node & { op: "loop" }, point: Point): void {
    const loop = remembered(this.loops, head, (): Loop => {
      const written = [...new Set(graph.nodes.slice(head.id, head.last).flatMap(writesOf))];
      return { written, carried: [], back: new Map(), growths: new Map() };
    });
    for (const cell of loop.written) point.seen.delete(cell);
    loop.carried = loop.written.filter((cell) => point.isOwn(cell) && !(cell.isFixed && isEmpty(point.get(cell))));
    for (const cell of loop.carried) point.narrow(cell, union(point.get(cell), loop.back.get(cell) ?? EMPTY));
  }

  private comeRound(head: Node, point: Point, phase: Phase): boolean {
    const { carried, back, growths } = this.loops.get(head)!;
    let hasGrown = false;
    for (const cell of carried) {
      const [before, now] = [back.get(cell) ?? EMPTY, point.get(cell)];
      if (phase !== "widen") back.set(cell, this.within(cell, now));
      else if (!includes(before, now)) {
        back.set(cell, this.widen(cell, before, union(before, now), growths));
        hasGrown = true;
      }
    }
    return hasGrown;
  }

  private widen(cell: Cell, before: Range, now: Range, growths: Map<Cell, number>): Range {
    if (now.low >= before.low && now.high <= before.high) return now;
    const times = (growths.get(cell) ?? 0) + 1;
    growths.set(cell, times);
    if (times <= GROWTHS.free) return now;
    const stops = times <= GROWTHS.leaping ? this.constants : [];
    const low = now.low < before.low ? (stops.findLast((stop) => stop <= now.low) ?? -Infinity) : now.low;
    const high = now.high > before.high ? (stops.find((stop) => stop >= now.high) ?? Infinity) : now.high;
    const wide = { ...now, low, high };
    return cell.limit ? union(now, clip(wide, cell.limit.min, cell.limit.max)) : wide;
  }
}

function assumed(condition: Term, holds: boolean, point: Point): Point {
  assume(condition, holds, point);
  return point;
}

function constantsIn(graphs: readonly Graph[]): number[] {
  const found = new Set([0]);
  const add = (term: Term, spread: number): void => {
    if (term.op !== "const" || !Number.isSafeInteger(term.value)) return;
    for (let offset = -spread; offset <= spread; offset++) found.add((term.value as number) + offset);
  };
  for (const term of graphs.flatMap(({ nodes }) => nodes.flatMap(termsOf))) {
    add(term, 0);
    if (!("args" in term)) continue;
    for (const part of partsOf(term)) {
      if ("args" in part && /^(lt|le|eq|mod)$/.test(part.op)) for (const arg of part.args) add(arg, 1);
    }
  }
  return [...found].sort((a, b) => a - b);
}
