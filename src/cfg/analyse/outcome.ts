import type { Graph, Node } from "../graph";
import type { Cell } from "../heap";
import { assume, between, EMPTY, mayBe, only, rangeOf, union, type Range, type Ranges } from "./ranges";

const MOST_NODES = 3000;
const ANY_INTEGER = between(-Infinity, Infinity);

/** What a condition gives whatever numbers its variables hold, if that is one answer and soon seen. */
export function constantOutcome({ nodes, result }: Graph): boolean | undefined {
  const anything = ({ holds }: Cell): Range =>
    [...holds].reduce((all: Range, kind) => union(all, typeof kind === "symbol" ? ANY_INTEGER : only(kind)), EMPTY);
  const rangesOf = (values: Map<Cell, Range>): Ranges => ({
    get: (cell) => values.get(cell) ?? anything(cell),
    narrow: (cell, range) => void (cell.ids.length === 0 && values.set(cell, range)),
  });
  const outcomes = new Set<boolean>();
  const pending: [Node | undefined, Map<Cell, Range>][] = [[nodes[0], new Map()]];
  for (let work = 0; pending.length > 0; work++) {
    const [node, values] = pending.pop()!;
    if (!node || work > MOST_NODES || node.op === "loop" || node.op === "scan" || node.op === "fail") return undefined;
    const ranges = rangesOf(values);
    if (node.op === "branch") {
      for (const holds of [true, false].filter((each) => mayBe(rangeOf(node.condition, ranges), each))) {
        const narrowed = new Map(values);
        assume(node.condition, holds, rangesOf(narrowed));
        pending.push([holds ? node.next : node.otherwise, narrowed]);
      }
    } else if (node.op === "done") {
      for (const holds of [true, false]) if (mayBe(ranges.get(result!), holds)) outcomes.add(holds);
      if (outcomes.size > 1) return undefined;
    } else {
      if (node.op === "assign") {
        const value = rangeOf(node.value, ranges);
        for (const { cell } of node.targets)
          ranges.narrow(cell, node.targets.length > 1 ? union(ranges.get(cell), value) : value);
      }
      pending.push([node.next, values]);
    }
  }
  return [...outcomes][0];
}
