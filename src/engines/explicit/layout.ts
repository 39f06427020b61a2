import { domainBits, valueAt } from "../../model/domain";
import type { Value, Variable } from "../../model/types";

/** Where a variable's position in its domain is kept. */
export interface Field {
  readonly word: number;
  readonly shift: number;
  readonly mask: number;
}

/** The sign bit stays clear, so that a word is never negative. */
export const WORD_BITS = 31;

/** Packs a state into 32-bit words. No variable straddles two. */
export class Layout {
  readonly fields: readonly Field[];
  readonly words: number;

  constructor(private readonly variables: readonly Variable[]) {
    const used = [0];
    this.fields = variables.map(({ domain }) => {
      const bits = domainBits(domain);
      // Looking only at the last few words keeps this linear.
      let word = Math.max(0, used.length - 4);
      while (word < used.length && used[word] + bits > WORD_BITS) word++;
      const shift = used[word] ?? 0;
      used[word] = shift + bits;
      return { word, shift, mask: 2 ** bits - 1 };
    });
    this.words = used.length;
  }

  unpack(words: Int32Array): Value[] {
    return this.fields.map(({ word, shift, mask }, at) =>
      valueAt(this.variables[at].domain, (words[word] >> shift) & mask),
    );
  }
}
