import { type Diagrams, FALSE, not, type Ref, TRUE } from "./diagrams";

/** An integer in two's complement, least significant bit first. The last bit is the sign, and repeats for ever. */
export type Bits = readonly Ref[];

const bitOf = (a: Bits, i: number): Ref => a[Math.min(i, a.length - 1)];
const signOf = (a: Bits): Ref => a[a.length - 1];

function trim(bits: Ref[]): Bits {
  while (bits.length > 1 && bits.at(-1) === bits.at(-2)) bits.pop();
  return bits;
}

export function constantBits(value: number | bigint): Bits {
  const bits: Ref[] = [];
  let rest = BigInt(value);
  for (; rest !== 0n && rest !== -1n; rest >>= 1n) bits.push(rest & 1n ? TRUE : FALSE);
  return [...bits, rest === 0n ? FALSE : TRUE];
}

const ZERO = constantBits(0);

/** Exact arithmetic: every result is as wide as it needs to be. */
export class Integers {
  constructor(private readonly dd: Diagrams) {}

  add(a: Bits, b: Bits, carry = FALSE): Bits {
    const { dd } = this;
    const sum: Ref[] = [];
    for (let i = 0; i <= Math.max(a.length, b.length); i++) {
      const differ = dd.xor(bitOf(a, i), bitOf(b, i));
      sum.push(dd.xor(differ, carry));
      carry = dd.ite(differ, carry, bitOf(a, i));
    }
    return trim(sum);
  }

  sub(a: Bits, b: Bits): Bits {
    return this.add(a, b.map(not), TRUE);
  }

  mul(a: Bits, b: Bits): Bits {
    let product = ZERO;
    b.forEach((bit, i) => {
      const shifted = this.choose(bit, [...Array<Ref>(i).fill(FALSE), ...a], ZERO);
      product = i === b.length - 1 ? this.sub(product, shifted) : this.add(product, shifted);
    });
    return product;
  }

  /** Rounds towards zero. The results mean nothing where `b` is zero. */
  divide(a: Bits, b: Bits): { quotient: Bits; remainder: Bits } {
    const divisor = this.negateIf(signOf(b), b);
    const quotient = [FALSE];
    let remainder = ZERO;
    for (const bit of [...this.negateIf(signOf(a), a)].reverse()) {
      remainder = [bit, ...remainder];
      const fits = not(this.less(remainder, divisor));
      remainder = this.choose(fits, this.sub(remainder, divisor), remainder);
      quotient.unshift(fits);
    }
    return {
      quotient: this.negateIf(this.dd.xor(signOf(a), signOf(b)), quotient),
      remainder: this.negateIf(signOf(a), remainder),
    };
  }

  /** How many of the conditions hold. */
  count(conditions: readonly Ref[]): Bits {
    if (conditions.length <= 1) return [...conditions, FALSE];
    const half = conditions.length >> 1;
    return this.add(this.count(conditions.slice(0, half)), this.count(conditions.slice(half)));
  }

  /** Whether at least `k` conditions hold, in N·k nodes where the count itself would take N². */
  atLeast(k: number, conditions: readonly Ref[]): Ref {
    if (k <= 0 || k > conditions.length) return k <= 0 ? TRUE : FALSE;
    const { dd } = this;
    const enough = [TRUE, ...Array<Ref>(k).fill(FALSE)];
    const bottomUp = [...conditions].sort((f, g) => dd.level(g) - dd.level(f));
    bottomUp.forEach((condition, done) => {
      const fewestUseful = Math.max(1, k - (conditions.length - 1 - done));
      for (let j = Math.min(k, done + 1); j >= fewestUseful; j--)
        enough[j] = dd.ite(condition, enough[j - 1], enough[j]);
    });
    return enough[k];
  }

  equal(a: Bits, b: Bits): Ref {
    return this.dd.all(this.zip(a, b, (x, y) => not(this.dd.xor(x, y))));
  }

  less(a: Bits, b: Bits): Ref {
    const last = Math.max(a.length, b.length) - 1;
    let less = FALSE;
    for (let i = 0; i <= last; i++) {
      less = this.dd.ite(this.dd.xor(bitOf(a, i), bitOf(b, i)), bitOf(i === last ? a : b, i), less);
    }
    return less;
  }

  between(a: Bits, min: number, max: number): Ref {
    return not(this.dd.or(this.less(a, constantBits(min)), this.less(constantBits(max), a)));
  }

  choose(condition: Ref, a: Bits, b: Bits): Bits {
    return trim(this.zip(a, b, (x, y) => this.dd.ite(condition, x, y)));
  }

  private negateIf(condition: Ref, a: Bits): Bits {
    return condition === FALSE ? a : this.choose(condition, this.sub(ZERO, a), a);
  }

  private zip(a: Bits, b: Bits, combine: (x: Ref, y: Ref) => Ref): Ref[] {
    return Array.from({ length: Math.max(a.length, b.length) }, (_, i) => combine(bitOf(a, i), bitOf(b, i)));
  }
}
