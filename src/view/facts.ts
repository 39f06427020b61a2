import type { PropertyResult, Verification } from "../engines/types";
import { defined, describeParams } from "./format";
import { isRow } from "./shapes";

export const FACTS_MIME = "application/vnd.tmmc.facts.v1+json";

export const FACT_FIELDS = ["verdict", "states", "refinements", "predicates", "value", "vacuous"] as const;

/** What must come out the same when a notebook is run again, whatever the machine. */
export interface Fact {
  readonly key: string;
  /** It was read from a run file, and not measured again. */
  readonly reused?: true;
  /** Of a property that releases before temporal logic skipped, and so saved no fact of. */
  readonly temporal?: true;
  readonly values: Partial<Pick<PropertyResult, (typeof FACT_FIELDS)[number]>>;
}

function fact(context: readonly string[], result: PropertyResult, engine?: string): Fact {
  const { property, verdict, states, refinements, predicates, value, kind = "invariant" } = result;
  // Which engine wins a race varies, and these two figures with it.
  const raced = engine === "auto" || result.answeredBy !== undefined;
  const vacuous = result.vacuous || undefined;
  return {
    key: [...context, property].join(" / "),
    ...(kind !== "invariant" && { temporal: true }),
    values: defined({ verdict, states, value, vacuous, ...(raced ? {} : { refinements, predicates }) }),
  };
}

/** The facts of a verification, or of results or rows, one or many. */
export function factsOf(value: Verification | PropertyResult | readonly PropertyResult[]): Fact[] {
  if ("results" in value) return value.results.map((result) => fact([value.model, value.engine], result, value.engine));
  return [value].flat().map((result) => {
    if (!isRow(result)) return fact([], result);
    const instance = [result.model, `n=${result.n}`, ...describeParams(result.params)].join(" ");
    const found = fact([instance, result.label ?? result.engine], result, result.engine);
    return result.reused ? { ...found, reused: true } : found;
  });
}
