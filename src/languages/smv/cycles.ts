import { operandsOf } from "../../model/graph";
import type { ExprId } from "../../model/types";
import type { Graph } from "./graph";

type Values = ReadonlyMap<number, { readonly id: ExprId }>;

/** Variables whose values depend on one another in a circle, through leaves of the kind `through`. */
export function findCycle(graph: Graph, values: Values, through: number): number[] | undefined {
  const finished = new Map<ExprId, boolean>();
  const path: ExprId[] = [];
  // A complemented id marks the moment to leave its node.
  const stack = Array.from(values.values(), ({ id }) => id).reverse();
  while (stack.length > 0) {
    const id = stack.pop()!;
    if (id < 0) finished.set(path.pop()!, true);
    if (id < 0 || !graph.has(id, through) || finished.get(id)) continue;
    if (finished.has(id)) {
      const nodes = path.slice(path.indexOf(id)).map((member) => graph.nodes[member]);
      return nodes.flatMap((node) => ("variable" in node ? node.variable : []));
    }
    finished.set(id, false);
    path.push(id);
    stack.push(~id);
    const node = graph.nodes[id];
    const value = "variable" in node ? values.get(node.variable) : undefined;
    for (const successor of value ? [value.id] : operandsOf(node)) stack.push(successor);
  }
  return undefined;
}
