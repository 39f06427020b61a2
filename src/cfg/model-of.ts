import { guessedStops } from "../model/guesses";
import { offerVariants } from "../model/recompile";
import type { Model } from "../model/types";
import { analyse, reanalyse } from "./analyse/analyse";
import { emitModel } from "./emit/model";
import type { Program } from "./program";

/** Graphs → ranges and uses → steps. The graphs are kept only where a run may want another variant of the model. */
export function modelOf(name: string, program: Program): Model {
  const first = analyse(program);
  const model = emitModel(name, first);
  const quotes = model.invariants.some(({ errors }) => errors?.some(({ quotes }) => quotes));
  if (!quotes && guessedStops(model).length === 0) return model;
  return offerVariants(model, (variant) => emitModel(name, reanalyse(first, variant)));
}
