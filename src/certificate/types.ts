import type { Widening } from "../model/types";

/**
 * An inductive invariant over a model's own variables, as an ordered decision diagram without complement edges.
 * It says nothing of bit patterns that stand for no value.
 */
export interface Certificate {
  readonly format: "tmmc-certificate";
  readonly version: 1;
  readonly model: string;
  readonly modelHash: string;
  /** It is about the program with its guessed ranges widened so, and has the hash of that model. */
  readonly widening?: Widening;
  readonly property: string;
  /**
   * Every bit of every variable, from the top of the order down: the variable's name, and which bit (0 is the least
   * significant) of the value's position in its domain.
   */
  readonly bits: readonly (readonly [variable: string, bit: number])[];
  /** References are 0 for false, 1 for true and k + 2 for `nodes[k]`; a node refers to earlier nodes only. */
  readonly nodes: readonly (readonly [indexInBits: number, whenClear: number, whenSet: number])[];
  readonly root: number;
}
