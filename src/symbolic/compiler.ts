import { type Edge, FALSE, not, TRUE } from "../bdd/edge";
import type { Manager } from "../bdd/manager";
import { isArithmetic } from "../model/arithmetic";
import { isResult } from "../model/graph";
import type { Domain, ExprId, ExprNode } from "../model/types";
import { memoized } from "../support/remembered";
import { atLeast, countedConditions } from "./counting";
import { type Encoding, Time } from "./encoding";
import { Memo, sharedExpressions } from "./memo";
import type { Slot } from "./slots";
import { boolean, integer, type SymbolicValue, Values } from "./values";
import { constantWord, unsignedWord, type Word } from "./words";

/** A variable or input, before or after the step. */
export interface Reading {
  readonly slot: Slot;
  readonly time: Time;
}

/**
 * Turns expressions into diagrams. A result is exact wherever the slots it reads have values and the expression has
 * no fault (see passes/totals.ts), and arbitrary elsewhere.
 */
export class Compiler {
  private readonly bdd: Manager;
  private readonly values: Values;
  private readonly truths: Memo<Edge>;
  private readonly results: Memo<SymbolicValue>;

  /** `expressions` begin with the model's, and may grow. */
  constructor(
    private readonly encoding: Encoding,
    private readonly expressions: readonly ExprNode[],
  ) {
    const { bdd, model } = encoding;
    this.bdd = bdd;
    this.values = new Values(encoding);
    const isShared = sharedExpressions(model);
    const memo = <T>(edgesOf: (result: T) => readonly Edge[], compile: (id: ExprId) => T): Memo<T> =>
      new Memo(bdd, expressions.length, isShared, edgesOf, compile);
    this.truths = memo((truth) => [truth], this.compileTruth.bind(this));
    this.results = memo(({ word, coded }) => [...word.bits, coded], this.compileValue.bind(this));
  }

  /** Compiles one part of the model, and lets go of the subexpressions that no other part uses. */
  part(compile: () => Edge): Edge {
    const result = this.bdd.scope(compile);
    for (const memo of [this.truths, this.results]) memo.endPart();
    return result;
  }

  /** Lets go of the shared subexpressions too. */
  clear(): void {
    for (const memo of [this.truths, this.results]) memo.clear();
  }

  truth(id: ExprId): Edge {
    return this.truths.get(id);
  }

  private value(id: ExprId): SymbolicValue {
    return this.results.get(id);
  }

  /** The slot has the value, or one of the set of values, of the expression. */
  takes(reading: Reading, id: ExprId): Edge {
    const { bdd, encoding, values } = this;
    const { slot, time } = reading;
    const domain = encoding.domains[slot];
    let known: SymbolicValue | undefined;
    const own = (): SymbolicValue => (known ??= values.ofSlot(slot, time));
    return this.overChoices(id, (choice, node) => {
      if (node.op === "const") return encoding.is(slot, time, node.value);
      if (node.op === "range") return values.inRange(own(), node.min, node.max);
      const other = this.readingOf(choice);
      const isAlike = other && encoding.isOneHot(slot) === encoding.isOneHot(other.slot);
      if (!isAlike || !sameDomain(domain, encoding.domains[other.slot])) return values.equal(own(), this.value(choice));
      const twins = encoding.variablesOf[other.slot];
      const same = (variable: number, bit: number): Edge =>
        bdd.iff(bdd.variable(variable + time), bdd.variable(twins[bit] + other.time));
      return bdd.all(encoding.variablesOf[slot].map(same));
    });
  }

  /**
   * Where one of the expression's possible values passes the test. Carrying the test into the branches of a `case`
   * is much cheaper than building the case's value bit by bit.
   */
  private overChoices(root: ExprId, test: (choice: ExprId, node: ExprNode) => Edge): Edge {
    const { bdd } = this;
    const visit = memoized((id: ExprId): Edge => {
      const node = this.expressions[id];
      if (node.op === "set") return bdd.any(node.args.map(visit));
      if (node.op === "case") return this.branch(node.args, visit);
      return node.op === "fault" ? FALSE : test(id, node);
    });
    return bdd.scope(() => visit(root));
  }

  /** The first of a `case`'s results whose condition holds. */
  private branch(args: readonly ExprId[], resultOf: (id: ExprId) => Edge): Edge {
    const { bdd } = this;
    const results = args.map((arg, at) => (isResult(args, at) ? resultOf(arg) : FALSE));
    const mark = bdd.mark();
    let rest = results[args.length - 1];
    for (let at = args.length - 3; at >= 0; at -= 2) {
      if (results[at + 1] !== rest) rest = bdd.ite(this.truth(args[at]), results[at + 1], rest);
      bdd.release(mark, [rest]);
    }
    return rest;
  }

  private readingOf(id: ExprId): Reading | undefined {
    const node = this.expressions[id];
    if ("variable" in node) return { slot: node.variable, time: node.op === "next" ? Time.Next : Time.Now };
    return node.op === "input"
      ? { slot: this.encoding.model.variables.length + node.input, time: Time.Now }
      : undefined;
  }

  private compileTruth(id: ExprId): Edge {
    const { bdd } = this;
    const node = this.expressions[id];
    const reading = this.readingOf(id);
    if (reading) return this.encoding.is(reading.slot, reading.time, true);
    switch (node.op) {
      case "const":
        return node.value === true ? TRUE : FALSE;
      case "fault":
        return FALSE;
      case "not":
        return not(this.truth(node.args[0]));
      case "and":
        return bdd.all(node.args.map((arg) => this.truth(arg)));
      case "or":
        return bdd.any(node.args.map((arg) => this.truth(arg)));
      case "case":
        return this.branch(node.args, (result) => this.truth(result));
      case "eq":
        return this.equal(node.args[0], node.args[1]);
      case "in":
        return this.member(node.args[0], node.args[1]);
      case "lt":
        return this.less(node.args[0], node.args[1]);
      case "le":
        return not(this.less(node.args[1], node.args[0]));
      default:
        throw new TypeError(`expression ${id} (${node.op}) is not a condition`);
    }
  }

  private equal(a: ExprId, b: ExprId): Edge {
    if (this.expressions[a].op === "const" && this.expressions[b].op !== "const") return this.equal(b, a);
    const k = this.integerOf(b);
    const counted = k === undefined ? undefined : this.counted(a);
    if (counted) return this.bdd.without(atLeast(this.bdd, counted, k!), atLeast(this.bdd, counted, k! + 1));
    // The simpler side is the one to look for among the other's choices.
    return this.readingOf(a) || this.expressions[b].op === "case" ? this.member(a, b) : this.member(b, a);
  }

  private member(element: ExprId, set: ExprId): Edge {
    const { encoding, values } = this;
    const reading = this.readingOf(element);
    if (reading) return this.takes(reading, set);
    const wanted = this.expressions[element];
    return this.overChoices(set, (choice, node) => {
      if (node.op === "range") return values.inRange(this.value(element), node.min, node.max);
      const other = this.readingOf(choice);
      if (other && wanted.op === "const") return encoding.is(other.slot, other.time, wanted.value);
      if (node.op === "const" && wanted.op === "const") return node.value === wanted.value ? TRUE : FALSE;
      return values.equal(this.value(element), this.value(choice));
    });
  }

  private less(a: ExprId, b: ExprId): Edge {
    const [left, right] = [this.integerOf(a), this.integerOf(b)];
    const counted = right !== undefined ? this.counted(a) : left !== undefined ? this.counted(b) : undefined;
    if (!counted) return this.values.arithmetic.less(this.value(a).word, this.value(b).word);
    return right !== undefined ? not(atLeast(this.bdd, counted, right)) : atLeast(this.bdd, counted, left! + 1);
  }

  private integerOf(id: ExprId): number | undefined {
    const node = this.expressions[id];
    return node.op === "const" && typeof node.value === "number" ? node.value : undefined;
  }

  private counted(id: ExprId): Edge[] | undefined {
    return countedConditions(this.expressions, id)?.map((condition) => this.truth(condition));
  }

  private compileValue(id: ExprId): SymbolicValue {
    const { values } = this;
    const node = this.expressions[id];
    const reading = this.readingOf(id);
    if (reading) return values.ofSlot(reading.slot, reading.time);
    if (node.op === "const") return values.constant(node.value);
    if (node.op === "fault") return values.constant(0);
    if (node.op === "count") return integer(this.total(node.args));
    if (node.op === "case") return this.chosenValue(node.args);
    if (!("args" in node) || !isArithmetic(node.op)) return boolean(this.truth(id));
    return integer(values.arithmetic[node.op](this.value(node.args[0]).word, this.value(node.args[1]).word));
  }

  private chosenValue(args: readonly ExprId[]): SymbolicValue {
    // A branch that faults has no value, so it may share another's and keep the bounds tight.
    const hasValue = (at: number): boolean => this.expressions[args[at]].op !== "fault";
    const mark = this.bdd.mark();
    let rest = hasValue(args.length - 1) ? this.value(args[args.length - 1]) : undefined;
    for (let at = args.length - 3; at >= 0; at -= 2) {
      if (!hasValue(at + 1)) continue;
      const result = this.value(args[at + 1]);
      rest = rest ? this.values.choose(this.truth(args[at]), result, rest) : result;
      this.bdd.release(mark, [...rest.word.bits, rest.coded]);
    }
    return rest ?? this.values.constant(0);
  }

  private total(conditions: readonly ExprId[]): Word {
    if (conditions.length === 0) return constantWord(0);
    if (conditions.length === 1) return unsignedWord([this.truth(conditions[0])], 1);
    const half = conditions.length >> 1;
    return this.values.arithmetic.add(this.total(conditions.slice(0, half)), this.total(conditions.slice(half)));
  }
}

function sameDomain(a: Domain, b: Domain): boolean {
  if (a.kind === "int") return b.kind === "int" && a.min === b.min && a.max === b.max;
  if (a.kind === "bool" || b.kind !== "enum") return a.kind === b.kind;
  return a.values.length === b.values.length && a.values.every((value, at) => value === b.values[at]);
}
