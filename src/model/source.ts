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
}
