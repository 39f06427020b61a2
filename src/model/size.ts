import { ModelError } from "../support/errors";
import type { Place } from "./types";

/** The most that a model may have, in any language. Building a larger one would exhaust Node's heap. */
export const SIZE_LIMITS = { processes: 200_000, variables: 1_000_000, steps: 1_000_000, expressions: 8_000_000 };

/** Call it before building that many, so that the refusal is quick. */
export function checkSize(what: keyof typeof SIZE_LIMITS, count: number, place?: Place): void {
  if (count <= SIZE_LIMITS[what]) return;
  const most = SIZE_LIMITS[what].toLocaleString("en-US");
  throw new ModelError(`the model is too large: it has more than ${most} ${what}, which is the limit`, place);
}
