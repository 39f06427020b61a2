// What a program's expressions are worth while n and a thread's id are left open.
import { Outside, type Term } from "../../../model/protocol";
import * as t from "../../../model/terms";
import { type FunctionSyntax, placeOf, type Syntax, textOf } from "../syntax";
import type { Frame, Scope } from "./frame";

/** A variable or a field, or one for each thread's id. Terms read it by its `key`. */
export interface Cell {
  readonly key: string;
  /** Counts the cells made before it. */
  readonly order: number;
  readonly arity: number;
  readonly syntax: Syntax;
  /** Absent for what the top of the program made. */
  readonly owner?: Group;
  /** With `$0`, `$1` for its indexes. Absent for a temporary. */
  name?: string;
  /** In terms of its indexes. */
  initial?: Term;
  isBoolean?: boolean;
  /** It is given a value only where it is made. */
  isFixed?: boolean;
  /** What `bounded` gave. */
  limit?: readonly [min: Term, max: Term];
  /** It stands for what a `choose` among this many values gives. */
  options?: number;
  /** It tells whether a thread is inside the label or, without one, has finished. */
  mirror?: { readonly group: Group; readonly label?: string };
  /** It stands for the `undefined` that this variable has until it is given a value, which may be a boolean. */
  readonly unset?: Cell;
  writes: number;
}

/** One thread, or n threads that run the same code. */
export interface Group {
  readonly name: string;
  readonly isMany: boolean;
  /** Of `n - 1` threads or so: how many fewer than n. The missing ones count as finished. */
  readonly fewer?: number;
  readonly body: Closure;
  readonly args: readonly Term[];
}

export interface Closure {
  readonly kind: "closure";
  readonly syntax: FunctionSyntax;
  readonly scope: Scope;
}

export interface Builtin {
  readonly kind: "builtin";
  readonly call?: (frame: Frame, args: readonly Value[], syntax: Syntax) => Value;
  readonly members?: Readonly<Record<string, Value>>;
}

/** An array or a record whose shape does not depend on n. */
export interface Fixed {
  readonly kind: "array" | "record";
  readonly members: Map<string, Member>;
}

/** An array with an element for each thread's id, or for those that a filter kept. */
export interface Wide {
  readonly kind: "wide";
  /** Absent for `Array(n)`. */
  readonly element?: (id: Term) => Member;
  readonly keeps?: (id: Term) => Term;
}

export interface Handle {
  readonly kind: "handle";
  readonly group: Group;
  readonly id: readonly Term[];
}

export interface Location {
  readonly kind: "location";
  readonly cell: Cell;
  readonly index: readonly Term[];
}

/** An object from outside the program, whose members are read when they are needed. */
export interface Foreign {
  readonly kind: "foreign";
  readonly object: object;
}

/** What `bounded` makes of a number. */
export type Bounded = Term & { readonly limit?: Cell["limit"] };

export type Thing = Closure | Builtin | Fixed | Wide | Handle | Foreign;
export type Value = Term | Thing;
export type Member = Value | Location;

type OfKind<Each, Kind> = Each extends { kind: infer Own } ? ([Own & Kind] extends [never] ? never : Each) : never;

export const NULL = t.constant("null");
export const UNDEFINED = t.constant("undefined");

export const isTerm = (member: Member): member is Term => "op" in member;
export const is = <Kind extends (Thing | Location)["kind"]>(
  member: Member,
  ...kinds: Kind[]
): member is OfKind<Thing | Location, Kind> => "kind" in member && (kinds as string[]).includes(member.kind);

export function outside(syntax: Syntax, what = `${textOf(syntax)} is outside what can be read for every n`): never {
  throw new Outside(what, placeOf(syntax));
}

export function termOf(value: Value, syntax: Syntax): Term {
  return isTerm(value)
    ? value
    : outside(syntax, "an array, a record, a function or a thread is used as a value that may change");
}

/** Strings are spelt as in a model, where they stand beside the symbols null and undefined. */
export function primitive(value: unknown, syntax: Syntax): Term {
  if (value === null || value === undefined) return value === null ? NULL : UNDEFINED;
  if (typeof value === "string" && value.startsWith('"')) outside(syntax);
  if (typeof value === "string")
    return t.constant(/^(true|false|null|undefined|-?\d*)$/.test(value) ? `"${value}"` : value);
  return typeof value === "boolean" || Number.isSafeInteger(value) ? t.constant(value as number) : outside(syntax);
}

export const indexNames = (arity: number): string[] => Array.from({ length: arity }, (_, at) => `$${at}`);

/** A term about `$0`, `$1`, … at these indexes. */
export function at(content: Term, index: readonly Term[]): Term {
  return index.length === 0
    ? content
    : t.substitute(content, Object.fromEntries(index.map((id, position) => [`$${position}`, id])));
}

/** The same with `id` in place of a name. */
export function specialise(member: Member, name: string, id: Term): Member {
  const term = (each: Term): Term => t.substitute(each, { [name]: id });
  if (isTerm(member)) return term(member);
  if (is(member, "location")) return { ...member, index: member.index.map(term) };
  if (is(member, "handle")) return { ...member, id: member.id.map(term) };
  if (is(member, "array", "record")) {
    return { ...member, members: new Map([...member.members].map(([key, each]) => [key, specialise(each, name, id)])) };
  }
  if (!is(member, "wide"))
    return is(member, "closure") ? outside(member.syntax, "there is a function for each thread's id") : member;
  const { element, keeps } = member;
  return {
    kind: "wide",
    element: element && ((other) => specialise(element(other), name, id)),
    keeps: keeps && ((other) => term(keeps(other))),
  };
}

/** Names the cells of an array or record that has no name yet, as a model names its variables. */
export function christen(member: Member, name: string, dimensions = 0): void {
  if (is(member, "location")) member.cell.name ??= name;
  else if (is(member, "wide") && member.element && !member.keeps) {
    christen(member.element(t.bound(`$${dimensions}`)), `${name}[$${dimensions}]`, dimensions + 1);
  } else if (is(member, "array", "record")) {
    for (const [key, each] of member.members)
      christen(each, member.kind === "array" ? `${name}[${key}]` : `${name}.${key}`, dimensions);
  }
}
