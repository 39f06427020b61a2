import { memoized, remembered } from "../support/remembered";
import { isResult } from "../model/graph";
import type { Totals } from "./totals";
import type { Domain, ExprId, ExprNode } from "../model/types";

/**
 * Rewrites expressions so that they read no hidden variable and allow for all its values. The results cannot fault.
 * `assumed` gives the truth of some conditions that would otherwise be unknown.
 */
export class Approximation {
  private readonly conditions = new Map<number, ExprId>();
  private readonly limits = new Map<number, ExprId>();

  constructor(
    private readonly totals: Totals,
    private readonly readsHidden: (id: ExprId) => boolean,
    private readonly assumed: ReadonlyMap<ExprId, boolean> = new Map(),
  ) {}

  /** Holds wherever some hidden values make the condition true. It must be total, as must all operands below. */
  may(id: ExprId): ExprId {
    return this.condition(id, true);
  }

  /** Holds only where all hidden values make the condition true. */
  must(id: ExprId): ExprId {
    return this.condition(id, false);
  }

  /** Offers every value of the domain that some hidden values make this expression offer, and none outside it. */
  offer(root: ExprId, domain: Domain): ExprId {
    const { totals } = this;
    const { table } = totals;
    const visit = memoized((id: ExprId): ExprId => {
      const node = table.nodes[id];
      if (!this.readsHidden(id)) return totals.offerWithin(id, domain);
      if (node.op === "set") return table.apply("set", node.args.map(visit));
      if (node.op !== "case") return this.anyOf(id, domain);
      return this.foldCase(node.args, visit, (result, rest) => table.apply("set", [result, rest]));
    });
    return visit(root);
  }

  private anyOf(id: ExprId, domain: Domain): ExprId {
    const { table, intervals, always, never } = this.totals;
    if (domain.kind === "bool") {
      return table.apply("case", [this.must(id), always, this.may(id), table.apply("set", [never, always]), never]);
    }
    if (domain.kind === "enum") return this.totals.setOf(domain);
    const { low, high } = intervals.isInteger(id) ? intervals.of(id) : { low: domain.min, high: domain.max };
    const within = (value: number): number => Math.max(domain.min, Math.min(domain.max, value)) + 0;
    return table.add({ op: "range", min: within(low), max: within(high) });
  }

  private condition(id: ExprId, hopeful: boolean): ExprId {
    if (!this.readsHidden(id)) return id;
    if (this.assumed.has(id)) return this.totals.table.constant(this.assumed.get(id)!);
    return remembered(this.conditions, 2 * id + Number(hopeful), () =>
      this.decide(this.totals.table.nodes[id], hopeful),
    );
  }

  private decide(node: ExprNode, hopeful: boolean): ExprId {
    const { table, intervals } = this.totals;
    const same = (id: ExprId): ExprId => this.condition(id, hopeful);
    switch (node.op) {
      case "not":
        return table.not(this.condition(node.args[0], !hopeful));
      case "and":
      case "or":
        return table.apply(node.op, node.args.map(same));
      case "case":
        return this.foldCase(node.args, same, (result, rest) => table.apply(hopeful ? "or" : "and", [result, rest]));
      case "lt":
      case "le":
      case "eq": {
        if (!node.args.every((arg) => intervals.isInteger(arg))) break;
        const [a, b] = node.args;
        if (node.op !== "eq") return this.compare(node.op, a, b, hopeful);
        return table.and([this.compare("le", a, b, hopeful), this.compare("le", b, a, hopeful)]);
      }
    }
    return table.constant(hopeful);
  }

  private compare(op: "lt" | "le", a: ExprId, b: ExprId, hopeful: boolean): ExprId {
    const { table, intervals, always, never } = this.totals;
    const test = table.apply(op, [this.limit(a, !hopeful), this.limit(b, hopeful)]);
    return !intervals.canHold(test) ? never : intervals.canHold(table.not(test)) ? test : always;
  }

  /** An upper or a lower limit of an integer. */
  private limit(id: ExprId, upper: boolean): ExprId {
    if (!this.readsHidden(id)) return id;
    return remembered(this.limits, 2 * id + Number(upper), () => {
      const { table, intervals } = this.totals;
      const node = table.nodes[id];
      const same = (arg: ExprId): ExprId => this.limit(arg, upper);
      const counted = (arg: ExprId): ExprId => this.condition(arg, upper);
      if (node.op === "count") return table.apply("count", node.args.map(counted));
      const hasLimits = (args: readonly ExprId[]): boolean => args.every((arg) => intervals.isInteger(arg));
      if (node.op === "case" && hasLimits(node.args.filter((_, at) => isResult(node.args, at)))) {
        return this.foldCase(node.args, same, (result, rest) => table.apply(upper ? "max" : "min", [result, rest]));
      }
      if ((node.op === "add" || node.op === "sub") && hasLimits(node.args)) {
        return table.apply(node.op, [same(node.args[0]), this.limit(node.args[1], upper === (node.op === "add"))]);
      }
      return table.constant(intervals.of(id)[upper ? "high" : "low"]);
    });
  }

  /** A `case` in which a branch whose condition is in doubt gives `either` its own result or that of the rest. */
  private foldCase(
    args: readonly ExprId[],
    resultOf: (id: ExprId) => ExprId,
    either: (result: ExprId, rest: ExprId) => ExprId,
  ): ExprId {
    const { table } = this.totals;
    let rest = [resultOf(args.at(-1)!)];
    for (let at = args.length - 3; at >= 0; at -= 2) {
      const [surely, perhaps, result] = [this.must(args[at]), this.may(args[at]), resultOf(args[at + 1])];
      if (surely !== perhaps) {
        const otherwise = table.apply("case", rest.reverse());
        rest = [otherwise, either(result, otherwise), perhaps];
      }
      rest.push(result, surely);
    }
    return table.apply("case", rest.reverse());
  }
}
