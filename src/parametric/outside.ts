import type { Place } from "../model/types";

/** Something in a correct system that the method cannot treat. It makes a verdict `unknown`, and is no error. */
export class Outside extends Error {
  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }

  get reason(): string {
    const { message, place } = this;
    return place ? `${message}, at ${place.file}:${place.line}: ${place.text.trim()}` : message;
  }
}
