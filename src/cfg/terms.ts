// Side-effect-free expressions over cells, with JavaScript's values.
import type { Cell, Thing } from "./heap";

export type Atom = undefined | null | boolean | string | Thing;
export type Known = Atom | number;

export interface Limit {
  readonly min: number;
  readonly max: number;
  /** Whether the program gave it, with `bounded`. */
  readonly stated?: boolean;
  /** With n open, these stand in for `min` and `max`. */
  readonly ends?: readonly [Term, Term];
}

export type Arithmetic = keyof typeof ARITHMETIC;

/**
 * `select` takes condition, value, condition, value, …, and some condition holds. Unless the last is `TRUE`, only one
 * does. `integer` is its operand, where that has been checked to be a number.
 */
export type Operation = Arithmetic | "not" | "and" | "or" | "count" | "eq" | "lt" | "le" | "integer" | "select";

/** `from` is the variable that a string was known to be in. */
export type Constant = { readonly op: "const"; readonly value: Known; readonly from?: Cell };
export type Term = { /** The range that `bounded` attached to it. */ readonly limit?: Limit } & (
  | Constant
  /** A cell that has `ids` is read at an index for each. */
  | { readonly op: "cell"; readonly cell: Cell; readonly index?: readonly Term[] }
  | { readonly op: Operation; readonly args: readonly Term[] }
);

/** A larger term is worked out when it runs, though it is settled. */
const MOST_SETTLED_PARTS = 24;

export const INTEGER = Symbol("integer");
/** Any other number. These exist at compile time only. */
export const FRACTION = Symbol("fraction");
export type Kind = Atom | typeof INTEGER | typeof FRACTION;

export const ARITHMETIC = {
  add: (a: number, b: number) => a + b,
  sub: (a: number, b: number) => a - b,
  mul: (a: number, b: number) => a * b,
  trunc: (a: number, b: number) => Math.trunc(a / b),
  floor: (a: number, b: number) => Math.floor(a / b),
  mod: (a: number, b: number) => a % b,
  pow: (a: number, b: number) => a ** b,
  min: Math.min,
  max: Math.max,
  "&": (a: number, b: number) => a & b,
  "|": (a: number, b: number) => a | b,
  "^": (a: number, b: number) => a ^ b,
  "<<": (a: number, b: number) => a << b,
  ">>": (a: number, b: number) => a >> b,
  ">>>": (a: number, b: number) => a >>> b,
};

export const constant = (value: Known): Constant => ({ op: "const", value });
export const [TRUE, FALSE, UNDEFINED, ZERO] = [true, false, undefined, 0].map(constant);

export const is = (term: Term, value: Known): boolean => term.op === "const" && term.value === value;
export const isThing = (value: unknown): value is Thing => typeof value === "object" && value !== null;

/** The array, record or function that a term is known to be. */
export function thingOf(term: Term | undefined): Thing | undefined {
  if (term?.op === "cell") return term.cell.refers;
  return term?.op === "const" && isThing(term.value) ? term.value : undefined;
}

/** Which one it is, of a thing or a cell that there is for every id. */
export const indexOf = (term: Term): readonly Term[] | undefined => (term.op === "cell" ? term.index : undefined);

/** Whether the compiler for one size would know it: it is a constant, or rests on nothing but n and ids. */
export function isSettled(term: Term): boolean {
  let parts = 0;
  const isOpen = (part: Term): boolean =>
    ++parts <= MOST_SETTLED_PARTS &&
    (part.op !== "cell" || part.cell.open !== undefined) &&
    operandsOf(part).every(isOpen);
  return term.op === "const" || isOpen(term);
}

export const isSame = (a: Term, b: Term): boolean => a === b || (b.op === "const" && is(a, b.value));

export function valueOf(term: Term, read: (cell: Cell) => Known): Known {
  if (term.op === "const") return term.value;
  if (term.op === "cell") return read(term.cell);
  const { op, args } = term;
  const holds = (arg: Term): boolean => valueOf(arg, read) === true;
  if (op === "and") return args.every(holds);
  if (op === "or") return args.some(holds);
  if (op === "count") return args.filter(holds).length;
  if (op === "select") return valueOf(armsOf(args).find(([when]) => holds(when))?.[1] ?? UNDEFINED, read);
  const [a, b] = args.map((arg) => valueOf(arg, read) as number);
  if (op === "not") return !a;
  if (op === "eq") return a === b;
  if (op === "lt") return a < b;
  if (op === "le") return a <= b;
  return op === "integer" ? a : ARITHMETIC[op](a, b);
}

export function apply(op: Operation, ...args: Term[]): Term {
  return args.every((arg) => arg.op === "const") ? constant(valueOf({ op, args }, () => undefined)) : { op, args };
}

export const not = (term: Term): Term => (term.op === "not" ? term.args[0] : apply("not", term));
export const and = (terms: readonly Term[]): Term => junction("and", terms, false);
export const or = (terms: readonly Term[]): Term => junction("or", terms, true);

function junction(op: "and" | "or", terms: readonly Term[], decisive: boolean): Term {
  if (terms.some((term) => is(term, decisive))) return constant(decisive);
  const args = terms.filter((term) => term.op !== "const");
  return args.length > 1 ? { op, args } : (args[0] ?? constant(!decisive));
}

export function count(conditions: readonly Term[]): Term {
  const args = conditions.filter((condition) => !is(condition, false));
  return args.every((arg) => is(arg, true)) ? constant(args.length) : { op: "count", args };
}

export type Arm = readonly [when: Term, value: Term];

export function armsOf(args: readonly Term[]): Arm[] {
  return args.flatMap((when, at): Arm[] => (at % 2 === 0 ? [[when, args[at + 1]]] : []));
}

export function select(arms: readonly Arm[]): Term {
  const open = arms.filter(([when]) => !is(when, false));
  const certain = open.findIndex(([when]) => is(when, true));
  if (certain >= 0) open.length = certain + 1;
  const [, first] = open[0] ?? [TRUE, UNDEFINED];
  const isUniform = open.every(([, value]) => isSame(value, first));
  return isUniform ? first : { op: "select", args: open.flat() };
}

/** `===`. Of `grid[i]` and a row, it is a condition on `i`. */
export function equal(left: Term, right: Term): Term {
  const [one, other] = [thingOf(left), thingOf(right)];
  if ((one || left.op === "const") && (other || right.op === "const") && (one || other)) {
    const [index = [], also] = [indexOf(left), indexOf(right)];
    return one === other ? and(index.map((id, at) => (also ? equal(id, also[at]) : TRUE))) : FALSE;
  }
  if (left.op === "select" && right.op === "const" && !is(left.args.at(-2)!, true)) {
    const arms = armsOf(left.args);
    if (arms.every(([, value]) => value.op === "const")) {
      return or(arms.filter(([, value]) => is(value, right.value)).map(([when]) => when));
    }
  }
  return apply("eq", left, right);
}

export function kindOf(value: Known): Kind {
  if (typeof value !== "number") return value;
  return Number.isSafeInteger(value) ? INTEGER : FRACTION;
}

/** What a term may be. The answer rests on what its cells are so far known to hold. */
export function kindsOf(term: Term): readonly Kind[] {
  if (term.op === "const") return [kindOf(term.value)];
  if (term.op === "cell") return [...term.cell.relyOn().holds];
  if (term.op === "select") return [...new Set(armsOf(term.args).flatMap(([, value]) => kindsOf(value)))];
  return term.op in ARITHMETIC || term.op === "count" || term.op === "integer" ? [INTEGER] : [false, true];
}

export function isOneOf(term: Term, values: readonly Known[]): Term {
  const kinds = kindsOf(term);
  return or(values.filter((value) => kinds.includes(kindOf(value))).map((value) => equal(term, constant(value))));
}

export function truthy(term: Term): Term {
  if (term.op === "const") return constant(Boolean(term.value));
  if (kindsOf(term).every((kind) => typeof kind === "boolean")) return term;
  return not(isOneOf(term, [0, false, null, undefined, ""]));
}

export const nullish = (term: Term): Term => isOneOf(term, [null, undefined]);

const NONE: readonly Term[] = [];
const operandsOf = (term: Term): readonly Term[] => ("args" in term ? term.args : (indexOf(term) ?? NONE));

/** Each term inside this one, and itself. */
export function partsOf(term: Term, found = new Set<Term>()): Set<Term> {
  if (found.has(term)) return found;
  found.add(term);
  for (const operand of operandsOf(term)) partsOf(operand, found);
  return found;
}

export function cellsOf(term: Term): Cell[] {
  if (operandsOf(term).length === 0) return term.op === "cell" ? [term.cell] : [];
  return [...partsOf(term)].flatMap((part) => (part.op === "cell" ? [part.cell] : []));
}

/** The term with others in place of some cells. */
export function substitute(term: Term, replacement: (cell: Cell) => Term | undefined): Term {
  const operands = operandsOf(term).map((operand) => substitute(operand, replacement));
  if ("args" in term) return apply(term.op, ...operands);
  if (term.op === "const") return term;
  return term.index ? { ...term, index: operands } : (replacement(term.cell) ?? term);
}
