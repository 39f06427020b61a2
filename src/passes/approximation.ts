import { memoized, remembered } from "../support/remembered";
import { isResult } from "../model/graph";
import type { Totals } from "./totals";
import type { Domain, ExprId, ExprNode, Operator } from "../model/types";

/** Rewrites total expressions so that they read no hidden variable and allow for all its values. None can fault. */
export interface Approximation {
  /** Holds wherever some hidden values make the condition true. */
  may(id: ExprId): ExprId;
  /** Holds only where all hidden values make the condition true. */
  must(id: ExprId): ExprId;
  /** Offers every value of the domain that some hidden values make this expression offer, and none outside it. */
  offer(root: ExprId, domain: Domain): ExprId;
}

/** `assumed` gives the truth of some conditions that would otherwise be unknown. */
export function approximate(
  totals: Totals,
  readsHidden: (id: ExprId) => boolean,
  assumed?: Map<ExprId, boolean>,
): Approximation {
  const { table, intervals, always, never } = totals;
  const [conditions, limits] = [new Map<number, ExprId>(), new Map<number, ExprId>()];
  const may = (id: ExprId): ExprId => condition(id, true);
  const must = (id: ExprId): ExprId => condition(id, false);
  return { may, must, offer };

  function offer(root: ExprId, domain: Domain): ExprId {
    const visit = memoized((id: ExprId): ExprId => {
      const node = table.nodes[id];
      if (!readsHidden(id)) return totals.offerWithin(id, domain);
      if (node.op === "set") return table.apply("set", node.args.map(visit));
      return node.op === "case" ? foldCase(node.args, visit, "set") : anyOf(id, domain);
    });
    return visit(root);
  }

  function anyOf(id: ExprId, domain: Domain): ExprId {
    if (domain.kind === "bool") {
      return table.apply("case", [must(id), always, may(id), table.apply("set", [never, always]), never]);
    }
    if (domain.kind === "enum") return totals.setOf(domain);
    const { low, high } = intervals.isInteger(id) ? intervals.of(id) : { low: domain.min, high: domain.max };
    const within = (value: number): number => Math.max(domain.min, Math.min(domain.max, value)) + 0;
    return table.add({ op: "range", min: within(low), max: within(high) });
  }

  function condition(id: ExprId, hopeful: boolean): ExprId {
    if (!readsHidden(id)) return id;
    if (assumed?.has(id)) return table.constant(assumed.get(id)!);
    return remembered(conditions, 2 * id + Number(hopeful), () => decide(table.nodes[id], hopeful));
  }

  function decide(node: ExprNode, hopeful: boolean): ExprId {
    const same = (id: ExprId): ExprId => condition(id, hopeful);
    switch (node.op) {
      case "not":
        return table.not(condition(node.args[0], !hopeful));
      case "and":
      case "or":
        return table.apply(node.op, node.args.map(same));
      case "case":
        return foldCase(node.args, same, hopeful ? "or" : "and");
      case "lt":
      case "le":
      case "eq": {
        if (!node.args.every((arg) => intervals.isInteger(arg))) break;
        const [a, b] = node.args;
        if (node.op !== "eq") return compare(node.op, a, b, hopeful);
        return table.and([compare("le", a, b, hopeful), compare("le", b, a, hopeful)]);
      }
    }
    return table.constant(hopeful);
  }

  function compare(op: "lt" | "le", a: ExprId, b: ExprId, hopeful: boolean): ExprId {
    const test = table.apply(op, [limit(a, !hopeful), limit(b, hopeful)]);
    return !intervals.canHold(test) ? never : intervals.canHold(table.not(test)) ? test : always;
  }

  /** An upper or a lower limit of an integer. */
  function limit(id: ExprId, upper: boolean): ExprId {
    if (!readsHidden(id)) return id;
    return remembered(limits, 2 * id + Number(upper), () => {
      const node = table.nodes[id];
      const same = (arg: ExprId): ExprId => limit(arg, upper);
      const counted = (arg: ExprId): ExprId => condition(arg, upper);
      if (node.op === "count") return table.apply("count", node.args.map(counted));
      const hasLimits = (args: readonly ExprId[]): boolean => args.every((arg) => intervals.isInteger(arg));
      if (node.op === "case" && hasLimits(node.args.filter((_, at) => isResult(node.args, at)))) {
        return foldCase(node.args, same, upper ? "max" : "min");
      }
      if ((node.op === "add" || node.op === "sub") && hasLimits(node.args)) {
        return table.apply(node.op, [same(node.args[0]), limit(node.args[1], upper === (node.op === "add"))]);
      }
      return table.constant(intervals.of(id)[upper ? "high" : "low"]);
    });
  }

  /** A `case` in which a branch whose condition is in doubt gives `either` its own result or that of the rest. */
  function foldCase(args: readonly ExprId[], resultOf: (id: ExprId) => ExprId, either: Operator): ExprId {
    let rest = [resultOf(args.at(-1)!)];
    for (let at = args.length - 3; at >= 0; at -= 2) {
      const [surely, perhaps, result] = [must(args[at]), may(args[at]), resultOf(args[at + 1])];
      if (surely !== perhaps) {
        const otherwise = table.apply("case", rest.reverse());
        rest = [otherwise, table.apply(either, [result, otherwise]), perhaps];
      }
      rest.push(result, surely);
    }
    return table.apply("case", rest.reverse());
  }
}
