import { Trait, type Typing } from "../../model/typing";
import type { ExprId, ExprNode, Model, Operator } from "../../model/types";
import type { Target } from "./target";

/** An expression of the target, and the condition under which the model's expression has no value instead. */
export interface Lowered {
  readonly value: ExprId;
  readonly fault: ExprId;
}

export type Reference = Extract<ExprNode, { op: "var" | "next" | "input" }>;

function remembered<K, V>(memory: Map<K, V>, key: K, compute: () => V): V {
  if (!memory.has(key)) memory.set(key, compute());
  return memory.get(key)!;
}

const isResult = (at: number, args: readonly ExprId[]): boolean => at % 2 === 1 || at === args.length - 1;

/** Rewrites the expressions of one action for the target. `read` says what its variables and inputs stand for. */
export class Lowering {
  private readonly lowered = new Map<ExprId | string, Lowered>();
  private readonly widths = new Map<ExprId, number>();

  constructor(
    private readonly model: Model,
    private readonly typing: Typing,
    private readonly target: Target,
    private readonly read: (reference: Reference) => ExprId,
  ) {}

  scalar(id: ExprId): Lowered {
    return remembered(this.lowered, id, () => {
      const { target } = this;
      const node = this.model.expressions[id];
      if ("args" in node) return this.operation(node.op, node.args);
      if (node.op === "const") return { value: target.constant(node.value), fault: target.false };
      if (node.op === "fault" || node.op === "range") return { value: target.false, fault: target.true };
      return { value: this.read(node), fault: target.false };
    });
  }

  /** How many picks it takes to meet every member of a set, in any state. */
  width(id: ExprId): number {
    return remembered(this.widths, id, () => {
      const node = this.model.expressions[id];
      if (node.op === "range") return node.max - node.min + 1;
      if (!this.isSet(id) || !("args" in node)) return 1;
      const widths = node.args.map((arg) => this.width(arg));
      return widths.reduce((a, b) => (node.op === "set" ? a + b : Math.max(a, b)));
    });
  }

  /** The member at `index`, or the last one if there are fewer. A fault in any member is a fault of the set. */
  pick(id: ExprId, index: ExprId): Lowered {
    if (!this.isSet(id)) return this.scalar(id);
    return remembered(this.lowered, `${id} at ${index}`, () => {
      const { target } = this;
      const node = this.model.expressions[id] as Extract<ExprNode, { op: "range" } | { args: unknown }>;
      if (node.op === "range") {
        return { value: target.plus(target.capped(index, node.max - node.min), node.min), fault: target.false };
      }
      if (node.op === "case") return this.cases(node.args, (result) => this.pick(result, index));
      const arms: ExprId[] = [];
      let passed = 0;
      const members = node.args.map((member) => {
        const picked = this.pick(member, target.plus(index, -passed));
        passed += this.width(member);
        arms.push(target.apply("lt", [index, target.constant(passed)]), picked.value);
        return picked;
      });
      return { value: target.apply("case", [...arms.slice(0, -2), arms.at(-1)!]), fault: this.anyFault(members) };
    });
  }

  /** Whether a value or set holds `value`. Promela would take true for 1, so the value's type has to be given. */
  contains(id: ExprId, value: ExprId, isBoolean: boolean): Lowered {
    return remembered(this.lowered, `${id} has ${value} ${isBoolean}`, () => {
      const { target } = this;
      const node = this.model.expressions[id];
      if (node.op === "range") {
        const inside = isBoolean ? target.false : target.inDomain(value, { kind: "int", min: node.min, max: node.max });
        return { value: inside, fault: target.false };
      }
      if (!this.isSet(id) || !("args" in node)) {
        const { value: member, fault } = this.scalar(id);
        return { value: isBoolean === this.isBoolean(id) ? target.apply("eq", [value, member]) : target.false, fault };
      }
      if (node.op === "case") return this.cases(node.args, (result) => this.contains(result, value, isBoolean));
      const members = node.args.map((member) => this.contains(member, value, isBoolean));
      return { value: target.or(members.map((member) => member.value)), fault: this.anyFault(members) };
    });
  }

  private operation(op: Operator, args: readonly ExprId[]): Lowered {
    const { target } = this;
    if (op === "case") return this.cases(args, (result) => this.scalar(result));
    if (op === "eq" || op === "in") {
      const left = this.scalar(args[0]);
      const test = this.contains(args[1], left.value, this.isBoolean(args[0]));
      return { value: test.value, fault: this.anyFault([left, test]) };
    }
    const operands = args.map((arg) => this.scalar(arg));
    const values = operands.map((operand) => operand.value);
    let fault = this.anyFault(operands);
    if ((op === "and" || op === "or") && fault !== target.false) {
      const open = operands.map((x) => target.or([x.fault, op === "and" ? x.value : target.not(x.value)]));
      fault = target.and([fault, ...open]);
    } else if (op === "div" || op === "mod") {
      // Shared parts are computed ahead of the conditions around them, so even an unused division must not trap.
      const isZero = target.inDomain(values[1], { kind: "int", min: 0, max: 0 });
      const { low, high } = target.bounds.of(values[1]);
      if (low <= 0 && high >= 0) {
        values[1] = target.apply("case", [isZero, target.constant(1), values[1]]);
        fault = target.or([fault, isZero]);
      }
    }
    return { value: target.apply(op, values), fault };
  }

  private cases(args: readonly ExprId[], lowerResult: (id: ExprId) => Lowered): Lowered {
    const { target } = this;
    const parts = args.map((arg, at) => (isResult(at, args) ? lowerResult(arg) : this.scalar(arg)));
    const values = parts.map((part) => part.value);
    // A last result that is only a fault has no value worth testing for.
    if (parts.length > 1 && parts.at(-1)!.fault === target.true) values.splice(-3, 3, values.at(-2)!);
    const value = target.apply("case", values);
    if (this.anyFault(parts) === target.false) return { value, fault: target.false };
    const faults = parts.flatMap((part, at) =>
      isResult(at, args) ? part.fault : [part.fault, target.true, part.value],
    );
    return { value, fault: target.apply("case", faults) };
  }

  private anyFault(parts: readonly Lowered[]): ExprId {
    return this.target.or(parts.map((part) => part.fault));
  }

  private isSet(id: ExprId): boolean {
    return (this.typing.traits[id] & Trait.set) !== 0;
  }

  private isBoolean(id: ExprId): boolean {
    return (this.typing.traits[id] & Trait.boolean) !== 0;
  }
}
