import { isResult } from "../../model/graph";
import type { ExprId, ExprNode } from "../../model/types";
import { Trait, type Typing } from "../../model/typing";
import { remembered } from "../../support/remembered";
import type { Target } from "./target";

export type Reference = Extract<ExprNode, { op: "var" | "next" | "input" }>;

/** Rewrites the expressions of one action without sets. `read` says what its variables and inputs stand for. */
export class Lowering {
  private readonly lowered = new Map<ExprId | string, ExprId>();
  private readonly widths = new Map<ExprId, number>();

  constructor(
    /** Of expressions that cannot fault. */
    private readonly source: Typing,
    private readonly target: Target,
    private readonly read: (reference: Reference) => ExprId,
  ) {}

  readonly scalar = (id: ExprId): ExprId =>
    remembered(this.lowered, id, () => {
      const node = this.source.model.expressions[id];
      if (!("args" in node))
        return node.op === "const" ? this.target.constant(node.value) : this.read(node as Reference);
      const [left, right] = node.args;
      if (node.op === "eq" || node.op === "in")
        return this.contains(right, this.scalar(left), this.source.has(left, Trait.boolean));
      return this.target.apply(node.op, node.args.map(this.scalar));
    });

  /** How many picks it takes to meet every member of a set, in any state. */
  width(id: ExprId): number {
    return remembered(this.widths, id, () => {
      const node = this.source.model.expressions[id];
      if (node.op === "range") return node.max - node.min + 1;
      if (!this.source.has(id, Trait.set) || !("args" in node)) return 1;
      const widths = node.args.map((arg) => this.width(arg));
      return widths.reduce((a, b) => (node.op === "set" ? a + b : Math.max(a, b)));
    });
  }

  /** The member at `index`, or the last one if there are fewer. */
  pick(id: ExprId, index: ExprId): ExprId {
    return remembered(this.lowered, `${id} at ${index}`, () => {
      const { target } = this;
      const node = this.source.model.expressions[id];
      if (node.op === "range") return target.plus(target.capped(index, node.max - node.min), node.min);
      if (!this.source.has(id, Trait.set) || !("args" in node)) return this.scalar(id);
      if (node.op === "case") return this.cases(node.args, (result) => this.pick(result, index));
      let passed = 0;
      const arms = node.args.flatMap((member) => {
        const picked = this.pick(member, target.plus(index, -passed));
        passed += this.width(member);
        return [target.apply("lt", [index, target.constant(passed)]), picked];
      });
      return target.apply("case", arms.toSpliced(-2, 1));
    });
  }

  /** Whether a value or set holds `value`. Promela would take true for 1, so the value's type has to be given. */
  private contains(id: ExprId, value: ExprId, isBoolean: boolean): ExprId {
    return remembered(this.lowered, `${id} has ${value} ${isBoolean}`, () => {
      const { source, target } = this;
      const node = source.model.expressions[id];
      if (isBoolean !== source.has(id, Trait.boolean)) return target.false;
      if (node.op === "range") return target.inRange(value, node.min, node.max);
      if (!source.has(id, Trait.set) || !("args" in node)) return target.apply("eq", [value, this.scalar(id)]);
      const holds = (member: ExprId): ExprId => this.contains(member, value, isBoolean);
      return node.op === "case" ? this.cases(node.args, holds) : target.or(node.args.map(holds));
    });
  }

  private cases(args: readonly ExprId[], lowerResult: (id: ExprId) => ExprId): ExprId {
    const parts = args.map((arg, at) => (isResult(args, at) ? lowerResult(arg) : this.scalar(arg)));
    return this.target.apply("case", parts);
  }
}
