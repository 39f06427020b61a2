import { guardFaults } from "../../passes/fault-free";
import { isPlainlySafe } from "../../passes/plainly-safe";
import { InputError } from "../../support/errors";
import type { Model } from "../../model/types";
import { pathsOf } from "./writer/paths";
import { writeProgram } from "./writer/program";

/**
 * A model as an SMV program with the same reachable states, verdicts and shortest counterexamples. Names stay as
 * they are wherever SMV allows.
 */
export function toSmv(model: Model): string {
  if (model?.format !== "tmmc-model")
    throw new InputError("toSmv takes a model, such as one from system() or loadSmv()");
  return writeProgram(pathsOf(withFaultsStated(model)));
}

/** SMV refuses a fault in any state. So a step that would fault is disabled, and a last invariant says that none would. */
function withFaultsStated(model: Model): Model {
  const guarded = model.faults === "reachable" && !isPlainlySafe(model) ? guardFaults(model) : undefined;
  // A fault in an initial value is left for the reader to refuse.
  if (!guarded || guarded.soundStart !== undefined) return model;
  const invariants = [...guarded.model.invariants, { name: "no_faults", condition: guarded.faultless }];
  return { ...guarded.model, invariants };
}
