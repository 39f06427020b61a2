import type { ManagerOptions } from "../bdd/memory";
import type { Model } from "../model/types";
import { checkInvariants } from "./invariants";
import type { EngineHooks, EngineOptions, PropertyResult } from "./types";

export { countStates } from "./invariants";

/** Decides a model's properties on this thread. A limit is a verdict; a mistake in the model is thrown. */
export function check(
  model: Model,
  options: EngineOptions,
  hooks: EngineHooks = {},
  stress?: ManagerOptions["stress"],
): PropertyResult[] {
  return checkInvariants(model, options, hooks, stress);
}
