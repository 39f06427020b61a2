import type { PropertyResult, Verification } from "../engines/types";
import type { ProtocolTerm } from "../model/protocol";

/** Part of a line: a sign or word of logic, or something that the user named. */
export type Word = string | { readonly name: string };

export interface ReadableClause {
  /** `for all i ≠ j: i at critical ⇒ ¬(j at critical)` */
  readonly text: string;
  /** The same in parts, for typesetting. */
  readonly words: readonly Word[];
}

/** Clauses that together hold initially, are kept by every step and imply a property. */
export interface ReadableInvariant {
  readonly format: "tmmc-invariant";
  readonly version: 1;
  readonly model: string;
  readonly property: string;
  /** None, if the property holds in every state. */
  readonly clauses: readonly ReadableClause[];
  /** From `prove`: the least N that it speaks of, and the clauses as data. */
  readonly general?: {
    readonly from: number;
    readonly terms: readonly ProtocolTerm[];
    /** The program ignores n, so the proof is of its one size. */
    readonly hasOneSize?: true;
  };
}

/** The answer for one invariant and every N. */
export interface ProofResult extends PropertyResult {
  /** With `fail`: the least number of processes that fails, which is the size of `trace`. */
  readonly n?: number;
  /** With `pass`: the proof. */
  readonly invariant?: ReadableInvariant;
  /** With `unknown` or `limit`: the sizes at which the property was checked instead, and holds. */
  readonly checked?: readonly number[];
}

/** What `prove` resolves to and `tmmc prove --json` prints. */
export interface Proof extends Omit<Verification, "engine" | "results"> {
  readonly engine: "prove";
  /** It answers for every N from this one up. */
  readonly from: number;
  /** Present if the system is written for one N alone, which is then also `from`. */
  readonly to?: number;
  /** The program ignores n. `from` and `to` are then its number of threads. */
  readonly hasOneSize?: true;
  readonly results: readonly ProofResult[];
}
