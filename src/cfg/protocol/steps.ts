// Cuts a thread's graph into steps. It stands wherever it may at any one size: before each access, and in each label.
import { Outside } from "../../model/protocol";
import { Names } from "../emit/names";
import { readsOf, writesOf, type Graph, type Node } from "../graph";
import type { Cell } from "../heap";
import { outside } from "../origin";
import { Execution } from "./execution";
import { nodesOf } from "./scans";
import type { Sharing } from "./sharing";
import type { Values } from "./values";
import type { Way } from "./ways";

const MOST_WAYS = 2000;
/** A step takes in this many rounds of a loop that touches nothing shared, which lets a scan pass over its own id. */
const MOST_ROUNDS = 2;

export class Steps {
  /** The local work before the first step. */
  readonly starts: readonly Way[];
  /** From each place where the thread can stand. */
  readonly ways = new Map<Node, Way[]>();
  readonly names = new Map<Node, string>();
  readonly unsupported: Node;
  private readonly execution: Execution;
  private readonly accesses = new Set<Node>();
  /** The loops that may go on without an access. A model may cut a step at the head of one. */
  private readonly longLoops = new Set<Node>();
  private readonly live = new Map<Node, Set<Cell>>();

  constructor(
    readonly graph: Graph,
    private readonly values: Values,
    private readonly sharing: Sharing,
  ) {
    this.execution = new Execution(graph, values, sharing);
    this.unsupported = this.execution.unsupported;
    this.findConstants();
    this.findAccesses();
    this.starts = this.cut();
    for (const stop of this.ways.keys()) if (stop.op === "loop") this.longLoops.add(stop);
    if (this.longLoops.size > 0) this.starts = this.cut();
    this.name([...this.ways.keys()].sort((a, b) => a.id - b.id));
    this.findLive();
  }

  /** The thread's own cells whose values may yet be read. */
  liveAt(stop: Node): ReadonlySet<Cell> {
    return this.live.get(stop)!;
  }

  /** An array of n elements that the thread makes from ids alone, as `ids.filter((j) => j !== me)`, need not be kept. */
  private findConstants(): void {
    const { graph, values } = this;
    for (const node of graph.nodes) {
      if (node.op !== "scan") continue;
      const made = nodesOf(graph, node)
        .flatMap(writesOf)
        .filter(({ ids }) => ids[0] === node.counter);
      if (made.length === 0) continue;
      const store = this.alone(node).find((way) => way.node === node.otherwise)?.store;
      for (const cell of made) {
        const content = store?.get(cell);
        if (content && values.cellsIn([content]).length === 0) values.constants.set(cell, content);
      }
    }
  }

  /** Runs a scan on any state, if it can be run without knowing more. */
  private alone(node: Node): Way[] {
    const start = { node, conditions: [], store: new Map() };
    try {
      return this.execution.next(start);
    } catch (error) {
      if (error instanceof Outside) return [];
      throw error;
    }
  }

  private findAccesses(): void {
    const { graph, sharing, values } = this;
    const isAccess = (node: Node): boolean =>
      /^(block|choose)$/.test(node.op) ||
      (node.op === "assign" && !node.isFresh && writesOf(node).some((cell) => sharing.isGlobal(cell))) ||
      readsOf(node).some((cell) => sharing.isShared(cell, graph) && !values.constants.has(cell));
    for (const node of graph.nodes) {
      if (isAccess(node) || (node.op === "scan" && node.atomic)) this.accesses.add(node.atomic ?? node);
      if (node.op !== "scan" || node.atomic) continue;
      if (nodesOf(graph, node).some((inner) => isAccess(inner) || inner.op === "enter")) {
        outside(node.origin, "this makes an array of n values over several steps");
      }
    }
  }

  private cut(): Way[] {
    const starts = this.explore(this.graph.nodes[0]);
    const stops = new Set(starts.map(({ node }) => node));
    this.ways.clear();
    for (const stop of stops) {
      this.ways.set(stop, stop.op === "done" || stop.op === "fail" ? [] : this.explore(stop));
      for (const { node } of this.ways.get(stop)!) stops.add(node);
    }
    return starts;
  }

  private explore(start: Node): Way[] {
    const ends: Way[] = [];
    /** `isOwing`: it has entered a label, and has not stood there yet. */
    const pending = [{ way: { node: start, conditions: [], store: new Map() } as Way, heads: [start], isOwing: false }];
    for (const { way: before, heads, isOwing: wasOwing } of pending) {
      const isOwing = wasOwing || before.node.op === "enter";
      for (const way of this.execution.next(before)) {
        const { node, store } = way;
        // Standing at a loop's head shows a property nothing new unless the step has written, or crossed a label.
        const isNews = (): boolean =>
          start.id === 0 ||
          node.labels !== start.labels ||
          [...store.keys()].some((cell) => this.sharing.isGlobal(cell));
        const isCut =
          node.op === "loop" &&
          (heads.filter((head) => head === node).length >= MOST_ROUNDS || (this.longLoops.has(node) && isNews()));
        const isEdge = node.op === "enter" || node.op === "leave";
        if (isEdge ? isOwing : isCut || node.op === "done" || node.op === "fail" || this.accesses.has(node))
          ends.push(way);
        else pending.push({ way, heads: node.op === "loop" ? [...heads, node] : heads, isOwing });
      }
      if (ends.length > MOST_WAYS || pending.length > MOST_WAYS * this.graph.nodes.length)
        outside(start.origin, "this step branches too much");
    }
    return ends;
  }

  private findLive(): void {
    const { values, sharing } = this;
    for (const stop of this.ways.keys()) this.live.set(stop, new Set());
    for (let hasGrown = true; hasGrown;) {
      hasGrown = false;
      for (const [stop, ways] of this.ways) {
        const live = this.live.get(stop)!;
        const needed = ways.flatMap(({ conditions, store, node }) => {
          const kept = [...[...store.keys()].filter((cell) => sharing.isGlobal(cell)), ...this.liveAt(node)];
          return [...conditions, ...kept.map((cell) => values.contentOf(store, cell))];
        });
        for (const cell of values.cellsIn(needed)) {
          if (!cell.home || sharing.isGlobal(cell) || cell.options || live.has(cell)) continue;
          if (cell.ids.length > 0)
            outside(cell.origin, "a thread keeps an array of n values from one step to the next");
          live.add(cell);
          hasGrown = true;
        }
      }
    }
  }

  private name(stops: readonly Node[]): void {
    const labelOf = ({ op, labels }: Node): string | undefined => (op === "fail" ? undefined : labels.at(-1)?.label);
    const names = new Names([], " #");
    for (const stop of stops) {
      const label = labelOf(stop);
      const isAlone = stops.every((other) => other === stop || labelOf(other) !== label);
      const doing = this.doing(stop);
      const within = stop.op === "leave" ? `end of ${label}` : `${label}: ${doing}`;
      this.names.set(stop, names.claim(label === undefined ? doing : isAlone ? label : within));
    }
  }

  private doing(stop: Node): string {
    if (stop.op === "assign") return `${stop.isFresh ? "read" : "write"} ${stop.origin.text}`;
    if (stop.op === "fail") return stop === this.unsupported ? "unsupported" : "error";
    return stop.op === "atomic" ? stop.tool : stop.op;
  }
}
