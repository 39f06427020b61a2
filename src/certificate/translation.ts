import type { ArithmeticOperator } from "../model/arithmetic";
import { positionOf } from "../model/domain";
import { operandsFirst, operandsOf } from "../model/graph";
import type { Interval } from "../model/interval";
import type { Domain, ExprId, ExprNode, Model, Operator } from "../model/types";
import { type Diagrams, FALSE, not, type Ref, TRUE } from "./diagrams";
import { constantBits } from "./integers";
import type { Layout } from "./layout";
import { ofTruth, ofInteger, type BitValue, BitValues, truthOf } from "./bit-values";

type Time = "var" | "next";

/** Each value or `range` node that a set may hold, with the condition under which it does. */
interface Choice {
  readonly members: ReadonlyMap<ExprId, Ref>;
  readonly fault: Ref;
}

/** A `count` compared with a constant: the count lies in `min`..`max`. */
interface Threshold {
  readonly args: readonly ExprId[];
  readonly min: number;
  readonly max: number;
}

/** A model's expressions as diagrams, each translated once and only when asked for. */
export class Translation {
  readonly values: BitValues;
  private readonly done = new Map<ExprId, BitValue | Choice>();
  private freeLevel: number;

  /** An expression with an estimate may be any integer within it. A variable is read rightly only where it is `known`. */
  constructor(
    private readonly dd: Diagrams,
    private readonly model: Model,
    private readonly layout: Layout,
    private readonly estimates: ReadonlyMap<ExprId, Interval> = new Map(),
    private readonly known: ReadonlyMap<number, Ref> = new Map(),
  ) {
    this.values = new BitValues(dd);
    this.freeLevel = 2 * (layout.certificate.length + layout.inputs.flat().length);
  }

  variable(variable: number, time: Time): BitValue {
    const known = time === "var" ? this.known.get(variable) : undefined;
    return this.values.read(this.model.variables[variable].domain, this.levelsOf(variable, time), known);
  }

  /** That the variable's bits stand for a value. */
  inRange(variable: number, time: Time): Ref {
    return this.values.inRange(this.model.variables[variable].domain, this.levelsOf(variable, time));
  }

  /** That the variable has the value at this position of its domain. */
  isAt(variable: number, time: Time, position: number): Ref {
    const bits = constantBits(position);
    const literal = (level: number, bit: number): Ref =>
      this.dd.node(level, bits[bit] === TRUE ? FALSE : TRUE, bits[bit] ?? FALSE);
    return this.dd.all(this.levelsOf(variable, time).map(literal));
  }

  condition(id: ExprId): BitValue {
    const operand = this.value(id);
    return ofTruth(truthOf(operand), this.dd.or(operand.fault, not(operand.isBoolean)));
  }

  /** Whether `target` has the value, or one of the values, of `id`. A value outside the domain is a fault. */
  assignment(target: BitValue, domain: Domain, id: ExprId): BitValue {
    return ofTruth(this.contains(this.choice(id).members, target), this.misfit(domain, id));
  }

  /** Where `id` has no value, or offers one outside the domain. */
  misfit(domain: Domain, id: ExprId): Ref {
    const { members, fault } = this.choice(id);
    const outside = [...members].map(([member, when]) => this.dd.and(when, not(this.fits(member, domain))));
    return this.dd.any([fault, ...outside]);
  }

  private levelsOf(variable: number, time: Time): readonly number[] {
    const levels = this.layout.variables[variable];
    return time === "next" ? levels.map((level) => level + 1) : levels;
  }

  private fits(member: ExprId, domain: Domain): Ref {
    const node = this.model.expressions[member];
    if (node.op !== "range") return this.values.inDomain(this.value(member), domain);
    if (domain.kind === "int") return domain.min <= node.min && node.max <= domain.max ? TRUE : FALSE;
    for (let value = node.min; value <= node.max; value++) if (positionOf(domain, value) < 0) return FALSE;
    return TRUE;
  }

  private contains(members: Choice["members"], value: BitValue): Ref {
    const matches = [...members].map(([member, when]) => {
      const node = this.model.expressions[member];
      if (node.op !== "range") return this.dd.and(when, this.values.equal(value, this.value(member)));
      return this.dd.and(when, this.values.inDomain(value, { kind: "int", min: node.min, max: node.max }));
    });
    return this.dd.any(matches);
  }

  private value(id: ExprId): BitValue {
    const result = this.translate(id);
    return "members" in result ? ofInteger([FALSE], TRUE) : result;
  }

  private integer(id: ExprId): BitValue {
    const value = this.value(id);
    return ofInteger(value.bits, this.dd.or(value.fault, not(this.values.isInteger(value))));
  }

  private choice(id: ExprId): Choice {
    const result = this.translate(id);
    return "members" in result ? result : { members: new Map([[id, TRUE]]), fault: result.fault };
  }

  /** Translates operands first, so that `build` never goes more than one call deep. */
  private translate(root: ExprId): BitValue | Choice {
    const { expressions } = this.model;
    const operands = (id: ExprId): readonly ExprId[] =>
      this.threshold(expressions[id])?.args ?? operandsOf(expressions[id]);
    const finish = (id: ExprId): unknown => this.done.set(id, this.build(id, expressions[id]));
    if (!this.done.has(root)) operandsFirst(root, operands, (id) => this.done.has(id), finish);
    return this.done.get(root)!;
  }

  private build(id: ExprId, node: ExprNode): BitValue | Choice {
    const { dd, values } = this;
    const threshold = this.threshold(node);
    if (threshold) {
      const conditions = threshold.args.map((arg) => this.condition(arg));
      const atLeast = (k: number): Ref => values.integers.atLeast(k, conditions.map(truthOf));
      return ofTruth(dd.and(atLeast(threshold.min), not(atLeast(threshold.max + 1))), this.anyFault(conditions));
    }
    switch (node.op) {
      case "const":
        return values.constant(node.value);
      case "var":
      case "next":
        return this.variable(node.variable, node.op);
      case "input":
        return values.read(this.model.inputs[node.input].domain, this.layout.inputs[node.input]);
      case "range":
        return { members: new Map([[id, TRUE]]), fault: FALSE };
      case "fault":
        return ofInteger([FALSE], TRUE);
      default:
        return this.estimates.has(id) ? this.estimate(id, node.op, node.args) : this.apply(node.op, node.args);
    }
  }

  private estimate(id: ExprId, op: Operator, args: readonly ExprId[]): BitValue {
    const { dd, values } = this;
    const operands = args.map((arg) => this.integer(arg));
    const byZero = op === "div" || op === "mod" ? values.equal(operands[1], values.constant(0)) : FALSE;
    const { bits, levels } = values.anyWithin(this.estimates.get(id)!, this.freeLevel);
    this.freeLevel += levels;
    return ofInteger(bits, dd.or(this.anyFault(operands), byZero));
  }

  private apply(op: Operator, args: readonly ExprId[]): BitValue | Choice {
    const { dd, values } = this;
    switch (op) {
      case "not": {
        const operand = this.condition(args[0]);
        return ofTruth(not(truthOf(operand)), operand.fault);
      }
      case "and":
      case "or": {
        const operands = args.map((arg) => this.condition(arg));
        const decides = (operand: BitValue): Ref => (op === "or" ? truthOf(operand) : not(truthOf(operand)));
        const decided = dd.any(operands.map((operand) => dd.and(decides(operand), not(operand.fault))));
        return ofTruth(op === "or" ? decided : not(decided), dd.and(not(decided), this.anyFault(operands)));
      }
      case "count": {
        const operands = args.map((arg) => this.condition(arg));
        return ofInteger(values.integers.count(operands.map(truthOf)), this.anyFault(operands));
      }
      case "eq": {
        const [a, b] = args.map((arg) => this.value(arg));
        return ofTruth(values.equal(a, b), this.anyFault([a, b]));
      }
      case "in": {
        const [value, set] = [this.value(args[0]), this.choice(args[1])];
        return ofTruth(this.contains(set.members, value), this.anyFault([value, set]));
      }
      case "set":
        return this.union(args.map((arg) => [TRUE, this.choice(arg)]));
      case "case":
        return this.cases(args);
      default:
        return this.calculate(op, this.integer(args[0]), this.integer(args[1]));
    }
  }

  private calculate(op: "lt" | "le" | ArithmeticOperator, a: BitValue, b: BitValue): BitValue {
    const { integers } = this.values;
    const fault = this.anyFault([a, b]);
    if (op === "lt") return ofTruth(integers.less(a.bits, b.bits), fault);
    if (op === "le") return ofTruth(not(integers.less(b.bits, a.bits)), fault);
    if (op === "min") return ofInteger(integers.choose(integers.less(a.bits, b.bits), a.bits, b.bits), fault);
    if (op === "max") return ofInteger(integers.choose(integers.less(a.bits, b.bits), b.bits, a.bits), fault);
    if (op !== "div" && op !== "mod") return ofInteger(integers[op](a.bits, b.bits), fault);
    const { quotient, remainder } = integers.divide(a.bits, b.bits);
    return ofInteger(op === "div" ? quotient : remainder, this.dd.or(fault, integers.equal(b.bits, [FALSE])));
  }

  private cases(args: readonly ExprId[]): BitValue | Choice {
    const { dd } = this;
    if (!args.some((arg) => "members" in this.translate(arg))) {
      let result = this.value(args.at(-1)!);
      for (let at = args.length - 3; at >= 0; at -= 2) {
        const condition = this.condition(args[at]);
        result = this.values.choose(truthOf(condition), this.value(args[at + 1]), result);
        result = { ...result, fault: dd.or(condition.fault, result.fault) };
      }
      return result;
    }
    const parts: [Ref, Choice][] = [];
    let reached = TRUE;
    for (let at = 0; at < args.length - 1; at += 2) {
      const condition = this.condition(args[at]);
      parts.push([reached, { members: new Map(), fault: condition.fault }]);
      parts.push([dd.and(reached, truthOf(condition)), this.choice(args[at + 1])]);
      reached = dd.and(reached, not(truthOf(condition)));
    }
    return this.union([...parts, [reached, this.choice(args.at(-1)!)]]);
  }

  /** The union of the sets whose condition holds. */
  private union(parts: readonly (readonly [Ref, Choice])[]): Choice {
    const { dd } = this;
    const members = new Map<ExprId, Ref>();
    for (const [included, set] of parts) {
      for (const [id, when] of set.members) members.set(id, dd.or(members.get(id) ?? FALSE, dd.and(included, when)));
    }
    return { members, fault: dd.any(parts.map(([included, set]) => dd.and(included, set.fault))) };
  }

  private threshold(node: ExprNode): Threshold | undefined {
    if (node.op !== "le" && node.op !== "lt" && node.op !== "eq") return undefined;
    const [left, right] = node.args.map((arg) => this.model.expressions[arg]);
    const [count, limit] = left.op === "count" ? [left, right] : [right, left];
    if (count.op !== "count" || limit.op !== "const" || typeof limit.value !== "number") return undefined;
    const { args } = count;
    if (node.op === "eq") return { args, min: limit.value, max: limit.value };
    const gap = node.op === "lt" ? 1 : 0;
    return count === left ? { args, min: 0, max: limit.value - gap } : { args, min: limit.value + gap, max: Infinity };
  }

  private anyFault(operands: readonly { readonly fault: Ref }[]): Ref {
    return this.dd.any(operands.map((operand) => operand.fault));
  }
}
