import type { Model } from "../../model/types";
import { limitsOf } from "../../support/limits";
import type { EngineOptions, PropertyResult } from "../types";

export type Report = (result: PropertyResult) => void;

/**
 * Decides every property of a model, and reports each once, in any order and in that model's variables. A layer is a
 * function from one checker to another: it rewrites the model on the way down, and the results on the way up.
 */
export type Checker = (model: Model, options: EngineOptions, report: Report) => void;

export function resultsOf(checker: Checker, model: Model, options: EngineOptions, report?: Report): PropertyResult[] {
  const results: PropertyResult[] = [];
  checker(model, options, (result) => {
    results.push(result);
    report?.(result);
  });
  return results;
}

/** The options of a run that only serves another: the same engine and limits, and nothing but a verdict. */
export function verdictOnly(options: EngineOptions): EngineOptions {
  return { engine: options.engine, ...limitsOf(options) };
}
