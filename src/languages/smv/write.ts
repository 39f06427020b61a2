import { InputError } from "../../support/errors";
import type { Model } from "../../model/types";
import { ProgramWriter } from "./writer/program";

/**
 * A model as an SMV program with the same reachable states, verdicts and shortest counterexamples. Names stay as
 * they are wherever SMV allows.
 */
export function toSmv(model: Model): string {
  if (model?.format !== "tmmc-model")
    throw new InputError("toSmv takes a model, such as one from system() or loadSmv()");
  return new ProgramWriter(model).text();
}
