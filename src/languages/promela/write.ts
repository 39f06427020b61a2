import type { Model } from "../../model/types";
import { writeProgram } from "./program";

/**
 * The model as Promela, for SPIN. An assertion fails exactly where an invariant is broken, or where a step would
 * assign out of range or divide by zero. Throws an `InputError` if Promela's 32-bit integers might not suffice.
 */
export function toPromela(model: Model): string {
  return writeProgram(model);
}
