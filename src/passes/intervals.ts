import { isArithmetic } from "../model/arithmetic";
import { calculate, hasIntegers, hull, type Interval, interval, meet, NO_INTEGERS, without } from "../model/interval";
import { type Bounds, BoundsTable } from "./bounds";
import type { Domain, ExprId, ExprNode, Model } from "../model/types";

/** Narrower bounds for some expressions, which follow from what has been assumed. */
type Facts = ReadonlyMap<ExprId, Interval>;

/** How many nodes one question may visit before the answer is "perhaps". */
const PATIENCE = 20_000;
const BOOLEAN: Domain = { kind: "bool" };

/** What interval arithmetic can tell of a model's expressions, which must have no faults. The graph may grow. */
export class Intervals {
  private readonly table: BoundsTable;
  private patience = 0;

  constructor(
    private readonly model: Pick<Model, "variables" | "inputs">,
    private readonly nodes: readonly ExprNode[],
  ) {
    this.table = new BoundsTable(nodes, (node) => this.domainOf(node));
  }

  /** Of an expression that is not a set. */
  of(id: ExprId): Bounds {
    return this.table.of(id);
  }

  /** The domain of a variable, an input or a range. */
  domainOf(node: ExprNode): Domain {
    if ("variable" in node) return this.model.variables[node.variable].domain;
    if (node.op === "input") return this.model.inputs[node.input].domain;
    return node.op === "range" ? { kind: "int", min: node.min, max: node.max } : BOOLEAN;
  }

  /** Whether the expression is always an integer, and one small enough for its bounds to be exact. */
  isInteger(id: ExprId): boolean {
    let node = this.nodes[id];
    while (node.op === "case") node = this.nodes[node.args.at(-1)!];
    const { low, high, symbol } = this.of(id);
    if (symbol || !Number.isSafeInteger(low) || !Number.isSafeInteger(high)) return false;
    if ("args" in node) return node.op === "count" || isArithmetic(node.op);
    return node.op === "const" ? typeof node.value === "number" : this.domainOf(node).kind !== "bool";
  }

  /** False only if the conditions never hold together. The earlier ones narrow the bounds for the later. */
  canHold(...conditions: ExprId[]): boolean {
    this.patience = PATIENCE;
    return this.assumeAll(conditions, true, new Map()) !== undefined;
  }

  /** What is known once the condition has this truth; nothing if it cannot. */
  private assume(id: ExprId, truth: boolean, facts: Facts): Facts | undefined {
    if (this.patience-- < 0) return facts;
    const known = facts.get(id);
    if (known) return known.low === Number(truth) ? facts : undefined;
    const node = this.nodes[id];
    switch (node.op) {
      case "const":
        return node.value === truth ? facts : undefined;
      case "not":
        return this.assume(node.args[0], !truth, facts);
      case "and":
      case "or":
        if (truth === (node.op === "and")) return this.assumeAll(node.args, truth, facts);
        return whicheverOf(facts, node.args, (arg) => this.assume(arg, truth, facts));
      case "case":
        return whicheverOf(facts, this.branches(node.args, facts), ([result, there]) =>
          this.assume(result, truth, there),
        );
      case "lt":
      case "le":
      case "eq":
        if (node.args.every((arg) => this.isInteger(arg))) return this.compare(node.op, node.args, truth, facts);
    }
    return this.copy(facts).set(id, interval(Number(truth), Number(truth)));
  }

  private copy(facts: Facts): Map<ExprId, Interval> {
    this.patience -= facts.size;
    return new Map(facts);
  }

  private assumeAll(ids: readonly ExprId[], truth: boolean, facts: Facts | undefined): Facts | undefined {
    for (const id of ids) facts &&= this.assume(id, truth, facts);
    return facts;
  }

  /** The results of a `case` that can be reached, and what is known at each. */
  private *branches(args: readonly ExprId[], facts: Facts | undefined): Generator<readonly [ExprId, Facts]> {
    for (let at = 0; facts && at < args.length - 1; at += 2) {
      const taken = this.assume(args[at], true, facts);
      if (taken) yield [args[at + 1], taken];
      facts = this.assume(args[at], false, facts);
    }
    if (facts) yield [args.at(-1)!, facts];
  }

  private compare(op: "lt" | "le" | "eq", args: readonly ExprId[], truth: boolean, facts: Facts): Facts | undefined {
    const [left, right] = truth ? args : args.toReversed();
    const [a, b] = [this.under(left, facts), this.under(right, facts)];
    const gap = Number(truth === (op === "lt"));
    const apart = (one: Interval, { low, high }: Interval): Interval => (low === high ? without(one, low) : one);
    const narrowed =
      op === "eq"
        ? [truth ? meet(a, b) : apart(a, b), truth ? meet(a, b) : apart(b, a)]
        : [meet(a, interval(-Infinity, b.high - gap)), meet(b, interval(a.low + gap, Infinity))];
    if (!narrowed.every(hasIntegers)) return undefined;
    const more = this.copy(facts);
    [left, right].forEach((id, at) => this.nodes[id].op !== "const" && more.set(id, narrowed[at]));
    return more;
  }

  private under(id: ExprId, facts: Facts): Interval {
    const node = this.nodes[id];
    const known = facts.get(id) ?? this.of(id);
    if (!("args" in node) || this.patience-- < 0 || !this.isInteger(id)) return known;
    if (node.op !== "case" && !isArithmetic(node.op)) return known;
    const found =
      node.op === "case"
        ? Array.from(this.branches(node.args, facts), (branch) => this.under(...branch)).reduce(hull, NO_INTEGERS)
        : calculate(node.op, this.under(node.args[0], facts), this.under(node.args[1], facts));
    return hasIntegers(found) ? meet(known, found) : known;
  }
}

/** What is known if one of several things is so: what the only possible one tells, or else nothing new. */
function whicheverOf<T>(
  facts: Facts,
  options: Iterable<T>,
  assume: (option: T) => Facts | undefined,
): Facts | undefined {
  let only: Facts | undefined;
  for (const option of options) {
    const possible = assume(option);
    if (possible && only) return facts;
    only ??= possible;
  }
  return only;
}
