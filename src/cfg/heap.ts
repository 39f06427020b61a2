// What a running program has: cells, the arrays and records made of them, functions and threads.
import type { Graph } from "./graph";
import type { Origin, Route } from "./origin";
import { isSettled, isThing, thingOf, type Kind, type Limit, type Term } from "./terms";

let cellsMade = 0;
const NO_IDS: readonly Cell[] = [];

/** A variable, an element or a field. What is noted about it only grows, from one reading of the threads to the next. */
export class Cell {
  readonly term: Term = { op: "cell", cell: this };
  readonly order = cellsMade++;
  /** Its value once the top of the program has run, if it was made there. */
  initial?: Term;
  /** What it may start as, if it stands for a `choose` at the top of the program. */
  options?: readonly Term[];
  /** It tells whether this thread is inside the label or, without one, has finished. */
  mirror?: { readonly handle: Handle; readonly label?: string };
  /** The array or record that it is in. */
  member?: { readonly of: Aggregate; readonly key: string };
  limit?: Limit;
  readonly holds = new Set<Kind>();
  readonly users = new Set<Graph>();
  readonly writers = new Set<Graph>();
  isReliedOn = false;
  /** With n open: it is an element of arrays of size n, one for each choice of these ids. */
  ids: readonly Cell[] = NO_IDS;
  /** With n open: it is what one size would know at compile time, and reading it is no step. */
  open?: "size" | "me" | "id" | "reference";
  /** Of a reference: read at an index, it is that one of the things that were made for every id. */
  refers?: Thing;
  /** It is given a value only where it is declared. */
  isFixed = false;
  /** How many writes to it have been read. */
  version = 0;

  constructor(
    /** Absent for a temporary. */
    public name: string | undefined,
    readonly origin: Origin,
    /** The thread that made it, if one did. */
    readonly home?: Graph,
    /** The condition that made it, which may therefore write it. */
    readonly condition?: object,
    readonly route?: Route,
  ) {}

  /** Call it before using `holds`, `users` or `writers`, so that the threads are read again if these grow. */
  relyOn(): this {
    this.isReliedOn = true;
    return this;
  }
}

/** An array or a record. A `wide` array has n elements, and one cell for them all. */
export interface Aggregate {
  readonly kind: "array" | "record" | "wide";
  /** Where it is made, unless that is outside the program. */
  readonly origin?: Origin;
  readonly route?: Route;
  /** If there is one for every id: the cell that refers to them. */
  self?: Cell;
  /** Of a wide array that was filtered: whether each element is still there. */
  kept?: Cell;
  name?: string;
  readonly cells: Map<string, Cell>;
  length: number;
  /** The element or field that it is named after. */
  holder?: Cell;
  readonly home?: Graph;
  /** It may have holes, which array methods skip. */
  isSparse?: boolean;
  /** It was made empty, so a write just past its end is meant to lengthen it. */
  wasEmpty?: boolean;
  /** `Code.turns` when it was made. While that stands, its length is known and it may grow. */
  turns?: number;
  /** The object outside the program that it stands for. It cannot be written. */
  readonly outside?: object;
}

/** What `filter` returns when the elements that it keeps depend on the state. */
export interface Selection {
  readonly kind: "selection";
  length: Term;
  items: readonly { readonly value: Term; readonly isKept: Term }[];
}

/** One thread or, with n open, each of a group. */
export interface Handle {
  readonly kind: "handle";
  readonly name: string;
  /** Of a thread that was started with others. */
  readonly group?: { readonly name: string; readonly index: number };
  /** If it is each of a group: the cell that refers to them. */
  self?: Cell;
  readonly mirrors: Map<string | undefined, Cell>;
}

/** What a reference may refer to. A language adds its functions here, by declaration merging. */
export interface Things {
  aggregate: Aggregate;
  selection: Selection;
  handle: Handle;
}

export type Thing = Things[keyof Things];

export function isAggregate(value: unknown): value is Aggregate {
  return isThing(value) && "cells" in value;
}

export const isList = (value: unknown): value is Thing => isThing(value) && /array|selection|wide/.test(value.kind);

export function memberName({ name, kind }: Aggregate, key: string): string | undefined {
  return name && (kind === "record" ? `${name}.${key}` : `${name}[${key}]`);
}

const WORDS: Readonly<Record<string, string>> = {
  record: "a record",
  closure: "a function",
  handle: "a thread",
  iterator: "an iterator",
};

/** A value in a message. */
export function describe(term: Term | undefined): string {
  if (term === undefined) return "nothing";
  const thing = thingOf(term);
  if (thing) return thing.kind === "builtin" ? thing.name : (WORDS[thing.kind] ?? "an array");
  if (term.op !== "const") return `a value that depends on ${isSettled(term) ? "n or on an id" : "the state"}`;
  return typeof term.value === "string" ? JSON.stringify(term.value) : String(term.value);
}
