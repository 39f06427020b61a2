import type { ExpressionTable } from "../../model/expression-table";
import { operandsOf } from "../../model/graph";
import type { ExprId, Value } from "../../model/types";

/** What is left of each root once some nodes are known to have the given values. */
export function specialise(
  table: ExpressionTable,
  roots: readonly ExprId[],
  known: ReadonlyMap<ExprId, Value>,
): ExprId[] {
  const rewritten = new Map<ExprId, ExprId>();
  const under = new Set(roots);
  for (const id of under) for (const operand of operandsOf(table.nodes[id])) under.add(operand);
  for (const id of [...under].sort((a, b) => a - b)) {
    const node = table.nodes[id];
    if (known.has(id)) rewritten.set(id, table.constant(known.get(id)!));
    else if ("args" in node)
      rewritten.set(
        id,
        table.apply(
          node.op,
          node.args.map((operand) => rewritten.get(operand)!),
        ),
      );
    else rewritten.set(id, id);
  }
  return roots.map((root) => rewritten.get(root)!);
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
