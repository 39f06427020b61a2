import { guardFaults } from "../../../passes/fault-free";
import { isPlainlySafe } from "../../../passes/plainly-safe";
import type { Model } from "../../../model/types";

/** SMV refuses a fault in any state. So a step that would fault is disabled, and a last invariant says that none would. */
export function withFaultsStated(model: Model): Model {
  const guarded = model.faults === "reachable" && !isPlainlySafe(model) ? guardFaults(model) : undefined;
  // A fault in an initial value is left for the reader to refuse.
  if (!guarded || guarded.soundStart !== undefined) return model;
  const invariants = [...guarded.model.invariants, { name: "no_faults", condition: guarded.faultless }];
  return { ...guarded.model, invariants };
}
