// Who uses each cell, where its value is still needed, and which nodes are steps.
import { remembered } from "../../support/remembered";
import { isAlone, readsOf, successorsOf, writesOf, type Node, type Graph, type Target } from "../graph";
import type { Cell } from "../heap";
import type { Program } from "../program";
import { refuse } from "../origin";
import { is } from "../terms";
import { keptFor } from "./expiry";
import type { Inference } from "./inference";

const NONE: ReadonlySet<Cell> = new Set();

const mentioned = (node: Node): Cell[] => [...readsOf(node), ...(node.settled ?? [])];

/** The cells that properties read. Ask before inference, so that it does not depend on what ranges settle. */
export function observedBy(conditions: readonly Graph[]): Set<Cell> {
  return new Set(conditions.flatMap((graph) => graph.nodes.flatMap(readsOf).filter(({ home }) => home !== graph)));
}

export class Usage {
  /** The threads that read or write each cell. */
  readonly users = new Map<Cell, Set<Graph>>();
  /** The nodes at which a step starts whatever came before: accesses that others can notice or affect. */
  readonly accesses = new Set<Node>();
  private readonly written = new Set<Cell>();
  private readonly reached = new Map<Graph, Node[]>();
  private readonly live = new Map<Node, ReadonlySet<Cell>>();

  /** What is written to the `watched` cells is needed even where nothing reads it. */
  constructor(
    { threads, conditions }: Program,
    private readonly observed: ReadonlySet<Cell>,
    inference: Inference,
    private readonly watched = NONE,
  ) {
    for (const graph of threads) {
      for (const node of this.nodesOf(graph)) {
        for (const cell of writesOf(node)) this.written.add(cell);
        for (const cell of [...mentioned(node), ...writesOf(node)]) {
          this.users.set(cell, (this.users.get(cell) ?? new Set()).add(graph));
        }
      }
    }
    const allocates = (graph: Graph): boolean => this.nodesOf(graph).some(({ op }) => op === "allocate");
    for (const graph of [...threads, ...conditions.filter(allocates)]) {
      for (const node of this.nodesOf(graph)) if (this.isAccess(node)) this.accesses.add(node.atomic ?? node);
      this.findLive(graph);
      this.checkAllocations(graph, inference);
    }
  }

  /** The nodes that can be reached, in order. */
  nodesOf(graph: Graph): readonly Node[] {
    return remembered(this.reached, graph, () => {
      const found = new Set([graph.nodes[0]]);
      for (const node of found) for (const next of successorsOf(node)) found.add(next);
      return [...found].sort((a, b) => a.id - b.id);
    });
  }

  isConstant(cell: Cell): boolean {
    return cell.initial?.op === "const" && !this.written.has(cell);
  }

  /** The one thread that uses the cell, if only one does. */
  ownerOf(cell: Cell): Graph | undefined {
    const users = this.users.get(cell);
    const [first] = users ?? [];
    return users && !cell.mirror && !cell.options && isAlone(first, users, cell) ? first : undefined;
  }

  isShared(cell: Cell): boolean {
    return this.users.has(cell) && !this.ownerOf(cell) && !this.isConstant(cell);
  }

  /** Whether its value matters to anyone but its owner, so that it is always kept. */
  isPublic(cell: Cell): boolean {
    return this.isShared(cell) || (this.observed.has(cell) && !this.isConstant(cell));
  }

  /** Whether it is ever remembered from one node to the next. */
  isKept(cell: Cell): boolean {
    return this.isPublic(cell) || [...this.live.values()].some((cells) => cells.has(cell));
  }

  publicCells(): Cell[] {
    const cells = new Set([...this.users.keys(), ...this.observed]);
    return [...cells].filter((cell) => this.isPublic(cell)).sort((a, b) => a.order - b.order);
  }

  /** The cells that are not public, and whose values before this node may yet be read. */
  liveAt(node: Node | undefined): ReadonlySet<Cell> {
    return (node && this.live.get(node)) ?? NONE;
  }

  /** Whether it matters what the node writes to the cell. */
  private isNeeded(node: Node, cell: Cell): boolean {
    return (
      !this.live.has(node.next!) || this.liveAt(node.next).has(cell) || this.isPublic(cell) || this.watched.has(cell)
    );
  }

  targetsOf(node: Node & { op: "assign" }): Target[] {
    return node.targets.filter(({ cell }) => this.isNeeded(node, cell));
  }

  private isAccess(node: Node): boolean {
    if (node.op === "block" || mentioned(node).some((cell) => this.isShared(cell) && !cell.options)) return true;
    return node.op === "assign" && !node.isFresh && writesOf(node).some((cell) => this.isPublic(cell));
  }

  private findLive(graph: Graph): void {
    const backwards = this.nodesOf(graph).toReversed();
    for (const node of backwards) this.live.set(node, NONE);
    for (let hasGrown = true; hasGrown;) {
      hasGrown = false;
      for (const node of backwards) {
        const live = node.op === "done" && graph.result ? new Set([graph.result]) : this.liveBefore(graph, node);
        hasGrown ||= node.op === "loop" && live.size > this.liveAt(node).size;
        this.live.set(node, live);
      }
    }
  }

  private liveBefore(graph: Graph, node: Node): ReadonlySet<Cell> {
    const after = this.liveAt(node.next);
    const quoted = keptFor(node).filter((cell) => this.ownerOf(cell) === graph && !this.isPublic(cell));
    if (quoted.length > 0) return new Set([...after, ...quoted]);
    if (node.op !== "branch" && !writesOf(node).some((cell) => this.isNeeded(node, cell))) return after;
    const live = new Set(after);
    if (node.op === "branch") for (const cell of this.liveAt(node.otherwise)) live.add(cell);
    if (node.op === "choose") live.delete(node.cell);
    if (node.op === "assign") for (const { cell, when } of node.targets) if (is(when, true)) live.delete(cell);
    for (const cell of readsOf(node)) if (!this.isPublic(cell) && !this.isConstant(cell)) live.add(cell);
    return live;
  }

  /** An array or record made in a loop takes the cells of the last one, which must therefore be out of use. */
  private checkAllocations(graph: Graph, inference: Inference): void {
    for (const node of this.nodesOf(graph)) {
      if (node.op !== "allocate") continue;
      const holder =
        [...this.liveAt(node)].find((cell) => inference.at(node, cell).atoms.includes(node.thing)) ??
        [...this.written].find((cell) => this.isPublic(cell) && inference.of(cell).atoms.includes(node.thing));
      if (!holder) continue;
      refuse(
        node.origin,
        `this makes a new ${node.thing.kind} each time round a loop, while ${holder.name ?? "another"} may hold the last, ` +
          "but a model has a fixed number of them. Make it once, outside the loop, and write to its members.",
      );
    }
  }
}
