import type { ExpressionTable } from "../../model/expression-table";
import { bottomUp } from "../../model/graph";
import type { ExprId, Value } from "../../model/types";

/** What is left of each root once some nodes are known to have the given values. */
export function specialise(
  table: ExpressionTable,
  roots: readonly ExprId[],
  known: ReadonlyMap<ExprId, Value>,
): ExprId[] {
  const rewritten = bottomUp<ExprId>(
    table.nodes,
    (node, operands, id) => ("args" in node ? table.apply(node.op, operands) : id),
    (id) => (known.has(id) ? table.constant(known.get(id)!) : undefined),
  );
  return roots.map(rewritten);
}

/** What follows at once from a condition's being true: `a & !b` gives `a` and `b` as well. */
export function consequences(table: ExpressionTable, condition: ExprId): Map<ExprId, boolean> {
  const known = new Map([[condition, true]]);
  for (const [id, holds] of known) {
    const node = table.nodes[id];
    if (node.op === "not") known.set(node.args[0], !holds);
    if (node.op === (holds ? "and" : "or") && "args" in node)
      for (const operand of node.args) known.set(operand, holds);
  }
  return known;
}
