import type { ExprId } from "../../model/types";
import { calculate, magnitude } from "./arithmetic";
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
  const arity = ARITIES[op] ?? args.length;
  if (args.length !== arity) throw source.error(at, `${op} takes ${arity === 1 ? "one argument" : "two arguments"}`);

  switch (op) {
    case "!":
      return truth(graph.not(boolean(0)));
    case "&":
      return truth(graph.and(booleans()));
    case "|":
      return truth(graph.or(booleans()));
    case "->":
      return truth(graph.or([graph.not(boolean(0)), boolean(1)]));
    case "<->":
    case "xnor":
      return truth(graph.apply("eq", booleans()));
    case "xor":
      return truth(graph.not(graph.apply("eq", booleans())));
    case "=":
      return equal(typing, operands, at, user);
    case "!=":
      return truth(graph.not(equal(typing, operands, at, user).id));
    case "<":
    case "<=":
      return truth(graph.apply(op === "<" ? "lt" : "le", [integer(0).id, integer(1).id]));
    case ">":
    case ">=":
      return truth(graph.apply(op === ">" ? "lt" : "le", [integer(0).id, integer(1).id].reverse()));
    case "negate":
      return calculate(typing, "sub", typing.constant(0), integer(0), at);
    case "abs": {
      const value = integer(0);
      const negated = calculate(typing, "sub", typing.constant(0), value, at);
      return term(graph.apply("max", [value.id, negated.id]), "integer", 0, magnitude(value));
    }
    case "count":
      return term(graph.apply("count", booleans()), "integer", 0, args.length);
    case "toint":
      if (typing.single(operands[0], at, user).type !== "boolean") return integer(0);
      return choose(typing, [boolean(0)], [typing.constant(1), typing.constant(0)], undefined, at);
    case "bool":
      if (typing.single(operands[0], at, user).type === "boolean") return truth(boolean(0));
      return truth(graph.not(graph.apply("eq", [integer(0).id, graph.constant(0)])));
    case "?":
      return choose(typing, [boolean(0)], operands.slice(1), undefined, at);
    case "case":
      return cases(typing, expr, operands);
    case "set":
    case "union":
      return union(typing, operands, at);
    case "..":
      return range(typing, integer(0), integer(1), at);
    case "in":
      return truth(
        membership(typing, typing.valueOrSet(operands[0], at, user), typing.valueOrSet(operands[1], at, user), at),
      );
    case "array":
      return { kind: "array", first: 0, elements: operands };
    default:
      return calculate(typing, ARITHMETIC[op as keyof typeof ARITHMETIC], integer(0), integer(1), at);
  }
}

const truth = (id: ExprId): TypedExpr => term(id, "boolean");

function equal(typing: Typing, operands: readonly Entity[], at: number, user: string): TypedExpr {
  const [left, right] = operands;
  if (left.kind === "array") {
    const { elements } = elementwise(typing, operands, at, (pair) => equal(typing, pair, at, user));
    return truth(typing.graph.and(elements.map((same) => (same as TypedExpr).id)));
  }
  const [a, b] = typing.comparable(typing.single(left, at, user), typing.single(right, at, user), at, user);
  return truth(typing.graph.apply("eq", [a.id, b.id]));
}

function cases(typing: Typing, { args, at }: Operation, operands: readonly Entity[]): Entity {
  const { graph, source } = typing;
  const conditions: ExprId[] = [];
  const results: Entity[] = [];
  for (let k = 0; k < operands.length; k += 2) {
    conditions.push(typing.boolean(operands[k], args[k].at, "a condition of case"));
    results.push(operands[k + 1]);
  }
  if (graph.constantOf(conditions[conditions.length - 1]) === true) {
    return choose(typing, conditions.slice(0, -1), results, undefined, at);
  }
  const reason = "the conditions of this case are not exhaustive";
  return choose(typing, conditions, results, graph.add({ op: "fault", reason, place: source.place(at) }), at);
}

function range(typing: Typing, low: TypedExpr, high: TypedExpr, at: number): TypedExpr {
  const { graph, source } = typing;
  const [min, max] = [low, high].map(onlyValue);
  if (min === undefined || max === undefined) throw source.error(at, "the bounds of a range must be constants");
  if (min > max) throw source.error(at, `the range ${min}..${max} is empty`);
  if (!Number.isSafeInteger(max - min + 1)) throw source.error(at, "this range has more than 2^53 - 1 values");
  return min === max ? typing.constant(min) : term(graph.add({ op: "range", min, max }), "integer", min, max, true);
}
