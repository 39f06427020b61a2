// What a program may use of JavaScript's globals.
import { checkSize } from "../../../model/size";
import { type Aggregate, describe, isAggregate, isList } from "../../../cfg/heap";
import { builtin, type Builtin } from "./callables";
import { outside, placeOf, refuse, type Syntax } from "../syntax";
import { apply, constant, is, isOneOf, isSettled, isThing, kindsOf, thingOf, truthy } from "../../../cfg/terms";
import { UNDEFINED, type Known, type Term } from "../../../cfg/terms";
import { takes } from "./array-call";
import { pin } from "./cells";
import { spread, wideOf } from "./elements";
import type { Frame } from "./frame";
import { makeArray } from "./aggregates";
import { readMember } from "./members";
import { binary, natively, negate, toInteger } from "./operators";
import { keysOf } from "./imported";
import { keepWide, makeHoles, makeWide, mapWide } from "./wide";

type Call = NonNullable<Builtin["call"]>;
type Native = (...args: never[]) => unknown;

/** Runs a pure function of JavaScript's, if its arguments are known. */
export function callNative(fn: Native, receiver: unknown, args: readonly Term[], syntax: Syntax): Term | undefined {
  const values = args.flatMap((arg) => (arg.op === "const" && !isThing(arg.value) ? [arg.value] : []));
  if (values.length < args.length) return undefined;
  const result: unknown = natively(() => Reflect.apply(fn, receiver, values), syntax);
  return isThing(result) ? undefined : constant(result as Known);
}

function native(name: string, fn: Native, otherwise?: Call, member?: Builtin["member"]): Term {
  const call: Call = (frame, args, syntax) =>
    callNative(fn, undefined, args, syntax) ??
    otherwise?.(frame, args, syntax) ??
    refuse(syntax, `${name}() can be used only on values that are known at compile time.`);
  return builtin(name, call, member);
}

const ofInteger =
  (make: (integer: Term) => Term): Call =>
  (frame, [value = UNDEFINED], syntax) =>
    make(toInteger(frame, value, syntax));

const extreme =
  (op: "min" | "max", neutral: number): Call =>
  (frame, args, syntax) =>
    args
      .filter((arg) => !is(arg, neutral))
      .map((arg) => toInteger(frame, arg, syntax))
      .reduce((a, b) => apply(op, a, b));

const itself = ofInteger((integer) => integer);

const MATH: Readonly<Record<string, Call>> = {
  min: extreme("min", Infinity),
  max: extreme("max", -Infinity),
  abs: ofInteger((integer) => apply("max", integer, negate(integer))),
  sign: ofInteger((integer) => apply("max", constant(-1), apply("min", integer, constant(1)))),
  pow: (frame, [base = UNDEFINED, exponent = UNDEFINED], syntax) => binary(frame, "**", base, exponent, syntax),
  floor: itself,
  ceil: itself,
  trunc: itself,
  round: itself,
  random: (_, __, syntax) =>
    refuse(syntax, "a program cannot use Math.random(). Write choose(a, b, …) for any one of some values."),
};

function ofMath(key: string): Term | undefined {
  if (!Object.hasOwn(Math, key)) return undefined;
  const member = Reflect.get(Math, key);
  if (typeof member === "number") return constant(member);
  return key === "random" ? builtin("Math.random", MATH.random) : native(`Math.${key}`, member, MATH[key]);
}

function ofNumber(key: string): Term | undefined {
  const member: unknown = Object.hasOwn(Number, key) && Reflect.get(Number, key);
  if (typeof member === "function") return native(`Number.${key}`, member as Native);
  return typeof member === "number" ? constant(member) : undefined;
}

const isSize = (term: Term): boolean => term.op === "cell" && term.cell.open === "size";

function sizeFrom(term: Term, syntax: Syntax): number {
  if (term.op !== "const" && isSettled(term)) outside(syntax, "an array's length must be n itself, or a number");
  if (term.op !== "const" || !Number.isInteger(term.value) || (term.value as number) < 0) {
    refuse(syntax, `an array's length must be a whole number that is known at compile time, but is ${describe(term)}.`);
  }
  if ((term.value as number) > 1000) checkSize("variables", term.value as number, placeOf(syntax));
  return term.value as number;
}

const newArray: Call = (frame, args, syntax) => {
  if (args.length !== 1 || !kindsOf(args[0]).some((kind) => typeof kind === "symbol"))
    return makeArray(frame, args, syntax);
  if (isSize(args[0])) return makeHoles(frame, syntax);
  const array = makeArray(frame, Array(sizeFrom(args[0], syntax)).fill(UNDEFINED), syntax);
  (thingOf(array) as Aggregate).isSparse = true;
  return array;
};

const arrayFrom: Call = (frame, [given = UNDEFINED, mapper = UNDEFINED, receiver], syntax) => {
  const source = pin(frame, given, syntax);
  const isCopy = is(mapper, undefined);
  const mapped = (inner: Frame, value: Term, position: () => Term): Term =>
    isCopy ? value : inner.call(mapper, [value, takes(mapper, 2) ? position() : UNDEFINED], syntax, receiver);
  if (wideOf(source)) return isCopy ? keepWide(frame, source, syntax) : mapWide(frame, source, syntax, mapped);
  const member = (key: string | number): Term => readMember(frame, source, constant(key), syntax);
  const record = thingOf(source);
  const length = record?.kind === "record" ? member("length") : undefined;
  if (length && isSize(length)) {
    if (keysOf(record as Aggregate).length > 1) outside(syntax);
    return makeWide(frame, syntax, (inner, id) => ({ value: mapped(inner, UNDEFINED, () => id) }));
  }
  const reads = length
    ? Array.from({ length: sizeFrom(length, syntax) }, (_, index) => () => member(index))
    : spread(frame, source, syntax);
  const foresee = frame.reading.forecast(reads.length, syntax);
  const values = reads.map((read, index) => {
    foresee(index);
    const value = mapped(frame.round(syntax, index), read(), () => constant(index));
    return pin(frame, value, syntax);
  });
  return makeArray(frame, values, syntax);
};

const isArray: Call = (_, [value = UNDEFINED]) => isOneOf(value, kindsOf(value).filter(isList));

function listing(make: (frame: Frame, record: Term, key: Term, syntax: Syntax) => Term): Call {
  return (frame, [record], syntax) => {
    const thing = thingOf(record);
    if (!isAggregate(thing) || thing.kind === "wide" || thing.isSparse)
      refuse(syntax, "this needs a record that is known at compile time.");
    const items = keysOf(thing).map((key) => make(frame, record, constant(key), syntax));
    return makeArray(frame, items, syntax);
  };
}

const namespace = (name: string, calls: Record<string, Call>, call?: Call): Term =>
  builtin(name, call, (key) => (Object.hasOwn(calls, key) ? builtin(`${name}.${key}`, calls[key]) : undefined));

export const ARRAY = namespace("Array", { from: arrayFrom, of: makeArray, isArray }, newArray);

const GLOBALS = new Map<string, Term>([
  ["undefined", UNDEFINED],
  ["Infinity", constant(Infinity)],
  ["NaN", constant(NaN)],
  ["Math", builtin("Math", undefined, ofMath)],
  ["Array", ARRAY],
  ["Number", native("Number", Number, itself, ofNumber)],
  ["String", native("String", String)],
  ["Boolean", builtin("Boolean", (_, [value = UNDEFINED]) => truthy(value))],
  [
    "Object",
    namespace("Object", {
      keys: listing((_, __, key) => key),
      values: listing((frame, record, key, syntax) => pin(frame, readMember(frame, record, key, syntax), syntax)),
    }),
  ],
]);

export const globalNamed = (name: string): Term | undefined => GLOBALS.get(name);
