// Constructors of a protocol's terms, which fold what is constant.
import { isArithmetic } from "./arithmetic";
import type { ProtocolTerm } from "./protocol";
import type { Operator, Value } from "./types";

export const TRUE: ProtocolTerm = { op: "const", value: true };
export const FALSE: ProtocolTerm = { op: "const", value: false };
export const SIZE: ProtocolTerm = { op: "size" };

export const constant = (value: Value): ProtocolTerm => ({ op: "const", value });
export const bound = (name: string): ProtocolTerm => ({ op: "bound", name });
export const read = (variable: string, args: readonly ProtocolTerm[] = []): ProtocolTerm => ({
  op: "read",
  variable,
  args,
});

export function valueOf(term: ProtocolTerm): Value | undefined {
  return term.op === "const" ? term.value : undefined;
}

export function not(term: ProtocolTerm): ProtocolTerm {
  if (term.op === "const") return constant(!term.value);
  return term.op === "not" ? term.args[0] : { op: "not", args: [term] };
}

export const and = (...terms: ProtocolTerm[]): ProtocolTerm => junction("and", terms, false);
export const or = (...terms: ProtocolTerm[]): ProtocolTerm => junction("or", terms, true);
export const implies = (premise: ProtocolTerm, conclusion: ProtocolTerm): ProtocolTerm => or(not(premise), conclusion);

function junction(op: "and" | "or", terms: readonly ProtocolTerm[], decisive: boolean): ProtocolTerm {
  const parts = terms.flatMap((term) => (term.op === op ? term.args : [term]));
  if (parts.some((part) => valueOf(part) === decisive)) return constant(decisive);
  const args = [...new Set(parts)].filter((part) => part.op !== "const");
  return args.length > 1 ? { op, args } : (args[0] ?? constant(!decisive));
}

export function eq(left: ProtocolTerm, right: ProtocolTerm): ProtocolTerm {
  if (left.op === "const" && right.op === "const") return constant(left.value === right.value);
  return left.op === "bound" && right.op === "bound" && left.name === right.name
    ? TRUE
    : { op: "eq", args: [left, right] };
}

export const lt = (left: ProtocolTerm, right: ProtocolTerm): ProtocolTerm => ({ op: "lt", args: [left, right] });
export const le = (left: ProtocolTerm, right: ProtocolTerm): ProtocolTerm => ({ op: "le", args: [left, right] });

/** `lt` or `le`, worked out if both sides are numbers. */
export function compare(op: "lt" | "le", left: ProtocolTerm, right: ProtocolTerm): ProtocolTerm {
  const [a, b] = [valueOf(left), valueOf(right)];
  if (typeof a === "number" && a <= 0 && right.op === "size") return TRUE;
  if (typeof a !== "number" || typeof b !== "number") return { op, args: [left, right] };
  return constant(op === "lt" ? a < b : a <= b);
}

export function plus(term: ProtocolTerm, amount: number): ProtocolTerm {
  if (term.op === "const") return constant(Number(term.value) + amount);
  if (term.op === "add" && typeof valueOf(term.args[1]) === "number")
    return plus(term.args[0], Number(valueOf(term.args[1])) + amount);
  return amount === 0 ? term : { op: "add", args: [term, constant(amount)] };
}

/** The term as another and a number that is added to it. For a number, the other is 0. */
export function offsetOf(term: ProtocolTerm): [base: ProtocolTerm, amount: number] {
  if (term.op === "const" && typeof term.value === "number") return [constant(0), term.value];
  const amount = term.op === "add" ? valueOf(term.args[1]) : undefined;
  return typeof amount === "number" ? [operandsOf(term)[0], amount] : [term, 0];
}

export function ite(condition: ProtocolTerm, whenTrue: ProtocolTerm, whenFalse: ProtocolTerm): ProtocolTerm {
  if (condition.op === "const") return condition.value ? whenTrue : whenFalse;
  const [yes, no] = [valueOf(whenTrue), valueOf(whenFalse)];
  if (whenTrue === whenFalse || (yes !== undefined && yes === no)) return whenTrue;
  if (typeof yes === "boolean") return yes ? or(condition, whenFalse) : and(not(condition), whenFalse);
  if (typeof no === "boolean") return no ? or(not(condition), whenTrue) : and(condition, whenTrue);
  return { op: "case", args: [condition, whenTrue, whenFalse] };
}

/** The values that a term chooses among, each with its condition. */
export function leaves(term: ProtocolTerm, when: ProtocolTerm = TRUE): [when: ProtocolTerm, value: ProtocolTerm][] {
  if (term.op !== "case") return [[when, term]];
  const [condition, value, ...rest] = term.args;
  const otherwise: ProtocolTerm = rest.length === 1 ? rest[0] : { op: "case", args: rest };
  return [...leaves(value, and(when, condition)), ...leaves(otherwise, and(when, not(condition)))];
}

/** There is always a thread, so a constant body decides. */
export function some(names: readonly string[], body: ProtocolTerm): ProtocolTerm {
  return body.op === "const"
    ? body
    : names.reduceRight((inner, name): ProtocolTerm => ({ op: "some", name, args: [inner] }), body);
}

export const all = (names: readonly string[], body: ProtocolTerm): ProtocolTerm => not(some(names, not(body)));

/** The named threads differ from one another, and from those in `others`. */
export function distinct(names: readonly string[], others: readonly string[] = []): ProtocolTerm {
  const differs = (name: string, at: number): ProtocolTerm[] =>
    [...others, ...names.slice(0, at)].map((other) => not(eq(bound(other), bound(name))));
  return and(...names.flatMap(differs));
}

export function operandsOf(term: ProtocolTerm): readonly ProtocolTerm[] {
  return "args" in term ? term.args : [];
}

/** Every term inside these, once each, and after its operands. */
export function subterms(roots: readonly ProtocolTerm[]): Set<ProtocolTerm> {
  const seen = new Set<ProtocolTerm>();
  const visit = (term: ProtocolTerm): void => {
    if (seen.has(term)) return;
    operandsOf(term).forEach(visit);
    seen.add(term);
  };
  roots.forEach(visit);
  return seen;
}

/** Rebuilds a term from its leaves up, passing each part through `change`. */
export function rewrite(root: ProtocolTerm, change: (term: ProtocolTerm) => ProtocolTerm): ProtocolTerm {
  const done = new Map<ProtocolTerm, ProtocolTerm>();
  for (const term of subterms([root])) {
    const args = operandsOf(term).map((arg) => done.get(arg)!);
    done.set(term, change(args.some((arg, at) => arg !== operandsOf(term)[at]) ? withOperands(term, args) : term));
  }
  return done.get(root)!;
}

function withOperands(term: ProtocolTerm, args: ProtocolTerm[]): ProtocolTerm {
  if (term.op === "not") return not(args[0]);
  if (term.op === "and") return and(...args);
  if (term.op === "or") return or(...args);
  if (term.op === "eq") return eq(args[0], args[1]);
  if (term.op === "lt" || term.op === "le") {
    const compared = compare(term.op, args[0], args[1]);
    if (compared.op === "const") return compared;
  }
  if (term.op === "add" && typeof valueOf(args[1]) === "number" && typeof valueOf(args[0]) !== "string") {
    const sum = plus(args[0], Number(valueOf(args[1])));
    return sum.op === "add" ? { ...sum, place: term.place } : sum;
  }
  if (term.op === "some" && args[0].op === "const") return args[0];
  if (term.op === "case" && args.length === 3) return ite(args[0], args[1], args[2]);
  return { ...term, args } as ProtocolTerm;
}

/** Replaces names that no quantifier in the term binds. */
export function substitute(root: ProtocolTerm, values: Readonly<Record<string, ProtocolTerm>>): ProtocolTerm {
  return rewrite(root, (term) => (term.op === "bound" && Object.hasOwn(values, term.name) ? values[term.name] : term));
}

export function mentions(root: ProtocolTerm, name: string): boolean {
  return [...subterms([root])].some((term) => term.op === "bound" && term.name === name);
}

/** Whether a term may be an id or N, given which variables hold ids and which of its operands may be ids. */
export function mayBeId(
  term: ProtocolTerm,
  holdsId: (variable: string) => boolean,
  operands: readonly boolean[],
): boolean {
  if (term.op === "read") return holdsId(term.variable);
  if (term.op === "case" || isArithmetic(term.op as Operator)) return operands.includes(true);
  return term.op === "bound" || term.op === "size";
}
