import { remembered } from "../../support/remembered";
import { type Graph, type Node, type Quote, readsOf, writesOf } from "../graph";
import type { Cell } from "../heap";
import { cellsOf } from "../terms";

const NONE: readonly Cell[] = [];
const kept = new WeakMap<Node, readonly Cell[]>();
const cellsQuoted = ({ value }: Quote): Cell[] => (value ? cellsOf(value) : []);

/** Has the graph's messages keep in use the cells that they quote. That adds no step. */
export function keepQuoted({ nodes }: Graph): void {
  for (const node of nodes) if (node.op === "quote") kept.set(node, node.values.flatMap(cellsQuoted));
}

export const keptFor = (node: Node): readonly Cell[] => (node.op === "quote" && kept.get(node)) || NONE;

/** Drops from a map the temporaries and constants that are of no use from this node on. */
export type Sweeper = (values: Map<Cell, unknown>, node: Node) => void;

const SMALL = 8;
const sweepers = new WeakMap<readonly Node[], Sweeper>();

/** Without it, every branch in a long `every` would copy the temporaries of all the elements before it. */
export function sweeperOf(graph: Graph): Sweeper {
  let last: Map<Cell, number> | undefined;
  return remembered(sweepers, graph.nodes, () => (values, { id }) => {
    if (values.size <= SMALL) return;
    last ??= lastUses(graph);
    for (const cell of values.keys()) if ((last.get(cell) ?? id) < id) values.delete(cell);
  });
}

function lastUses(graph: Graph): Map<Cell, number> {
  const [first, last] = [new Map<Cell, number>(), new Map<Cell, number>()];
  let loops: (Node & { op: "loop" })[] = [];
  for (const node of graph.nodes) {
    loops = loops.filter((loop) => loop.last >= node.id);
    if (node.op === "loop") loops.push(node);
    for (const cell of [...writesOf(node), ...readsOf(node), ...keptFor(node)]) {
      if (!cell.isFixed || cell.home !== graph || cell === graph.result) continue;
      if (!first.has(cell)) first.set(cell, node.id);
      const around = loops.find(({ id }) => id > first.get(cell)!);
      last.set(cell, Math.max(last.get(cell) ?? 0, around?.last ?? node.id));
    }
  }
  return last;
}
