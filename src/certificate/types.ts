import type { State, Widening } from "../model/types";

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

/** The certificate proves the property. */
export interface CertificateAccepted {
  readonly format: "tmmc-certificate-check";
  readonly valid: true;
  readonly property: string;
  /** The model has no initial state, so that anything can be proved of it. */
  readonly vacuous?: true;
}

/** The certificate proves nothing. The property may hold all the same. */
export interface CertificateRejected {
  readonly format: "tmmc-certificate-check";
  readonly valid: false;
  readonly property: string;
  /**
   * The first condition that failed:
   * - `model`: the certificate has this model's hash and variables, and names one of its invariants.
   * - `initial`: it holds every initial state.
   * - `step`: no step leads out of it.
   * - `property`: all its states satisfy the invariant.
   * - `range`: no thread of a program stops at the end of a range that was guessed.
   */
  readonly condition: "model" | "initial" | "step" | "property" | "range";
  readonly reason: string;
  /** A state that shows it. With `model` there is one if the variables fit and another condition fails too. */
  readonly state?: State;
  /** The process whose step leads out of the certificate from `state`. */
  readonly process?: string;
  /** That step. */
  readonly step?: string;
  /** The inputs of that step, if the model has any. */
  readonly inputs?: State;
  /** Where that step leads. */
  readonly next?: State;
}

export type CertificateCheck = CertificateAccepted | CertificateRejected;
