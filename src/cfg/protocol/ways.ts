// The ways through one step, and the merging of those that meet.
import type { ProtocolTerm } from "../../model/protocol";
import * as t from "../../model/terms";
import { append } from "../../support/collections";
import type { Node } from "../graph";
import type { Cell } from "../heap";
import type { Store, Values } from "./values";

export interface Way {
  /** The node that it has got to, and not yet run. */
  readonly node: Node;
  readonly conditions: readonly ProtocolTerm[];
  readonly store: Store;
}

/** The way on to a node, under one more condition. There is none if that cannot hold. */
export function onTo(way: Way, node: Node, condition: ProtocolTerm = t.TRUE): Way[] {
  if (condition.op === "const") return condition.value ? [{ ...way, node }] : [];
  return [{ ...way, node, conditions: [...way.conditions, condition] }];
}

/** One way for several that exclude each other. The two arms of a branch give back the conditions before it. */
export function mergeWays(ways: readonly Way[], values: Values, isNeeded: (cell: Cell) => boolean, depth = 0): Way {
  if (ways.length === 1) return ways[0];
  const parting = new Map<ProtocolTerm | undefined, Way[]>();
  for (const way of ways) append(parting, way.conditions[depth], way);
  const arms = [...parting.values()].map((arm) => mergeWays(arm, values, isNeeded, depth + 1));
  return arms.reduceRight((b, a) => {
    const [[first, ...yes], [other, ...no]] = [a, b].map(({ conditions }) => conditions.slice(depth));
    const areOpposite = t.not(first) === other || t.not(other) === first;
    const when = areOpposite ? first : t.and(first, ...yes);
    const store = new Map<Cell, ProtocolTerm>();
    for (const cell of new Set([...a.store.keys(), ...b.store.keys()])) {
      if (isNeeded(cell))
        store.set(cell, t.ite(when, values.contentOf(a.store, cell), values.contentOf(b.store, cell)));
    }
    const either = areOpposite ? t.ite(when, t.and(...yes), t.and(...no)) : t.or(when, t.and(other, ...no));
    const conditions = [...a.conditions.slice(0, depth), ...(t.valueOf(either) === true ? [] : [either])];
    return { node: a.node, store, conditions };
  });
}
