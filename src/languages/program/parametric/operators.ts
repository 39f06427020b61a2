import { type ArithmeticOperator, calculate } from "../../../model/arithmetic";
import type { Term } from "../../../model/protocol";
import * as t from "../../../model/terms";
import { placeOf, type Syntax } from "../syntax";
import type { Frame } from "./frame";
import { is, isTerm, NULL, outside, termOf, UNDEFINED, type Value } from "./values";

const ARITHMETIC: Readonly<Record<string, ArithmeticOperator>> = { "+": "add", "-": "sub", "*": "mul", "%": "mod" };

export function toInteger(frame: Frame, value: Value, syntax: Syntax): Term {
  const term = termOf(value, syntax);
  if (typeof t.valueOf(term) === "string") outside(syntax);
  return frame.isBoolean(term) ? t.ite(term, t.constant(1), t.constant(0)) : term;
}

export function arithmetic(op: ArithmeticOperator, a: Term, b: Term, syntax: Syntax): Term {
  const [x, y] = [t.valueOf(a), t.valueOf(b)];
  if (typeof x === "number" && typeof y === "number") {
    const result = calculate(op, x, y);
    return typeof result === "number" ? t.constant(result) : outside(syntax);
  }
  let term: Term = { op, args: [a, b] };
  if (typeof y === "number" && (op === "add" || op === "sub")) term = t.plus(a, op === "add" ? y : -y);
  else if (typeof x === "number" && op === "add") term = t.plus(b, x);
  return term.op === op || term.op === "add" ? ({ ...term, place: placeOf(syntax) } as Term) : term;
}

export const isNullish = (value: Value): Term =>
  isTerm(value) ? t.or(t.eq(value, NULL), t.eq(value, UNDEFINED)) : t.FALSE;

export function binary(frame: Frame, operator: string, left: Value, right: Value, syntax: Syntax): Term {
  if (operator === "!==" || operator === "!=")
    return t.not(binary(frame, `=${operator.slice(1)}`, left, right, syntax));
  if (is(left, "handle") && is(right, "handle") && /^===?$/.test(operator)) {
    return left.group === right.group ? t.and(...left.id.map((id, at) => t.eq(id, right.id[at]))) : t.FALSE;
  }
  const [a, b] = [termOf(left, syntax), termOf(right, syntax)];
  const isMixed = frame.isBoolean(a) !== frame.isBoolean(b);
  if (isMixed && /^===?$/.test(operator)) outside(syntax, "a boolean is compared with what is not one");
  if (operator === "===") return t.eq(a, b);
  // Every other case in which == converts is refused by the compiler.
  if (operator === "==") return t.or(t.eq(a, b), t.and(isNullish(a), isNullish(b)));
  const [x, y] = [toInteger(frame, a, syntax), toInteger(frame, b, syntax)];
  if (/^[<>]=?$/.test(operator)) {
    const [low, high] = operator[0] === "<" ? [x, y] : [y, x];
    const term = t.compare(operator.length === 1 ? "lt" : "le", low, high);
    return term.op === "const" ? term : ({ ...term, place: placeOf(syntax) } as Term);
  }
  if (operator === "%" && y.op !== "size") frame.code.check(t.not(t.eq(y, t.constant(0))), frame.at(syntax));
  return arithmetic(ARITHMETIC[operator] ?? outside(syntax), x, y, syntax);
}
