import type { ArithmeticOperator } from "../../model/arithmetic";
import { isResult } from "../../model/graph";
import type { Operator, Value } from "../../model/types";
import { remembered } from "../../support/remembered";
import { refuseSurplus } from "./arity";
import { choiceMistake, kindMistake, mismatch, notAnExpression, show, USE_PROGRAM } from "./operands";
import { currentSession, report } from "./session";
import { BOOLEAN, integers, shapeOfArithmetic, shapeOfValue, union, type Kind, type Shape } from "./shape";
import { Formulation } from "./formulation";

/**
 * The one class behind the public expression types. Its methods take anything, because JavaScript callers and `any`
 * get past those types.
 */
export class Expr extends Formulation {
  get kind(): Kind {
    return this.shape.kind;
  }

  eq(other: unknown): Expr {
    const right = lift(other, this);
    const mistake = choiceMistake(this) ?? choiceMistake(right) ?? mismatch(this, right);
    return mistake ? invalid(mistake) : condition("eq", [this, right]);
  }
  ne(other: unknown): Expr {
    return this.eq(other).not();
  }
  in(...values: unknown[]): Expr {
    const members = values.flat();
    if (members.length === 0) return junction("or", []);
    const set = choice(members);
    const mistake = choiceMistake(this) ?? mismatch(this, set);
    return mistake ? invalid(mistake) : condition("in", [this, set]);
  }

  and(...others: unknown[]): Expr {
    return junction("and", [this, ...others.flat()]);
  }
  or(...others: unknown[]): Expr {
    return junction("or", [this, ...others.flat()]);
  }
  not(): Expr {
    return junction("not", [this]);
  }
  implies(other: unknown): Expr {
    return this.not().or(other);
  }

  lt(other: unknown): Expr {
    return condition("lt", [asInteger(this), asInteger(other, this)]);
  }
  le(other: unknown): Expr {
    return condition("le", [asInteger(this), asInteger(other, this)]);
  }
  gt(other: unknown): Expr {
    return condition("lt", [asInteger(other, this), asInteger(this)]);
  }
  ge(other: unknown): Expr {
    return condition("le", [asInteger(other, this), asInteger(this)]);
  }

  add(other: unknown): Expr {
    return arithmetic("add", this, other);
  }
  sub(other: unknown): Expr {
    return arithmetic("sub", this, other);
  }
  mul(other: unknown): Expr {
    return arithmetic("mul", this, other);
  }
  div(other: unknown): Expr {
    return arithmetic("div", this, other);
  }
  mod(other: unknown): Expr {
    return arithmetic("mod", this, other);
  }
  neg(): Expr {
    return arithmetic("sub", 0, this);
  }
  abs(): Expr {
    return arithmetic("max", this, this.neg());
  }

  /** `<`, `-` and their like ask for a number, which is always a mistake. `+` may be only joining text. */
  [Symbol.toPrimitive](hint: string): string | number {
    const text = this.toString();
    if (hint === "string") return text;
    const advice =
      `A JavaScript operator was applied to ${text}, which has no value while the model is built: ` +
      `write a.add(b), a.lt(b), a.eq(b) and so on for a + b, a < b and a == b. ${USE_PROGRAM}`;
    const session = currentSession();
    if (session) session.advice = advice;
    if (hint === "default") return text;
    report(advice);
    return NaN;
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

// prettier-ignore
refuseSurplus(Expr, [
  "eq", "ne", "not", "implies", "lt", "le", "gt", "ge", "add", "sub", "mul", "div", "mod", "neg", "abs",
]);

export function invalid(mistake: string): Expr {
  const expr = new Expr({ op: "const", value: false }, [], BOOLEAN);
  expr.mistake = report(mistake);
  return expr;
}

export function literal(value: Value): Expr {
  const make = (): Expr => new Expr({ op: "const", value: value === 0 ? 0 : value }, [], shapeOfValue(value));
  return remembered(currentSession()?.literals ?? new Map(), value, make);
}

/** Stands for a value that does not exist. It takes the shape of the values beside it. */
export function fault(reason: string, shape: Shape): Expr {
  return new Expr({ op: "fault", reason }, [], shape);
}

/** An expression or a plain value, as an expression. `partner` is what it is used with, for the error. */
export function lift(value: unknown, partner?: Formulation): Expr {
  if (value instanceof Expr) return value;
  if (typeof value === "boolean" || typeof value === "string" || Number.isSafeInteger(value)) {
    return literal(value as Value);
  }
  const expected = typeof value === "number" ? "a whole number" : "a value or an expression";
  return invalid(beside(partner, notAnExpression(value, expected)));
}

function asKind(kind: Kind, value: unknown, partner: unknown): Expr {
  const mistake = kindMistake(value, kind);
  return mistake ? invalid(value instanceof Formulation ? mistake : beside(partner, mistake)) : (value as Expr);
}

export const asCondition = (value: unknown, partner?: unknown): Expr => asKind("bool", value, partner);
export const asInteger = (value: unknown, partner?: unknown): Expr =>
  Number.isSafeInteger(value) ? literal(value as number) : asKind("int", value, partner);

function beside(partner: unknown, mistake: string): string {
  return partner instanceof Formulation && !partner.mistake ? `with ${show(partner)}, ${mistake}` : mistake;
}

/** Has the builder warn if nothing ever uses it. */
export function tracked(expr: Expr): Expr {
  currentSession()?.track(expr);
  return expr;
}

function condition(op: Operator, operands: readonly Expr[]): Expr {
  return tracked(new Expr(op, operands, BOOLEAN));
}

export function junction(op: "and" | "or" | "not", operands: readonly unknown[]): Expr {
  const conditions = operands.map((operand) => asCondition(operand, operands[0]));
  return condition(op, conditions);
}

export function arithmetic(op: ArithmeticOperator, left: unknown, right: unknown): Expr {
  const a = asInteger(left, right);
  const b = asInteger(right, left);
  return tracked(new Expr(op, [a, b], shapeOfArithmetic(op, a.shape, b.shape)));
}

export function choice(values: readonly unknown[]): Expr {
  if (values.length === 0) return invalid("a choice needs at least one value.");
  const members = values.map((value) => lift(value));
  return alternatives("set", members, members);
}

export function range(min: number, max: number): Expr {
  if (!Number.isSafeInteger(min) || !Number.isSafeInteger(max) || min > max) {
    return invalid(`between() takes two whole numbers, the smaller first, but got ${show(min)} and ${show(max)}.`);
  }
  const expr = new Expr({ op: "range", min: min + 0, max: max + 0 }, [], integers(min, max));
  expr.isChoice = true;
  return expr;
}

/** Takes condition, result, …, and a last result, as the `case` node does. */
export function cases(parts: readonly Expr[]): Expr {
  const results = parts.filter((_, at) => isResult(parts, at));
  return alternatives("case", parts, results);
}

function alternatives(op: "set" | "case", operands: readonly Expr[], results: readonly Expr[]): Expr {
  const odd = results.find((result) => (result.kind === "bool") !== (results[0].kind === "bool"));
  const expr = odd
    ? invalid(mismatch(results[0], odd)!)
    : new Expr(op, operands, union(results.map(({ shape }) => shape)));
  expr.isChoice = op === "set" || results.some((result) => result.isChoice);
  return expr;
}
