import { ModelError } from "../support/errors";
import type { Place } from "../support/place";

/** A piece of the source. Each has one such object, so they can be compared. */
export interface Origin {
  readonly place: Place;
  /** Its code, on one line and cut short. */
  readonly text: string;
  /** Its name, if it is a labelled statement. */
  readonly label?: string;
}

export function refuse(origin: Origin, reason: string): never {
  throw new ModelError(reason, origin.place);
}
