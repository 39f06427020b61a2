import { Outside } from "../model/protocol";
import { ModelError } from "../support/errors";
import type { Place } from "../support/place";
import type { Cell } from "./heap";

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

/** One way to get to a piece of code, through calls and rounds of loops. */
export interface Route {
  readonly parent?: Route;
  /** The call or the loop, and which function or which round of it. */
  readonly via?: unknown;
  readonly round?: unknown;
  /** If it stands for every round of a loop over all ids: the cell that has the round's number. */
  readonly id?: Cell;
}

/** The round of a loop that stays one. */
export const EVERY_ROUND = Symbol("every round");

/** Gives up on what is right at any one size, but cannot be treated with n left open. */
export function outside(origin: Origin, reason = `${origin.text} is outside what can be read for every n`): never {
  throw new Outside(reason, origin.place);
}
