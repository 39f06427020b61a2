// Which cells are a thread's own, and where their values are still needed.
import { isAlone, readsOf, successorsOf, writesOf, type Graph, type Node } from "../graph";
import type { Cell } from "../heap";
import { outside } from "../origin";
import type { OpenProgram } from "../program";
import { is } from "../terms";

const NONE: ReadonlySet<Cell> = new Set();

export class Sharing {
  /** The threads and conditions that mention each cell. */
  private readonly users = new Map<Cell, Set<Graph>>();
  private readonly live = new Map<Node, ReadonlySet<Cell>>();

  constructor(program: OpenProgram) {
    const graphs = [...program.threads, ...program.conditions.filter((graph) => !program.unread.has(graph))];
    for (const graph of graphs) {
      for (const cell of graph.nodes.flatMap((node) => [...readsOf(node), ...writesOf(node)])) {
        this.users.set(cell, (this.users.get(cell) ?? new Set()).add(graph));
      }
    }
    for (const graph of [program.top, ...graphs]) this.findLive(graph);
  }

  /** Whether it is a variable of the whole system, and so is always kept. */
  isGlobal(cell: Cell): boolean {
    const users = this.users.get(cell);
    return users !== undefined && (!cell.home || users.size > 1);
  }

  /** Whether another thread may change it. */
  isShared(cell: Cell, graph: Graph): boolean {
    const threads = new Set([...this.users.get(cell)!].filter(({ handles }) => handles.length > 0));
    return !cell.open && (cell.mirror !== undefined || !isAlone(graph, threads, cell));
  }

  /** Whether its value before this node may yet be read. */
  isNeeded(cell: Cell, node: Node | undefined): boolean {
    return this.isGlobal(cell) || this.liveAt(node).has(cell);
  }

  private liveAt(node: Node | undefined): ReadonlySet<Cell> {
    return (node && this.live.get(node)) ?? NONE;
  }

  private findLive(graph: Graph): void {
    const backwards = graph.nodes.toReversed();
    for (let hasGrown = true; hasGrown;) {
      hasGrown = false;
      for (const node of backwards) {
        const live = node.op === "done" && graph.result ? new Set([graph.result]) : this.liveBefore(node);
        hasGrown ||= live.size > this.liveAt(node).size;
        this.live.set(node, live);
      }
    }
    for (const node of graph.nodes) {
      if (node.op !== "allocate") continue;
      const holders = [...this.liveAt(node), ...[...this.users.keys()].filter((cell) => this.isGlobal(cell))];
      const message = `a loop makes a new ${node.thing.kind === "record" ? "record" : "array"} while the last may be in use`;
      if (holders.some(({ holds }) => holds.has(node.thing))) outside(node.origin, message);
    }
  }

  private liveBefore(node: Node): ReadonlySet<Cell> {
    const after = this.liveAt(node.next);
    // What a round has made is needed after the last round.
    if (node.next?.op === "scan" && node.next.id < node.id)
      return new Set([...after, ...this.liveAt(node.next.otherwise)]);
    const isNeeded = writesOf(node).some((cell) => this.isNeeded(cell, node.next)) || node.op === "choose";
    if (node.op !== "branch" && node.op !== "scan" && !isNeeded) return after;
    const live = new Set(successorsOf(node).flatMap((next) => [...this.liveAt(next)]));
    if (node.op === "assign")
      for (const { cell, when, index } of node.targets) if (is(when, true) && !index) live.delete(cell);
    for (const cell of readsOf(node)) live.add(cell);
    if (node.op === "choose") live.delete(node.cell);
    // A scan gives values to its counter, and to the cells that it makes for each id.
    if (node.op === "scan")
      for (const cell of live) if (cell === node.counter || cell.ids[0] === node.counter) live.delete(cell);
    return live;
  }
}
