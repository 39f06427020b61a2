// What clauses about slots say: in words, and as terms.
import { domainSize, valueAt } from "../model/domain";
import { elementName, type IdDomain, type ProtocolTerm } from "../model/protocol";
import * as t from "../model/terms";
import type { Domain } from "../model/types";
import { type Literal, upTo } from "./cubes";
import { Side, type SlotCell } from "./slots";
import type { ReadableClause, Word } from "./types";
import type { ViewClause } from "./views";
import * as w from "./wording";

/** By the sides that an id may be on, as bits. */
const SIGNS = [[], ["<", "≥"], ["=", "≠"], ["≤", ">"], [">", "≤"], ["≠", "="], ["≥", "<"]];

export function clausesInWords(clauses: readonly ViewClause[]): ReadableClause[] {
  const rank = ({ threads, only }: ViewClause): number => (only === undefined ? threads : Infinity);
  // Where thread 0 lies among the others goes without saying.
  const denials = clauses
    .filter(({ cube }) => cube.length === 0 || cube.some(({ cell }) => !cell.variable.definition))
    .sort((a, b) => rank(a) - rank(b) || a.cube.length - b.cube.length)
    .map(({ threads, rising, only, cube }) => {
      const size = only === undefined ? [] : ["if ", "n", " = ", String(only), ", "];
      return { quantifier: [...size, ...w.forAll(threads, rising)], facts: cube.map(factOf) };
    });
  return w.implications(denials);
}

export function clauseAsTerm({ threads, rising, only, cube }: ViewClause): ProtocolTerm {
  const names = w.THREAD_NAMES.slice(0, threads);
  const apart = rising
    ? names.slice(1).map((name, at) => t.lt(t.bound(names[at]), t.bound(name)))
    : [t.distinct(names)];
  const size = only === undefined ? t.TRUE : t.eq(t.SIZE, t.constant(only));
  return t.not(t.some(names, t.and(size, ...apart, ...cube.map(termOf))));
}

function factOf({ cell, positions }: Literal<SlotCell>): w.Fact {
  const { variable, part, slots } = cell;
  const threads = slots.map((slot): Word => w.THREAD_NAMES[slot]);
  const places = upTo(variable.arity).map((at) => `$${at}`);
  const subject = w.notationWords(elementName(variable, places), threads);
  if (part === "value") {
    const domain = upTo(domainSize(variable.domain as Domain)).map((at) => valueAt(variable.domain as Domain, at));
    const values = positions.map((position) => domain[position]);
    const { control } = variable;
    if (!control) return w.valueFact(subject, values, domain);
    return w.placeFact(w.notationWords(control.thread, threads), values, domain, control.labels);
  }
  const { others, shift = 0 } = variable.domain as IdDomain;
  const shifted = shift === 0 ? [] : [shift > 0 ? " + " : " − ", String(Math.abs(shift))];
  if (part === "side") {
    const sides = cell.size === 2 && positions[0] === Side.Below ? [Side.Below, Side.Above] : positions;
    const thread = [threads.at(-1)!, ...shifted];
    const signs = (flip: boolean): string[] =>
      SIGNS[sides.reduce((bits, side) => bits + 2 ** (flip ? Side.Above - side : side), 0)];
    return variable.definition ? w.relation(thread, signs(true), subject) : w.relation(subject, signs(false), thread);
  }
  const values = others.map((value) => (typeof value === "number" ? value + shift : value));
  const kinds = [...values, w.textOf(["n", ...shifted])];
  const kindAt = (position: number): (typeof kinds)[number] => kinds[position - 1];
  const listed = (chosen: readonly number[]): w.Fact => w.oneOf(subject, chosen.map(kindAt));
  return positions.includes(0) ? w.opposite(listed(complement(cell, positions))) : listed(positions);
}

function termOf({ cell, positions }: Literal<SlotCell>): ProtocolTerm {
  const { variable, part, slots } = cell;
  const threads = slots.map((slot) => t.bound(w.THREAD_NAMES[slot]));
  const index = threads.slice(0, variable.arity);
  const element = variable.definition
    ? t.substitute(variable.definition, { $0: index[0] })
    : t.read(variable.name, index);
  const is = (position: number): ProtocolTerm => {
    if (part === "value") return t.eq(element, t.constant(valueAt(variable.domain as Domain, position)));
    if (part === "side") return position === Side.At ? t.eq(element, threads.at(-1)!) : t.lt(threads.at(-1)!, element);
    const other = (variable.domain as IdDomain).others[position - 1];
    return t.eq(element, other === undefined ? t.SIZE : t.constant(other));
  };
  // Of an id, position 0 is what is left when the others are ruled out.
  const negate = part === "value" ? positions.length * 2 > cell.size : positions.includes(0);
  return negate ? t.not(t.or(...complement(cell, positions).map(is))) : t.or(...positions.map(is));
}

function complement({ size }: SlotCell, positions: readonly number[]): number[] {
  return upTo(size).filter((position) => !positions.includes(position));
}
