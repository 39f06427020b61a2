import { memoized, remembered } from "../support/remembered";
import { valueAt } from "../model/domain";
import { ExpressionTable } from "../model/expression-table";
import { strayValue } from "../model/faults";
import { isResult, markAbove } from "../model/graph";
import { Intervals } from "./intervals";
import type { Domain, ExprId, ExprNode, Model } from "../model/types";

/**
 * Splits an expression that may fault into two that cannot: one that has its value wherever it has one, and the
 * condition under which it has none. They are added to `table`, in which the model's expressions keep their ids.
 */
export class Totals {
  readonly table: ExpressionTable;
  readonly intervals: Intervals;
  readonly never: ExprId;
  readonly always: ExprId;
  private readonly suspect: Uint8Array;
  private readonly values = new Map<ExprId, ExprId | undefined>();
  private readonly faults = new Map<ExprId, ExprId>();

  /** Unless it `prunes`, a condition may be one that intervals would show never to hold. */
  constructor(
    model: Model,
    private readonly prunes = true,
  ) {
    this.table = new ExpressionTable(model.expressions);
    this.intervals = new Intervals(model, this.table.nodes);
    this.never = this.table.constant(false);
    this.always = this.table.constant(true);
    this.suspect = markAbove(model.expressions, (node) => node.op === "fault" || this.mayDivideByZero(node));
  }

  /** False only if the condition never holds. */
  readonly isPossible = memoized((condition: ExprId) => condition !== this.never && this.intervals.canHold(condition));

  /** Nothing if the expression never has a value. */
  value(id: ExprId): ExprId | undefined {
    return this.suspect[id] ? remembered(this.values, id, () => this.findValue(id)) : id;
  }

  condition(id: ExprId): ExprId {
    return this.value(id) ?? this.never;
  }

  /** Like `value`, for a value or a set that is to be assigned. It may still lie outside the domain. */
  offer(id: ExprId, domain: Domain): ExprId {
    return this.value(id) ?? this.table.constant(valueAt(domain, 0));
  }

  /** Like `offer`, with some value of the domain in place of any outside it. */
  offerWithin(id: ExprId, domain: Domain): ExprId {
    const { table } = this;
    const some = table.constant(valueAt(domain, 0));
    return this.overChoices(this.offer(id, domain), "set", (choice) =>
      table.apply("case", [this.outside(choice, domain), some, choice]),
    );
  }

  /** Where the expression has no value. */
  fault(id: ExprId): ExprId {
    return this.suspect[id] ? remembered(this.faults, id, () => this.findFault(id)) : this.never;
  }

  /** Where the expression has no value, or offers one outside the domain. */
  misfit(id: ExprId, domain: Domain): ExprId {
    const outside = this.strays(id, domain);
    return this.table.or([this.fault(id), outside]);
  }

  /** Where its `offer` has a value outside the domain. */
  strays(id: ExprId, domain: Domain): ExprId {
    return this.overChoices(this.offer(id, domain), "or", (choice) => this.outside(choice, domain));
  }

  /** The set of all the domain's values. */
  setOf(domain: Exclude<Domain, { kind: "bool" }>): ExprId {
    const { table } = this;
    if (domain.kind === "int") return table.add({ op: "range", min: domain.min, max: domain.max });
    const members = domain.values.map((value) => table.constant(value));
    return table.apply("set", members);
  }

  private mayDivideByZero(node: ExprNode): boolean {
    return (node.op === "div" || node.op === "mod") && !this.table.constantOf(node.args[1]);
  }

  private isZero(id: ExprId): ExprId {
    return this.unlessImpossible(this.table.apply("eq", [id, this.table.constant(0)]));
  }

  private unlessImpossible(condition: ExprId): ExprId {
    return !this.prunes || this.intervals.canHold(condition) ? condition : this.never;
  }

  private findValue(id: ExprId): ExprId | undefined {
    const { table } = this;
    const node = table.nodes[id];
    if (!("args" in node)) return undefined;
    const values = node.args.map((arg) => this.value(arg));
    if (node.op === "case") return this.caseValue(values);
    const args = values.filter((value) => value !== undefined);
    if (args.length < values.length && node.op !== "and" && node.op !== "or") return undefined;
    if (this.mayDivideByZero(node)) args[1] = table.apply("case", [this.isZero(args[1]), table.constant(1), args[1]]);
    return table.apply(node.op, args, node.place);
  }

  /** Leaves out the branches that have no value; the last of the others takes what is left. */
  private caseValue(values: readonly (ExprId | undefined)[]): ExprId | undefined {
    const parts: ExprId[] = [];
    for (let at = 0; at < values.length && values[at] !== undefined; at += 2) {
      if (at === values.length - 1) parts.push(this.always, values[at]!);
      else if (values[at + 1] !== undefined) parts.push(values[at]!, values[at + 1]!);
    }
    return parts.length === 0 ? undefined : this.table.apply("case", parts.toSpliced(-2, 1));
  }

  private findFault(id: ExprId): ExprId {
    const { table, never, always } = this;
    const node = table.nodes[id];
    if (!("args" in node) || this.value(id) === undefined) return always;
    const faults = node.args.map((arg) => this.fault(arg));
    if (node.op === "case") {
      const parts = node.args.flatMap((arg, at) =>
        isResult(node.args, at) ? [faults[at]] : [faults[at], always, this.condition(arg)],
      );
      return faults.every((fault) => fault === never) ? never : this.unlessImpossible(table.apply("case", parts));
    }
    const inOperands = table.or(faults);
    if (this.mayDivideByZero(node)) return table.or([inOperands, this.isZero(this.value(node.args[1])!)]);
    if (inOperands === never || (node.op !== "and" && node.op !== "or")) return inOperands;
    const undecided = node.args.map((arg, at) => {
      const truth = this.condition(arg);
      return table.or([faults[at], node.op === "and" ? truth : table.not(truth)]);
    });
    // The operands that cannot fault come first, since they narrow the bounds for the rest.
    const sound = undecided.filter((_, at) => faults[at] === never);
    return this.unlessImpossible(table.and([...sound, inOperands, ...undecided]));
  }

  /** Replaces each value or range that an offer is made of, and joins the members of a set with `join`. */
  private overChoices(root: ExprId, join: "set" | "or", replace: (choice: ExprId) => ExprId): ExprId {
    const visit = memoized((id: ExprId): ExprId => {
      const node = this.table.nodes[id];
      if (node.op === "set") return this.table.apply(join, node.args.map(visit));
      if (node.op !== "case") return replace(id);
      const parts = node.args.map((arg, at) => (isResult(node.args, at) ? visit(arg) : arg));
      const alike = parts.every((part, at) => !isResult(parts, at) || part === parts.at(-1));
      return alike ? parts.at(-1)! : this.table.apply("case", parts);
    });
    return visit(root);
  }

  private outside(choice: ExprId, domain: Domain): ExprId {
    const { table, intervals, never, always } = this;
    const node = table.nodes[choice];
    if (domain.kind === "bool") return never;
    if (node.op === "const" || node.op === "range") {
      return strayValue(node.op === "const" ? node.value : node, domain) === undefined ? never : always;
    }
    const own = "args" in node ? undefined : intervals.domainOf(node);
    if (own && strayValue(own.kind === "int" ? own : own.kind === "enum" ? own.values : true, domain) === undefined) {
      return never;
    }
    const { low, high, symbol } = intervals.of(choice);
    if (domain.kind === "enum" || symbol || own?.kind === "enum")
      return table.not(table.apply("in", [choice, this.setOf(domain)]));
    const { min, max } = domain;
    return table.or([
      low >= min ? never : table.apply("lt", [choice, table.constant(min)]),
      high <= max ? never : table.apply("lt", [table.constant(max), choice]),
    ]);
  }
}
