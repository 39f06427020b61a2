import { domainBits } from "../../model/domain";
import type { Domain } from "../../model/types";

type IntegerDomain = Extract<Domain, { kind: "int" }>;

/** Up to this many values are listed one by one; of more, only the least and the greatest count. */
const LISTED = 64;

/** The values at which an integer variable has been seen. */
export class Seen {
  readonly listed = new Set<number>();
  /** The variables that it is ever a copy of. */
  readonly sources = new Set<number>();
  /** Whether it is ever given anything but a constant. */
  isComputed = false;
  /** Set once its values leave nothing to save. */
  isHopeless = false;
  escapes = 0;
  private low = Infinity;
  private high = -Infinity;

  constructor(private readonly declared: IntegerDomain) {}

  /** Tells whether the value is new. */
  add(value: number): boolean {
    const { listed, declared } = this;
    if (listed.has(value)) return false;
    if (listed.size <= LISTED) listed.add(value);
    else if (this.low <= value && value <= this.high) return false;
    this.low = Math.min(this.low, value);
    this.high = Math.max(this.high, value);
    const fits = Number.isInteger(value) && declared.min <= value && value <= declared.max;
    const isWide = listed.size > LISTED && this.high - this.low >= (declared.max - declared.min) / 4;
    this.isHopeless ||= !fits || isWide;
    return true;
  }

  addRange(min: number, max: number): void {
    for (let value = min; value <= Math.min(max, min + LISTED); value++) this.add(value);
    this.add(max);
  }

  /** How many values may be listed at the cost of at most one more bit. */
  room(): number {
    return Math.min(LISTED, Math.max(8, 2 ** Math.ceil(Math.log2(this.listed.size * 1.1 + 1))));
  }

  isNear(value: number): boolean {
    return [...this.listed].some((other) => Math.abs(other - value) <= this.listed.size);
  }

  /** A domain that holds every value seen, if there is one with fewer bits than the declared. */
  domain(): Domain | undefined {
    const domain = this.listed.size <= LISTED ? this.exactly() : this.roughly();
    return domainBits(domain) < domainBits(this.declared) ? domain : undefined;
  }

  private exactly(): Domain {
    const hull: Domain = { kind: "int", min: this.low, max: this.high };
    const list: Domain = { kind: "enum", values: [...this.listed].sort((a, b) => a - b) };
    return domainBits(list) < domainBits(hull) ? list : hull;
  }

  /** Among so many values, walks have hardly met the extremes. */
  private roughly(): Domain {
    const { low, high, declared } = this;
    const min = Math.max(declared.min, low >= 0 ? 0 : 2 * low - high);
    const size = 2 ** Math.ceil(Math.log2(2 * high - low - min + 1));
    return { kind: "int", min, max: Math.min(declared.max, min + size - 1) };
  }
}
