import type { Row } from "../../experiment/row";
import * as is from "../../support/rules";

/** A figure of a row that can be charted. */
export type Measure =
  | "seconds"
  | "peakNodes"
  | "operations"
  | "states"
  | "refinements"
  | "predicates"
  | "predecessorRounds"
  | "reorderings"
  | "traceSteps"
  | "value";

interface Description {
  readonly name: string;
  readonly axis?: string;
  /** It is often 0, so that its axis is linear. */
  readonly small?: true;
  /** What to do about rows that lack it. */
  readonly hint?: string;
}

const REFINING = "the engines tmmcir and split report them";

export const MEASURES: Record<Measure, Description> = {
  seconds: { name: "time", axis: "time (s)" },
  peakNodes: { name: "peak nodes", axis: "peak BDD nodes" },
  operations: { name: "operations", axis: "BDD operations", hint: "only the BDD engines of this release count them" },
  states: { name: "states", hint: "sweep with count: true" },
  refinements: { name: "refinements", small: true, hint: REFINING },
  predicates: { name: "predicates", small: true, hint: REFINING },
  predecessorRounds: { name: "predecessor rounds", small: true, hint: REFINING },
  reorderings: { name: "reorderings", small: true, hint: "sweep with reorder: true" },
  traceSteps: { name: "trace steps", small: true, hint: "a failure has a trace" },
  value: { name: "value", small: true, hint: "a COMPUTE specification has one" },
};

export const DEFAULT_MEASURES: readonly Measure[] = ["seconds", "peakNodes"];
export const MEASURES_RULE = is.oneOrMore(is.among(Object.keys(MEASURES)));

/** A count of states is in decimal, as it may be too large for a number. */
export function measureOf(row: Row, measure: Measure): number | string | undefined {
  if (measure === "traceSteps") return row.trace && row.trace.length - 1;
  if (measure === "value") return typeof row.value === "number" ? row.value : undefined;
  return row[measure];
}

export function log10(value: number | string): number {
  if (typeof value === "number") return Math.log10(value);
  const leading = value.slice(0, 15);
  return Math.log10(Number(leading)) + value.length - leading.length;
}

/** The extremes of a row's times or, where the sweep took as many as it needed, their middle half. */
export function spreadOf({ samples, steady, secondsMin, secondsMax }: Row): [number, number] | undefined {
  if (!(samples?.length > 1)) return undefined;
  if (steady === undefined) return [secondsMin, secondsMax];
  const sorted = [...samples].sort((a, b) => a - b);
  const quarter = sorted.length >> 2;
  return [sorted[quarter], sorted[sorted.length - 1 - quarter]];
}
