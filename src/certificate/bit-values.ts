import { domainSize } from "../model/domain";
import type { Interval } from "../model/interval";
import type { Domain, Value } from "../model/types";
import { remembered } from "../support/remembered";
import { type Diagrams, FALSE, not, type Ref, TRUE } from "./diagrams";
import { type Bits, constantBits, Integers } from "./integers";

/** A value of any type, for every state at once. Where `fault` holds it has none, and the rest means nothing. */
export interface BitValue {
  readonly isBoolean: Ref;
  readonly isSymbol: Ref;
  /** An integer, 0 or 1 for a Boolean, or a symbol's number. */
  readonly bits: Bits;
  readonly fault: Ref;
}

export function ofInteger(bits: Bits, fault = FALSE): BitValue {
  return { isBoolean: FALSE, isSymbol: FALSE, bits, fault };
}

export function ofTruth(holds: Ref, fault = FALSE): BitValue {
  return { isBoolean: TRUE, isSymbol: FALSE, bits: [holds, FALSE], fault };
}

export const truthOf = (value: BitValue): Ref => value.bits[0];

/** What can be done with values of any type. */
export class BitValues {
  readonly integers: Integers;
  private readonly symbols = new Map<string, number>();

  constructor(private readonly dd: Diagrams) {
    this.integers = new Integers(dd);
  }

  constant(value: Value): BitValue {
    if (typeof value === "boolean") return ofTruth(value ? TRUE : FALSE);
    if (typeof value === "number") return ofInteger(constantBits(value));
    return { ...ofInteger(constantBits(remembered(this.symbols, value, () => this.symbols.size))), isSymbol: TRUE };
  }

  /** The value whose position in the domain is spelt by these levels, or the first value outside `known`. */
  read(domain: Domain, levels: readonly number[], known = TRUE): BitValue {
    const position = this.position(levels).map((bit) => this.dd.and(bit, known));
    if (domain.kind === "bool") return ofTruth(position[0]);
    if (domain.kind === "int")
      return ofInteger(domain.min === 0 ? position : this.integers.add(position, constantBits(domain.min)));
    let values = domain.values.map((value) => this.constant(value));
    for (const bit of position.slice(0, -1)) {
      values = values.flatMap((even, i) => (i % 2 ? [] : [this.choose(bit, values[i + 1] ?? even, even)]));
    }
    return values[0];
  }

  /** Whether these levels spell a position of the domain at all. */
  inRange(domain: Domain, levels: readonly number[]): Ref {
    return this.integers.less(this.position(levels), constantBits(domainSize(domain)));
  }

  /** Any integer of the interval, as chosen by bits at `level` and below that nothing else uses. */
  anyWithin({ low, high }: Interval, level: number): { bits: Bits; levels: number } {
    const { integers } = this;
    const span = constantBits(BigInt(high) - BigInt(low));
    const width = span.length - 1;
    const free = this.position(Array.from({ length: width }, (_, bit) => level + 2 * (width - 1 - bit)));
    const offset = integers.choose(integers.less(span, free), span, free);
    return { bits: integers.add(offset, constantBits(low)), levels: 2 * width };
  }

  choose(condition: Ref, a: BitValue, b: BitValue): BitValue {
    const { dd } = this;
    return {
      isBoolean: dd.ite(condition, a.isBoolean, b.isBoolean),
      isSymbol: dd.ite(condition, a.isSymbol, b.isSymbol),
      bits: this.integers.choose(condition, a.bits, b.bits),
      fault: dd.ite(condition, a.fault, b.fault),
    };
  }

  equal(a: BitValue, b: BitValue): Ref {
    const { dd } = this;
    const typesDiffer = dd.or(dd.xor(a.isBoolean, b.isBoolean), dd.xor(a.isSymbol, b.isSymbol));
    return dd.and(not(typesDiffer), this.integers.equal(a.bits, b.bits));
  }

  isInteger(value: BitValue): Ref {
    return not(this.dd.or(value.isBoolean, value.isSymbol));
  }

  inDomain(value: BitValue, domain: Domain): Ref {
    if (domain.kind === "bool") return value.isBoolean;
    if (domain.kind === "enum") return this.dd.any(domain.values.map((v) => this.equal(value, this.constant(v))));
    return this.dd.and(this.isInteger(value), this.integers.between(value.bits, domain.min, domain.max));
  }

  private position(levels: readonly number[]): Bits {
    return [...levels.map((level) => this.dd.node(level, FALSE, TRUE)), FALSE];
  }
}
