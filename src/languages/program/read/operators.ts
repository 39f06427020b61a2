// JavaScript's operators on values.
import { describe, type Thing } from "../../../cfg/heap";
import { refuse, type Syntax, textOf } from "../syntax";
import { and, apply, constant, equal, FRACTION, INTEGER, isOneOf, isThing, kindsOf, not } from "../../../cfg/terms";
import { nullish, or, select, TRUE, truthy, ZERO, type Arithmetic, type Arm, type Kind } from "../../../cfg/terms";
import type { Term } from "../../../cfg/terms";
import type { Frame } from "./frame";

const ONE = constant(1);
const MINUS_ONE = constant(-1);

/** What each operator does to two values that are known, and are no objects. */
// prettier-ignore
const NATIVE: Record<string, (a: number, b: number) => number | boolean> = {
  "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b, "%": (a, b) => a % b,
  "**": (a, b) => a ** b, "&": (a, b) => a & b, "|": (a, b) => a | b, "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b, ">>": (a, b) => a >> b, ">>>": (a, b) => a >>> b,
  "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b,
  // eslint-disable-next-line eqeqeq
  "==": (a, b) => a == b,
};

const NAMES: Record<string, Arithmetic> = { "+": "add", "-": "sub", "*": "mul", "%": "mod", "**": "pow" };

const isPrimitive = (term: Term): boolean => term.op === "const" && !isThing(term.value);
const isNumeric = (kind: Kind): boolean => typeof kind === "symbol" || typeof kind === "boolean" || kind === null;
const isFraction = (term: Term): boolean => term.op === "const" && kindsOf(term)[0] === FRACTION;

const LONGEST_STRING = 1_000_000;

/** Works out a value at compile time, and refuses a huge string and whatever JavaScript throws. */
export function natively<T>(work: () => T, syntax: Syntax): T {
  let value: T;
  try {
    value = work();
  } catch (error) {
    refuse(syntax, `${textOf(syntax)} cannot be worked out: ${(error as Error).message}.`);
  }
  if (typeof value !== "string" || value.length <= LONGEST_STRING) return value;
  refuse(
    syntax,
    `this makes a string of over ${LONGEST_STRING.toLocaleString("en-US")} characters, which is too large.`,
  );
}

/** The term as an integer, as JavaScript converts it. What would be NaN, or would join strings, is an error. */
export function toInteger(frame: Frame, term: Term, syntax: Syntax): Term {
  if (isFraction(term)) {
    refuse(syntax, `${describe(term)} is no integer, so it cannot be combined with what depends on the state.`);
  }
  const kinds = kindsOf(term);
  if (kinds.every((kind) => kind === INTEGER)) return term;
  const wrong = kinds.filter((kind) => !isNumeric(kind)) as (string | undefined)[];
  const isRight = kinds.some(isNumeric) ? not(isOneOf(term, wrong)) : constant(false);
  const mustPass = wrong.some((kind) => kind !== undefined);
  const what = mustPass ? "what is no number (strings that depend on the state take only === and !==)" : "undefined";
  frame.code.check(frame, isRight, `${textOf(syntax)} calculates with ${what}`, syntax, { mustPass, isInexact: true });
  if (term.op === "const") return constant(Number(term.value));
  const arms: Arm[] = [[isOneOf(term, [true]), ONE]];
  if (!kinds.includes(INTEGER)) return select([...arms, [TRUE, ZERO]]);
  return select([...arms, [isOneOf(term, [false, null]), ZERO], [TRUE, apply("integer", term)]]);
}

/** Whether one value stands for many that nothing tells apart, and the other side may be among them. */
function isManifold(value: Term, other: Term): boolean {
  const standsForMany = (thing: Thing): boolean =>
    thing.kind === "closure" ? !!thing.isManifold : /selection|iterator/.test(thing.kind);
  return kindsOf(value).some((kind) => isThing(kind) && standsForMany(kind) && kindsOf(other).includes(kind));
}

export function binary(frame: Frame, operator: string, left: Term, right: Term, syntax: Syntax): Term {
  if (operator === "===" || operator === "==") {
    frame.reading.slips.compare(left, right, syntax);
    frame.reading.slips.compare(right, left, syntax);
  }
  if (operator === "===" && isManifold(left, right)) {
    refuse(syntax, "a program cannot compare what filter() or keys() gives, or functions that a loop makes.");
  }
  if (operator === "===") return isFraction(left) || isFraction(right) ? same(left, right) : equal(left, right);
  if (operator === "!==" || operator === "!=") return not(binary(frame, `=${operator.slice(1)}`, left, right, syntax));
  if (!(operator in NATIVE)) refuse(syntax, `a program cannot use the operator ${operator}.`);
  if (isPrimitive(left) && isPrimitive(right)) {
    const [a, b] = [left, right].map((term) => (term.op === "const" ? term.value : 0) as number);
    if (operator === "/" || operator === "%") checkDivisor(frame, constant(Number(b)), syntax);
    return constant(natively(() => NATIVE[operator](a, b), syntax));
  }
  if (operator === "==") return looselyEqual(frame, left, right, syntax);
  if (operator === "/") {
    refuse(
      syntax,
      "/ gives a fraction, but a program's variables are integers. Write Math.floor(a / b) or Math.trunc(a / b).",
    );
  }
  if (operator === ">" || operator === ">=") return compare(frame, operator === ">", right, left, syntax);
  if (operator === "<" || operator === "<=") return compare(frame, operator === "<", left, right, syntax);
  const [a, b] = [toInteger(frame, left, syntax), toInteger(frame, right, syntax)];
  if (operator === "%") checkDivisor(frame, b, syntax);
  if (operator === "**") {
    const message = `${textOf(syntax)} has a negative exponent`;
    frame.code.check(frame, apply("le", ZERO, b), message, syntax, { isInexact: true });
  }
  return apply(NAMES[operator] ?? operator, a, b);
}

function same(left: Term, right: Term): Term {
  return constant(left.op === "const" && right.op === "const" && left.value === right.value);
}

/** A fraction on one side, as in `votes > n / 2`, is rounded so as to give the same answer. */
function compare(frame: Frame, isStrict: boolean, small: Term, large: Term, syntax: Syntax): Term {
  const fraction = [small, large].find(isFraction);
  if (fraction?.op !== "const") {
    return apply(isStrict ? "lt" : "le", toInteger(frame, small, syntax), toInteger(frame, large, syntax));
  }
  const other = toInteger(frame, fraction === small ? large : small, syntax);
  const bound = fraction.value as number;
  if (!(Math.abs(bound) < Number.MAX_SAFE_INTEGER)) return constant(fraction === small ? bound < 0 : bound > 0);
  if (fraction === small) return apply("le", constant(Math.ceil(bound)), other);
  return apply("le", other, constant(Math.floor(bound)));
}

function checkDivisor(frame: Frame, divisor: Term, syntax: Syntax): void {
  frame.code.check(frame, not(equal(divisor, ZERO)), `${textOf(syntax)} divides by zero`, syntax);
}

export type Rounding = "floor" | "trunc" | "ceil";

/** `Math[rounding](left / right)` */
export function quotient(frame: Frame, rounding: Rounding, left: Term, right: Term, syntax: Syntax): Term {
  if (isPrimitive(left) && isPrimitive(right)) {
    const exact = binary(frame, "/", left, right, syntax);
    return constant(Math[rounding]((exact.op === "const" && exact.value) as number));
  }
  const [a, b] = [toInteger(frame, left, syntax), toInteger(frame, right, syntax)];
  checkDivisor(frame, b, syntax);
  return rounding === "ceil" ? negate(apply("floor", negate(a), b)) : apply(rounding, a, b);
}

export const negate = (term: Term): Term => apply("sub", ZERO, term);

function looselyEqual(frame: Frame, left: Term, right: Term, syntax: Syntax): Term {
  const sorts = [left, right].flatMap((term, side) =>
    kindsOf(term)
      .filter((kind) => kind !== null && kind !== undefined)
      .map((kind) => ({ side, sort: isNumeric(kind) ? "number" : typeof kind })),
  );
  if (sorts.some((a) => sorts.some((b) => a.side !== b.side && a.sort !== b.sort))) {
    refuse(syntax, "== would convert a string or an object here. Write === or !==.");
  }
  const asNumber = (term: Term, truth: boolean): Arm => [isOneOf(term, [truth]), truth ? ONE : ZERO];
  const plain = (term: Term): Term => select([asNumber(term, true), asNumber(term, false), [TRUE, term]]);
  return or([and([nullish(left), nullish(right)]), binary(frame, "===", plain(left), plain(right), syntax)]);
}

export function unary(frame: Frame, operator: string, operand: Term, syntax: Syntax): Term {
  if (operator === "!") return not(truthy(operand));
  if (operator === "void") return constant(undefined);
  if (operator === "typeof") return typeOf(operand);
  if (operator === "~") return binary(frame, "^", operand, MINUS_ONE, syntax);
  if (isPrimitive(operand)) return binary(frame, "*", operand, operator === "-" ? MINUS_ONE : ONE, syntax);
  const number = toInteger(frame, operand, syntax);
  return operator === "-" ? negate(number) : number;
}

function typeOf(term: Term): Term {
  const nameOf = (kind: Kind): string => {
    if (isThing(kind)) return kind.kind === "closure" || (kind.kind === "builtin" && kind.call) ? "function" : "object";
    return typeof kind === "symbol" ? "number" : typeof kind;
  };
  const kinds = kindsOf(term);
  const arms = kinds.flatMap((kind): Arm[] =>
    typeof kind === "symbol" ? [] : [[equal(term, constant(kind)), constant(nameOf(kind))]],
  );
  return select(arms.length < kinds.length ? [...arms, [TRUE, constant("number")]] : arms);
}
