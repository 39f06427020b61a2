import type { ExpressionTable } from "../../model/expression-table";
import { operandsOf } from "../../model/graph";
import type { ExprId } from "../../model/types";
import type { Algebra, Slot } from "./algebra";

/** Copies expressions over slots into a model's table, with nested `and`s and `or`s made flat. */
export function copier(
  algebra: Algebra,
  table: ExpressionTable,
  resolve: (slot: Slot) => ExprId,
): (id: ExprId) => ExprId {
  const { nodes } = algebra.table;
  const copies = new Map<ExprId, ExprId>();
  const flatOperands = (id: ExprId): readonly ExprId[] => {
    const { op } = nodes[id];
    if (op !== "and" && op !== "or") return operandsOf(nodes[id]);
    const leaves: ExprId[] = [];
    const seen = new Set<ExprId>();
    for (const pending = [id]; pending.length > 0;) {
      const part = pending.pop()!;
      if (seen.has(part)) continue;
      seen.add(part);
      if (nodes[part].op === op && !copies.has(part))
        for (const arg of operandsOf(nodes[part]).toReversed()) pending.push(arg);
      else leaves.push(part);
    }
    return leaves;
  };
  return (root) => {
    const stack: { id: ExprId; operands: readonly ExprId[]; done: number }[] = [];
    const open = (id: ExprId): unknown => copies.has(id) || stack.push({ id, operands: flatOperands(id), done: 0 });
    for (open(root); stack.length > 0;) {
      const top = stack[stack.length - 1];
      if (top.done < top.operands.length) {
        open(top.operands[top.done++]);
        continue;
      }
      const node = nodes[stack.pop()!.id];
      const operands = top.operands.map((operand) => copies.get(operand)!);
      if ("args" in node) copies.set(top.id, table.apply(node.op, operands));
      else copies.set(top.id, node.op === "var" ? resolve(algebra.slots[node.variable]) : table.add(node));
    }
    return copies.get(root)!;
  };
}
