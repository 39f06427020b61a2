import { InputError } from "../support/errors";
import type { Row } from "./row";

/** A sweep could not go on, because its file or its queue failed. */
export class SweepError extends InputError {
  override name = "SweepError";

  constructor(
    message: string,
    /** The rows finished until then, saved or not. */
    readonly rows: readonly Row[],
  ) {
    super(message);
  }
}
