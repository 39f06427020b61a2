import { operandsOf } from "../../model/graph";
import type { ExprId } from "../../model/types";
import { append } from "../../support/collections";
import { STATE, type Graph } from "./graph";

/** Finds which of some expressions read given variables, in time proportional to what is found. */
export class Dependents<T extends { readonly id: ExprId; readonly variable?: number }> {
  private readonly users = new Map<ExprId, ExprId[]>();
  private readonly itemsAt = new Map<ExprId, T[]>();

  constructor(
    private readonly graph: Graph,
    items: readonly T[],
  ) {
    for (const item of items) append(this.itemsAt, item.id, item);
    const seen = new Set(this.itemsAt.keys());
    for (const id of seen) {
      for (const operand of operandsOf(graph.nodes[id])) {
        if (!graph.has(operand, STATE)) continue;
        append(this.users, operand, id);
        seen.add(operand);
      }
    }
  }

  /** The items that may change with these variables. An item with a `variable` changes that one in turn. */
  of(variables: Iterable<number>): T[] {
    const found: T[] = [];
    if (this.itemsAt.size === 0) return found;
    const changed = new Set(Array.from(variables, (variable) => this.graph.variable(variable)));
    for (const id of changed) {
      for (const user of this.users.get(id) ?? []) changed.add(user);
      for (const item of this.itemsAt.get(id) ?? []) {
        found.push(item);
        if (item.variable !== undefined) changed.add(this.graph.variable(item.variable));
      }
    }
    return found;
  }
}
