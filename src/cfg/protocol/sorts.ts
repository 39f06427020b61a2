// Finds which variables hold ids, and a domain for each variable. A domain is only a guess: a proof must show that no
// step leaves it.
import { calculate, isArithmetic } from "../../model/arithmetic";
import type { IdDomain, ProtocolTerm } from "../../model/protocol";
import * as t from "../../model/terms";
import type { Domain, Operator, Value } from "../../model/types";
import { remembered } from "../../support/remembered";
import { MOST_COUNTED } from "./counting";

/** How far past the program's own numbers a counter is followed. */
const MARGIN = 3;
/** How far a counter is followed at the most. */
const LARGEST = 255;

export type Assignment = readonly [variable: string, value: ProtocolTerm];

export class Sorts {
  private readonly ids = new Set<string>();
  private readonly shifts = new Map<string, number>();
  private readonly values = new Map<string, Set<Value>>();
  private readonly terms: ReadonlySet<ProtocolTerm>;
  private readonly reach: number;
  private readonly leaves: readonly Assignment[];

  constructor(assignments: readonly Assignment[], conditions: readonly ProtocolTerm[]) {
    this.terms = t.subterms([...assignments.map(([, value]) => value), ...conditions]);
    this.leaves = assignments.flatMap(([variable, value]) =>
      t.leaves(value).map(([, leaf]): Assignment => [variable, leaf]),
    );
    const numbers = [...this.terms].map(t.valueOf).filter((value) => typeof value === "number");
    this.reach = Math.min(LARGEST, Math.max(0, ...numbers.map(Math.abs)) + MARGIN);
    this.findIds();
    this.findValues();
    this.findShifts();
  }

  domainOf(variable: string): Domain | IdDomain {
    const values = [...(this.values.get(variable) ?? [])];
    const numbers = values.filter((value) => typeof value === "number").sort((a, b) => a - b);
    const symbols = values.filter((value) => typeof value === "string");
    if (!this.ids.has(variable)) return { kind: "enum", values: values.length > 0 ? [...symbols, ...numbers] : [0] };
    const shift = this.shifts.get(variable) ?? 0;
    const ids = numbers.map((value) => value - shift);
    const amounts = this.sourcesOf(variable).map((leaf) => (leaf.op === "size" ? 1 : this.offsetOf(leaf)! - shift));
    const below = new Set([...ids.filter((id) => id < 0), ...(amounts.some((amount) => amount < 0) ? [-1] : [])]);
    const end = [...ids, ...amounts].some((amount) => amount > 0);
    return { kind: "id", others: [...symbols, ...below], end, ...(shift !== 0 && { shift }) };
  }

  /** What a term may be, unless it may be an id. */
  valuesOf(term: ProtocolTerm): Value[] | undefined {
    return this.isId(term) ? undefined : this.constantsOf(term);
  }

  /** The term for a state in which each shifted variable holds an id itself. */
  unshifted(root: ProtocolTerm): ProtocolTerm {
    const shiftOf = (term: ProtocolTerm): number => (term.op === "read" && this.shifts.get(term.variable)) || 0;
    return t.rewrite(root, (term) => {
      if (term.op === "read") return t.plus(term, shiftOf(term));
      if (term.op === "add" && term.args[1].op === "const" && term.args[0].op === "add")
        return t.plus(term.args[0], Number(term.args[1].value));
      if (term.op !== "eq" && term.op !== "lt" && term.op !== "le") return term;
      const shift = term.args.map((arg) => (arg.op === "add" ? shiftOf(arg.args[0]) : 0)).find(Boolean);
      if (!shift) return term;
      return term.args.some((arg) => typeof t.valueOf(arg) === "string")
        ? t.FALSE
        : { ...term, args: term.args.map((arg) => moved(arg, -shift)) };
    });
  }

  assigned(variable: string, value: ProtocolTerm): ProtocolTerm {
    return moved(this.unshifted(value), -(this.shifts.get(variable) ?? 0));
  }

  /** If n or an id is on one side of a comparison: the sizes around each at which its outcome may first change. */
  sizesAround(sides: readonly ProtocolTerm[]): number[] {
    const [left, right] = sides.map((side) => t.leaves(side).map(([, leaf]) => leaf));
    const around = (open: ProtocolTerm, other: ProtocolTerm): number[] => {
      if (!this.isId(open)) return [];
      const offset = this.offsetOf(open);
      const turns = this.constantsOf(other).flatMap((value) => (typeof value === "number" ? value - offset : []));
      if (this.isId(other)) turns.push(Math.abs(this.offsetOf(other) - offset));
      // The id k is there from n = k + 1.
      const later = Number(t.offsetOf(open)[0].op !== "size");
      return turns.flatMap((size) => [-1, 0, 1].map((side) => size + later + side));
    };
    return left.flatMap((a) => right.flatMap((b) => [...around(a, b), ...around(b, a)])).filter((size) => size > 0);
  }

  /** If a count is compared with a small number: the sizes at which that many threads can first have been counted. */
  sizesCounted(sides: readonly ProtocolTerm[]): number[] {
    const isCount = (term: ProtocolTerm): boolean =>
      term.op === "tally" || (term.op === "read" && this.sourcesOf(term.variable).length > 0);
    if (sides.some((side) => this.isId(side)) || ![...t.subterms(sides)].some(isCount)) return [];
    const numbers = sides.map(t.valueOf).filter((value) => typeof value === "number");
    return numbers.flatMap((number) => [number, number + 1]).filter((size) => size > 0 && size <= MOST_COUNTED);
  }

  private isId(term: ProtocolTerm): boolean {
    if (term.op === "tally" || term.op === "some") return false;
    const operands =
      term.op === "read" ? [] : term.op === "case" ? t.leaves(term).map(([, leaf]) => leaf) : t.operandsOf(term);
    const areIds = isComputed(term) ? operands.map((arg) => this.isId(arg)) : [];
    return t.mayBeId(term, (variable) => this.ids.has(variable), areIds);
  }

  /** An id is what indexes an array, and whatever is compared with an id, or is assigned to or from one. */
  private findIds(): void {
    const mark = (term: ProtocolTerm): void => {
      if (term.op === "read") this.ids.add(term.variable);
      else if (term.op === "case") t.leaves(term).forEach(([, leaf]) => mark(leaf));
      else if (term.op === "add" && term.args[1].op === "const") mark(term.args[0]);
    };
    for (let before = -1; this.ids.size > before;) {
      before = this.ids.size;
      for (const term of this.terms) {
        const isComparison = /^(eq|lt|le)$/.test(term.op) && t.operandsOf(term).some((arg) => this.isId(arg));
        if (term.op === "read" || isComparison) t.operandsOf(term).forEach(mark);
      }
      for (const [variable, leaf] of this.leaves) {
        if (this.isId(leaf)) this.ids.add(variable);
        if (this.ids.has(variable)) mark(leaf);
      }
    }
  }

  /** The values of a term that do not come from ids. */
  private constantsOf(term: ProtocolTerm): Value[] {
    if (term.op === "const") return [term.value];
    if (term.op === "read") return [...(this.values.get(term.variable) ?? [])];
    if (term.op === "case") return [...new Set(t.leaves(term).flatMap(([, leaf]) => this.constantsOf(leaf)))];
    const op = term.op as Operator;
    if (!isArithmetic(op) || this.isId(term)) return [];
    const [left, right] = t
      .operandsOf(term)
      .map((arg) => this.constantsOf(arg).filter((value) => typeof value === "number"));
    return [...new Set(left.flatMap((a) => right.map((b) => Number(calculate(op, a, b) ?? 0))))];
  }

  private findValues(): void {
    for (let hasGrown = true; hasGrown;) {
      hasGrown = false;
      for (const [variable, leaf] of this.leaves) {
        const values = remembered(this.values, variable, () => new Set<Value>());
        for (const value of this.constantsOf(leaf)) {
          const isFar = typeof value === "number" && Math.abs(value) > this.reach;
          if (values.has(value) || (isFar && leaf.op !== "const" && leaf.op !== "read")) continue;
          values.add(value);
          hasGrown = true;
        }
      }
    }
  }

  /** What is assigned to a variable or to those that are copied to it, copies and constants aside. */
  private sourcesOf(variable: string): ProtocolTerm[] {
    const copied = new Set([variable]);
    const sources: ProtocolTerm[] = [];
    for (const each of copied) {
      for (const [, leaf] of this.leaves.filter(([target]) => target === each)) {
        if (leaf.op === "read") copied.add(leaf.variable);
        else if (leaf.op !== "const" && leaf.op !== "any") sources.push(leaf);
      }
    }
    return sources;
  }

  private offsetOf(term: ProtocolTerm): number {
    if (term.op === "read") return this.shifts.get(term.variable) ?? 0;
    return term.op === "add" && term.args[1].op === "const"
      ? this.offsetOf(term.args[0]) + Number(term.args[1].value)
      : 0;
  }

  /** A variable that only ever gets `me + 1` or a number counts threads from 1. */
  private findShifts(): void {
    for (const variable of this.ids) {
      const offsets = this.sourcesOf(variable).map((leaf) =>
        leaf.op === "add" && leaf.args[0].op === "bound" ? this.offsetOf(leaf) : 0,
      );
      const isNumber = [...(this.values.get(variable) ?? [])].every((value) => typeof value === "number");
      if (isNumber && offsets[0] && offsets.every((offset) => offset === offsets[0]))
        this.shifts.set(variable, offsets[0]);
    }
  }
}

const isComputed = ({ op }: ProtocolTerm): boolean => op === "case" || isArithmetic(op as Operator);

function moved(term: ProtocolTerm, amount: number): ProtocolTerm {
  if (amount === 0 || term.op === "any") return term;
  if (term.op !== "case") return t.plus(term, amount);
  const isValue = (at: number): boolean => at % 2 === 1 || at === term.args.length - 1;
  return { ...term, args: term.args.map((arg, at) => (isValue(at) ? moved(arg, amount) : arg)) };
}
