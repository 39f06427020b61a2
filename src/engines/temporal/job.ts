import type { PropertyKind } from "../../model/properties";
import type { PropertyResult } from "../types";
import type { PathSystem } from "./path-system";

export type Answer = Pick<PropertyResult, "verdict"> & Partial<PropertyResult>;

/** What an algorithm is given to decide one temporal property. */
export interface PathJob {
  readonly paths: PathSystem;
  /** The kind that the property was written in, which decides its fairness. */
  readonly kind: PropertyKind;
  /** Fields of the result that the algorithm fills in as it goes, so that they survive a limit. */
  readonly details: Partial<PropertyResult>;
  phase(description: string): void;
}
