// The terms of a graph as those of a protocol, which speak of the state before a step.
import type { ProtocolTerm } from "../../model/protocol";
import * as t from "../../model/terms";
import { Symbols } from "../emit/names";
import type { Cell } from "../heap";
import { outside, type Origin } from "../origin";
import { ARITHMETIC, armsOf, kindsOf, type Arithmetic, type Known, type Term } from "../terms";

/** What cells hold, with `$0`, `$1` for their indexes. The others are as they were. */
export type Store = ReadonlyMap<Cell, ProtocolTerm>;

export const ME = "me";
const OPERATORS = { add: "add", sub: "sub", mul: "mul", trunc: "div", mod: "mod", min: "min", max: "max" } as const;

export const indexNames = (arity: number): string[] => Array.from({ length: arity }, (_, at) => `$${at}`);

/** What is sometimes no boolean has the symbols `true` and `false` in their place. */
export const isBoolean = (term: Term): boolean => kindsOf(term).every((kind) => typeof kind === "boolean");

/** Some value, for a cell that is not read until it has been given one. */
export const blankOf = (cell: Cell): ProtocolTerm => (isBoolean(cell.term) ? t.FALSE : t.constant(0));

export class Values {
  /** By the name under which terms read them. */
  readonly cells = new Map<string, Cell>();
  /** The cells that are the same in every state. */
  readonly constants = new Map<Cell, ProtocolTerm>();
  /** The pairs of numbers that the program compares, or divides. */
  readonly comparisons: (readonly ProtocolTerm[])[] = [];
  /** The names of the threads that steps and conditions choose. */
  readonly chosen = new Set<string>();
  readonly symbols = new Symbols();
  private names = 0;

  /** n is `least` or more. */
  constructor(private readonly least: number) {}

  freshName(): string {
    return `j${this.names++}`;
  }

  /** Reads the cell as it was before the step. */
  before(cell: Cell, index = indexNames(cell.ids.length).map(t.bound)): ProtocolTerm {
    this.cells.set(`c${cell.order}`, cell);
    return t.read(`c${cell.order}`, index);
  }

  contentOf(store: Store, cell: Cell): ProtocolTerm {
    // A condition has no cells before it runs.
    return (
      store.get(cell) ??
      this.constants.get(cell) ??
      (cell.home?.handles.length === 0 ? blankOf(cell) : this.before(cell))
    );
  }

  cellsIn(terms: readonly ProtocolTerm[]): Cell[] {
    return [...t.subterms(terms)].flatMap((term) => (term.op === "read" && this.cells.get(term.variable)) || []);
  }

  constant(value: Known, asBoolean: boolean): ProtocolTerm {
    return t.constant(typeof value === "number" ? value + 0 : asBoolean ? value === true : this.symbols.of(value));
  }

  /** `note` is told of each element that is read. */
  reader(store: Store, origin: Origin, note?: (cell: Cell, index: readonly ProtocolTerm[]) => void): Reader {
    const read: Reader = (term, asBoolean = false) => {
      if (term.op === "const") {
        if (typeof term.value === "number" && !Number.isSafeInteger(term.value)) outside(origin);
        return this.constant(term.value, asBoolean);
      }
      if (term.op === "select") {
        const arms = armsOf(term.args).map(([when, value]) => [read(when, true), read(value, asBoolean)]);
        return arms.slice(0, -1).reduceRight((rest, [when, value]) => t.ite(when, value, rest), arms.at(-1)![1]);
      }
      const value = term.op === "cell" ? cellAt(term.cell, term.index ?? []) : this.operate(term, read, origin);
      if (isBoolean(term) === asBoolean) return value;
      const [yes, no] = [true, false].map((truth) => this.constant(truth, false));
      return asBoolean ? equal(value, yes) : t.ite(value, yes, no);
    };
    const cellAt = (cell: Cell, terms: readonly Term[]): ProtocolTerm => {
      if (cell.open === "size" || cell.open === "me") return cell.open === "me" ? t.bound(ME) : t.SIZE;
      if (cell.refers) outside(origin, "a variable holds one of n arrays, records or threads");
      if (cell.open && !cell.home && !store.has(cell)) outside(origin);
      const index = terms.map((id) => read(id));
      if (index.length === 0) return this.contentOf(store, cell);
      note?.(cell, index);
      return t.substitute(this.contentOf(store, cell), Object.fromEntries(index.map((id, at) => [`$${at}`, id])));
    };
    return read;
  }

  private operate({ op, args }: Extract<Term, { args: unknown }>, read: Reader, origin: Origin): ProtocolTerm {
    const areConditions = /^(not|and|or|count)$/.test(op) || (op === "eq" && args.every(isBoolean));
    const operands = args.map((arg) => read(arg, areConditions));
    const [a, b] = operands;
    if (!areConditions && /^(eq|lt|le|mod)$/.test(op)) this.comparisons.push(operands);
    switch (op) {
      case "not":
        return t.not(a);
      case "and":
      case "or":
        return t[op](...operands);
      case "count":
        return operands
          .map((each) => t.ite(each, t.constant(1), t.constant(0)))
          .reduce((x, y) => calculate("add", x, y, origin));
      case "integer":
        return a;
      case "eq":
        return this.gap(a, b) > 0 || this.gap(b, a) > 0 ? t.FALSE : equal(a, b);
      case "lt":
      case "le":
        return this.compare(op, a, b);
      default:
        return calculate(op as Arithmetic, a, b, origin);
    }
  }

  compare(op: "lt" | "le", a: ProtocolTerm, b: ProtocolTerm): ProtocolTerm {
    const margin = Number(op === "lt");
    if (this.gap(a, b) >= margin || this.gap(b, a) > -margin) return t.constant(this.gap(a, b) >= margin);
    // Where n - 1 is the bound, no thread need be singled out.
    return op === "le" && t.plus(b, 1).op === "size" ? t.lt(a, t.SIZE) : t[op](a, b);
  }

  /** How much `high` is sure to exceed `low` by, given that ids lie from 0 to n - 1. */
  private gap(low: ProtocolTerm, high: ProtocolTerm): number {
    const [[from, less], [to, more]] = [low, high].map(t.offsetOf);
    const isNumber = (term: ProtocolTerm): boolean => t.valueOf(term) === 0;
    if (isNumber(from) && (isNumber(to) || to.op === "bound")) return more - less;
    if (to.op !== "size") return -Infinity;
    const below = isNumber(from) ? this.least : from.op === "bound" ? 1 : from.op === "size" ? 0 : -Infinity;
    return below + more - less;
  }
}

export type Reader = (term: Term, asBoolean?: boolean) => ProtocolTerm;

function equal(a: ProtocolTerm, b: ProtocolTerm): ProtocolTerm {
  const [open, known] = a.op === "const" ? [b, a] : [a, b];
  const value = t.valueOf(known);
  if (typeof value === "boolean") return value ? open : t.not(open);
  const isChoice = open.op === "case" && value !== undefined && open.args.slice(1).every(({ op }) => op === "const");
  return isChoice ? t.ite(open.args[0], t.eq(open.args[1], known), t.eq(open.args[2], known)) : t.eq(open, known);
}

function calculate(op: Arithmetic, a: ProtocolTerm, b: ProtocolTerm, origin: Origin): ProtocolTerm {
  const [x, y] = [t.valueOf(a), t.valueOf(b)];
  // A symbol gets here only on a way that a check has closed.
  if (typeof x === "string" || typeof y === "string") return t.constant(0);
  if (typeof x === "number" && typeof y === "number") {
    const result = y === 0 && /^(trunc|floor|mod)$/.test(op) ? 0 : ARITHMETIC[op](x, y);
    return Number.isSafeInteger(result) ? t.constant(result + 0) : outside(origin);
  }
  let term: ProtocolTerm;
  if (typeof y === "number" && (op === "add" || op === "sub")) term = t.plus(a, op === "add" ? y : -y);
  else if (typeof x === "number" && op === "add") term = t.plus(b, x);
  else term = { op: OPERATORS[op as keyof typeof OPERATORS] ?? outside(origin), args: [a, b] };
  return term === a || term === b || !("args" in term) ? term : ({ ...term, place: origin.place } as ProtocolTerm);
}
