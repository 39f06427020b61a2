import { operandsOf } from "../../model/graph";
import type { ExprId } from "../../model/types";
import { append } from "../../support/collections";
import type { Clause } from "./behaviour";
import { STATE, type Graph } from "./graph";

/** An INVAR or, with a variable, an invariant assignment, which changes that variable in turn. */
export interface Always extends Clause {
  readonly variable?: number;
}

/** A function that finds which of the items may change with given variables, in time proportional to what is found. */
export function dependents(graph: Graph, items: readonly Always[]): (variables: readonly number[]) => Always[] {
  const users = new Map<ExprId, ExprId[]>();
  const itemsAt = new Map<ExprId, Always[]>();
  for (const item of items) append(itemsAt, item.id, item);
  const seen = new Set(itemsAt.keys());
  for (const id of seen) {
    for (const operand of operandsOf(graph.nodes[id]).filter((each) => graph.has(each, STATE))) {
      append(users, operand, id);
      seen.add(operand);
    }
  }
  return (variables) => {
    const changed = new Set(items.length > 0 ? variables.map((variable) => graph.variable(variable)) : []);
    for (const id of changed) {
      for (const user of users.get(id) ?? []) changed.add(user);
      for (const { variable } of itemsAt.get(id) ?? [])
        if (variable !== undefined) changed.add(graph.variable(variable));
    }
    return [...changed].flatMap((id) => itemsAt.get(id) ?? []);
  };
}
