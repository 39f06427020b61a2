// How a model relates to the text it was written as. None of this is part of its hash.
import type { ExprId, Place } from "./types";

/** A statement or a label in the source. The threads that run one piece of code share its sites. */
export interface Site {
  readonly place: Place;
  /** Its name, if the site is a label. */
  readonly label?: string;
}

/** A site that a step runs. */
export interface Visit {
  /** An index into `Model.sites`. */
  readonly site: number;
  /** A condition on the state before the step, if the step does not always run the site. */
  readonly when?: ExprId;
}

/** One way for a program to go wrong. */
export interface ErrorCause {
  /** Holds in the states that break `no errors` for this cause. */
  readonly when: ExprId;
  readonly message: string;
  /** The index of the process at fault. */
  readonly process?: number;
  readonly place?: Place;
  /** It is no error of the program's: a value would leave a range that the compiler guessed. */
  readonly guess?: Guess;
  /** The message with its values, for each way to get here. */
  readonly quotes?: readonly Quotation[];
}

export interface Guess {
  /** As in the source. The elements of an array have one name, `a[…]`, and so have the threads' copies of a local. */
  readonly variable: string;
  readonly min: number;
  readonly max: number;
}

/** By a guess's `variable`: how many times further than at first its range reaches. */
export type Widening = Readonly<Record<string, number>>;

/** Its expressions read the state before the process's `step` or, without one, the state that has the error. */
export interface Quotation {
  readonly step?: number;
  readonly when: ExprId;
  /** Texts, and the expressions whose values stand between them. */
  readonly parts: readonly (string | ExprId)[];
}
