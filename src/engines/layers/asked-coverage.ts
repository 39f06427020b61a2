import { ExpressionTable } from "../../model/expression-table";
import type { Model } from "../../model/types";
import { type Checker, resultsOf, verdictOnly } from "./layer";
import type { Coverage, EngineOptions } from "../types";

/** With the option `coverage`, gives every verdict an exact list, from a search of its own if the engine has none. */
export function withAskedCoverage(next: Checker): Checker {
  return (model, options, report) => {
    if (!options.coverage) return next(model, options, report);
    const results = resultsOf(next, model, options);
    const known = results.flatMap(({ coverage }) => coverage ?? []);
    const isWanted = results.some(({ verdict }) => verdict !== "limit");
    const coverage =
      known.find(({ exact }) => exact) ?? (isWanted ? explore(next, model, options) : undefined) ?? known[0];
    for (const result of results) report(coverage && result.verdict !== "limit" ? { ...result, coverage } : result);
  };
}

function explore(next: Checker, model: Model, options: EngineOptions): Coverage | undefined {
  const table = new ExpressionTable(model.expressions);
  const invariants = [{ name: "coverage", condition: table.constant(true) }];
  const search: EngineOptions = {
    ...verdictOnly(options),
    engine: "saturation",
    coverage: true,
    simplify: options.simplify,
  };
  return resultsOf(next, { ...model, expressions: table.nodes, invariants, temporal: undefined }, search)[0].coverage;
}
