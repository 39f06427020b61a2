import { lazy } from "../support/lazy";
import { outsideCone, pinnedVariables } from "./cone";
import type { Model } from "./types";

const { resetDeadVariables } = lazy<typeof import("./dead-variables")>(() => require("./dead-variables"));
const { hide } = lazy<typeof import("./hiding")>(() => require("./hiding"));

export interface Simplification {
  /** Variables that are to take any value. None may be pinned. */
  readonly hidden: ReadonlySet<number>;
  /** Whether to leave out the variables that no invariant depends on, or also none that coverage does. */
  readonly cone: "none" | "invariants" | "coverage";
  readonly reset: boolean;
}

export interface Simplified {
  /** It has the same variables, processes and step names, and a counterexample for each one of the original. */
  readonly model: Model;
  /** The variables that were hidden or left out, which have one value there. */
  readonly absent: ReadonlySet<number>;
  readonly reset: number;
  /** Whether just the same steps and sites can run. */
  readonly keepsCoverage: boolean;
}

/** Nothing if the model stays as it is. It must be free of faults. */
export function simplify(model: Model, { hidden, cone, reset }: Simplification): Simplified | undefined {
  let result: Simplified = { model, absent: new Set(), reset: 0, keepsCoverage: true };
  if (cone !== "none") {
    const pinned = pinnedVariables(model);
    let absent = outsideCone(model, pinned, cone === "coverage");
    const needed = new Set([...hidden].filter((variable) => !absent.has(variable)));
    // What only hidden variables and their tests depended on falls out of the cone too.
    const blurred = needed.size > 0 ? hide(model, needed).model : model;
    if (needed.size > 0) absent = outsideCone(blurred, pinned, cone === "coverage");
    const rest = absent.size > needed.size ? hide(blurred, absent) : { model: blurred, keepsGuards: true };
    result = { ...result, model: rest.model, absent, keepsCoverage: needed.size === 0 && rest.keepsGuards };
  }
  if (reset && hasSeveralLocals(model)) result = { ...result, ...resetDeadVariables(result.model) };
  return result.model === model ? undefined : result;
}

/** A process whose only local is its program counter has nothing to reset. */
function hasSeveralLocals({ variables }: Model): boolean {
  const owners = variables.flatMap(({ owner }) => owner ?? []);
  return new Set(owners).size < owners.length;
}
