import type { ArithmeticOperator } from "../../model/arithmetic";
import { calculate as calculateInterval, calculateRoughly, interval } from "../../model/interval";
import type { ExprId } from "../../model/types";
import { choose, elementwise, membership, union } from "./choices";
import { onlyValue, term, type Entity, type TypedExpr } from "./entities";
import type { Operation, OperatorName } from "./syntax";
import type { Typing } from "./typing";

const ARITHMETIC = { "+": "add", "-": "sub", "*": "mul", "/": "div", mod: "mod", min: "min", max: "max" } as const;
const ARITIES: Partial<Record<OperatorName, number>> = { toint: 1, bool: 1, abs: 1, min: 2, max: 2 };

/** The meaning of every operator that needs only its operands' values. */
export function operate(typing: Typing, expr: Operation, operands: readonly Entity[]): Entity {
  const { graph, source } = typing;
  const { op, args, at } = expr;
  const user = `"${expr.value}"`;
  const boolean = (k: number): ExprId => typing.boolean(operands[k], args[k].at, user);
  const booleans = (): ExprId[] => operands.map((_, k) => boolean(k));
  const integer = (k: number): TypedExpr => typing.integer(operands[k], args[k].at, user);
  const integers = (): ExprId[] => operands.map((_, k) => integer(k).id);
  const offer = (k: number): TypedExpr => typing.valueOrSet(operands[k], at, user);
  const arity = ARITIES[op] ?? args.length;
  if (args.length !== arity) throw source.error(at, `${op} takes ${arity === 1 ? "one argument" : "two arguments"}`);

  if (op === "!") return truth(graph.not(boolean(0)));
  if (op === "&" || op === "|") return truth(graph.apply(op === "&" ? "and" : "or", booleans()));
  if (op === "->") return truth(graph.or([graph.not(boolean(0)), boolean(1)]));
  if (op === "<->" || op === "xnor") return truth(graph.apply("eq", booleans()));
  if (op === "xor") return truth(graph.not(graph.apply("eq", booleans())));
  if (op === "=") return equal(typing, operands, at, user);
  if (op === "!=") return truth(graph.not(equal(typing, operands, at, user).id));
  if (op === "<" || op === "<=") return truth(graph.apply(op === "<" ? "lt" : "le", integers()));
  if (op === ">" || op === ">=") return truth(graph.apply(op === ">" ? "lt" : "le", integers().reverse()));
  if (op === "in") return truth(membership(typing, offer(0), offer(1), at));

  if (op === "?") return choose(typing, [boolean(0)], operands.slice(1), at);
  if (op === "case") return cases(typing, expr, operands);
  if (op === "set" || op === "union") return union(typing, operands, at);
  if (op === "..") return range(typing, integer(0), integer(1), at);
  if (op === "array") return { kind: "array", first: 0, elements: operands };

  if (op === "toint" || op === "bool") {
    const isBoolean = typing.single(operands[0], at, user).type === "boolean";
    if (op === "bool")
      return truth(isBoolean ? boolean(0) : graph.not(graph.apply("eq", [integer(0).id, graph.constant(0)])));
    return isBoolean ? choose(typing, [boolean(0)], [typing.constant(1), typing.constant(0)], at) : integer(0);
  }
  if (op === "count") return term(graph.apply("count", booleans()), "integer", 0, args.length);
  if (op === "negate") return calculate(typing, "sub", typing.constant(0), integer(0), at);
  if (op !== "abs") return calculate(typing, ARITHMETIC[op as keyof typeof ARITHMETIC], integer(0), integer(1), at);
  const value = integer(0);
  const negated = calculate(typing, "sub", typing.constant(0), value, at);
  return term(graph.apply("max", [value.id, negated.id]), "integer", 0, Math.max(-value.min, value.max));
}

const truth = (id: ExprId): TypedExpr => term(id, "boolean");

/** An integer operation, with bounds on its result. */
function calculate(typing: Typing, op: ArithmeticOperator, a: TypedExpr, b: TypedExpr, at: number): TypedExpr {
  const { graph, source } = typing;
  const bounds = op === "div" && (b.min > 0 || b.max < 0) ? calculateInterval : calculateRoughly;
  const { low, high } = bounds(op, interval(a.min, a.max), interval(b.min, b.max));
  if (!Number.isSafeInteger(low) || !Number.isSafeInteger(high))
    throw source.error(at, "this could exceed 2^53 - 1, the limit on integers");
  if (low < -(2 ** 31) || high >= 2 ** 31) typing.beyond32Bits ??= at;
  const id = graph.apply(op, [a.id, b.id], op === "div" || op === "mod" ? source.place(at) : undefined);
  const value = graph.constantOf(id);
  return value === undefined ? term(id, "integer", low, high) : typing.constant(value);
}

function equal(typing: Typing, operands: readonly Entity[], at: number, user: string): TypedExpr {
  const [left, right] = operands;
  if (left.kind === "array") {
    const { elements } = elementwise(typing, operands, at, (pair) => equal(typing, pair, at, user));
    return truth(typing.graph.and(elements.map((same) => (same as TypedExpr).id)));
  }
  const sides = typing.comparable(typing.single(left, at, user), typing.single(right, at, user), at, user);
  return truth(typing.graph.apply("eq", sides));
}

function cases(typing: Typing, { args, at }: Operation, operands: readonly Entity[]): Entity {
  const { graph, source } = typing;
  const results = operands.filter((_, k) => k % 2 === 1);
  const conditions = results.map((_, k) => typing.boolean(operands[2 * k], args[2 * k].at, "a condition of case"));
  if (graph.constantOf(conditions.at(-1)!) === true) return choose(typing, conditions.slice(0, -1), results, at);
  const reason = "the conditions of this case are not exhaustive";
  return choose(typing, conditions, results, at, graph.add({ op: "fault", reason, place: source.place(at) }));
}

function range(typing: Typing, low: TypedExpr, high: TypedExpr, at: number): TypedExpr {
  const { graph, source } = typing;
  const [min, max] = [low, high].map(onlyValue);
  if (min === undefined || max === undefined) throw source.error(at, "the bounds of a range must be constants");
  if (min > max) throw source.error(at, `the range ${min}..${max} is empty`);
  if (!Number.isSafeInteger(max - min + 1)) throw source.error(at, "this range has more than 2^53 - 1 values");
  return min === max ? typing.constant(min) : term(graph.add({ op: "range", min, max }), "integer", min, max, true);
}
