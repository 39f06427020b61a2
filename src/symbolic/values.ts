import { type Edge, FALSE, not, TRUE } from "../bdd/edge";
import type { Manager } from "../bdd/manager";
import { domainSize, valueAt } from "../model/domain";
import type { Value } from "../model/types";
import { remembered } from "../support/remembered";
import type { Encoding, Time } from "./encoding";
import type { Slot } from "./slots";
import { Arithmetic, constantWord, unsignedWord, type Word } from "./words";

/** A value of any type as a function of the state. Where `coded` holds, the word is a symbol's or a boolean's code. */
export interface SymbolicValue {
  readonly word: Word;
  readonly coded: Edge;
}

export function integer(word: Word): SymbolicValue {
  return { word, coded: FALSE };
}

export function boolean(truth: Edge): SymbolicValue {
  return { word: unsignedWord([truth], 1), coded: TRUE };
}

/** Makes and compares symbolic values. */
export class Values {
  readonly arithmetic: Arithmetic;
  private readonly bdd: Manager;
  private readonly codes = new Map<Value, number>([
    [false, 0],
    [true, 1],
  ]);

  constructor(private readonly encoding: Encoding) {
    this.bdd = encoding.bdd;
    this.arithmetic = new Arithmetic(this.bdd);
  }

  constant(value: Value): SymbolicValue {
    if (typeof value === "number") return integer(constantWord(value));
    return { word: constantWord(remembered(this.codes, value, () => this.codes.size)), coded: TRUE };
  }

  ofSlot(slot: Slot, time: Time): SymbolicValue {
    const domain = this.encoding.domains[slot];
    const bits = this.encoding.variablesOf[slot].map((variable) => this.bdd.variable(variable + time));
    if (this.encoding.isOneHot(slot)) {
      const values = bits.map((_, position) => this.constant(valueAt(domain, position)));
      return values.reduce((rest, value, position) => this.choose(bits[position], value, rest));
    }
    if (domain.kind === "bool") return boolean(bits[0]);
    if (domain.kind === "int") {
      const position = unsignedWord(bits, domainSize(domain) - 1);
      return integer(domain.min === 0 ? position : this.arithmetic.add(position, constantWord(domain.min)));
    }
    const select = (first: number, bit: number): SymbolicValue => {
      if (bit < 0) return this.constant(domain.values[first]);
      const upper = first + 2 ** bit;
      const lower = select(first, bit - 1);
      return upper < domain.values.length ? this.choose(bits[bit], select(upper, bit - 1), lower) : lower;
    };
    return select(0, bits.length - 1);
  }

  choose(condition: Edge, a: SymbolicValue, b: SymbolicValue): SymbolicValue {
    return {
      word: this.arithmetic.choose(condition, a.word, b.word),
      coded: this.bdd.ite(condition, a.coded, b.coded),
    };
  }

  equal(a: SymbolicValue, b: SymbolicValue): Edge {
    const sameKind = this.bdd.iff(a.coded, b.coded);
    return sameKind === FALSE ? FALSE : this.bdd.and(sameKind, this.arithmetic.equal(a.word, b.word));
  }

  inRange(term: SymbolicValue, min: number, max: number): Edge {
    return this.bdd.and(not(term.coded), this.arithmetic.within(term.word, min, max));
  }
}
