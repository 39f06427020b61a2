import { checkArity } from "./arity";
import { arithmetic, asCondition, asInteger, cases, choice, Expr, invalid, junction, lift } from "./expr";
import { range, tracked } from "./expr";
import type { BoolExpr, Choice, EnumExpr, Int, IntExpr, Many } from "./expression-types";
import { integers } from "./shape";

/** Gives an expression the public type that its function promises. */
const typed = <T>(expr: Expr): T => expr as T;

/** Holds when every condition does, so also when there is none. */
export function all(...conditions: Many<BoolExpr>): BoolExpr {
  return typed(junction("and", conditions.flat()));
}

/** Holds when at least one condition does. */
export function any(...conditions: Many<BoolExpr>): BoolExpr {
  return typed(junction("or", conditions.flat()));
}

/** How many of the conditions hold. */
export function count(...conditions: Many<BoolExpr>): IntExpr {
  return typed(tally(conditions.flat()));
}

/** Holds when no two of the conditions do: mutual exclusion. Its cost is linear in their number. */
export function atMostOne(...conditions: Many<BoolExpr>): BoolExpr {
  return typed(tally(conditions.flat()).le(1));
}

function tally(operands: readonly unknown[]): Expr {
  const conditions = operands.map((operand) => asCondition(operand));
  return tracked(new Expr("count", conditions, integers(0, operands.length)));
}

/** The sum of the integers; 0 if there is none. */
export function sum(...values: Many<Int>): IntExpr {
  const terms = values.flat();
  return fold("add", terms.length > 0 ? terms : [0]);
}

/** The least of one or more integers. */
export function min(...values: Many<Int>): IntExpr {
  return fold("min", values.flat());
}

/** The greatest of one or more integers. */
export function max(...values: Many<Int>): IntExpr {
  return fold("max", values.flat());
}

function fold(op: "add" | "min" | "max", values: readonly unknown[]): IntExpr {
  if (values.length === 0) return typed(invalid(`${op}() needs at least one value.`));
  return typed(values.slice(1).reduce<Expr>((result, value) => arithmetic(op, result, value), asInteger(values[0])));
}

/** `then` in the states where the condition holds, and `otherwise` in the rest. Write this for `?:`. */
export function ifThenElse(condition: BoolExpr, then: Int, otherwise: Int): IntExpr;
/** `then` in the states where the condition holds, and `otherwise` in the rest. Write this for `?:`. */
export function ifThenElse(condition: BoolExpr, then: BoolExpr | boolean, otherwise: BoolExpr | boolean): BoolExpr;
/** `then` in the states where the condition holds, and `otherwise` in the rest. Write this for `?:`. */
export function ifThenElse<A extends string | number, B extends string | number>(
  condition: BoolExpr,
  then: A | EnumExpr<A>,
  otherwise: B | EnumExpr<B>,
): EnumExpr<A | B>;
/** A choice that depends on the state. */
export function ifThenElse(
  condition: BoolExpr,
  then: Int | Choice<number>,
  otherwise: Int | Choice<number>,
): Choice<number>;
/** A choice that depends on the state. */
export function ifThenElse(
  condition: BoolExpr,
  then: BoolExpr | boolean | Choice<boolean>,
  otherwise: BoolExpr | boolean | Choice<boolean>,
): Choice<boolean>;
/** A choice that depends on the state. */
export function ifThenElse<A extends string | number, B extends string | number>(
  condition: BoolExpr,
  then: A | EnumExpr<A> | Choice<A>,
  otherwise: B | EnumExpr<B> | Choice<B>,
): Choice<A | B>;
export function ifThenElse(...args: unknown[]): unknown {
  checkArity("ifThenElse", 3, args);
  const [condition, then, otherwise] = args;
  return tracked(cases([asCondition(condition), lift(then), lift(otherwise)]));
}

/** Any one of the values, to assign or to start from: `x.set(oneOf(0, y, 5))`. */
export function oneOf<V extends string | number>(...values: Many<V | EnumExpr<V> | Choice<V>>): Choice<V>;
/** Any one of the values, to assign or to start from: `x.set(oneOf(0, y, 5))`. */
export function oneOf(...values: Many<Int | Choice<number>>): Choice<number>;
/** Any one of the values, to assign or to start from: `x.set(oneOf(true, y))`. */
export function oneOf(...values: Many<BoolExpr | boolean>): Choice<boolean>;
export function oneOf(...values: Many<unknown>): unknown {
  return choice(values.flat());
}

/** Any integer from `least` to `greatest`, both included, to assign, to start from, or to test with `in`. */
export function between(...bounds: [least: number, greatest: number]): Choice<number> {
  checkArity("between", 2, bounds);
  return typed(range(bounds[0], bounds[1]));
}

/** A JavaScript boolean as a condition, for one that is settled while the model is built: `constant(p.id === 1)`. */
export function constant(value: boolean): BoolExpr;
/** A number as an expression, so that it can stand on the left: `constant(10).sub(x)`. */
export function constant(value: number): IntExpr;
/** A symbol of an enumeration as an expression. */
export function constant<V extends string>(value: V): EnumExpr<V>;
export function constant(...args: unknown[]): unknown {
  checkArity("constant", 1, args);
  return lift(args[0]);
}
