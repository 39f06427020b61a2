import { outsideCone, pinnedVariables } from "./cone";
import { domainSize } from "../model/domain";
import { assignmentsIn, localsByProcess, variablesRead } from "../model/graph";
import type { Model } from "../model/types";
import { resetDeadVariables } from "./dead-variables";
import { hide } from "./hiding";

const MANY_PROCESSES = 1000;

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
    const loosened = needed.size > 0 ? hide(model, needed).model : model;
    if (needed.size > 0) absent = outsideCone(loosened, pinned, cone === "coverage");
    const rest = absent.size > needed.size ? hide(loosened, absent) : { model: loosened, keepsGuards: true };
    result = { ...result, model: rest.model, absent, keepsCoverage: needed.size === 0 && rest.keepsGuards };
  }
  // A process whose only local is its program counter has nothing to reset.
  const locals = reset ? localsToReset(result.model) : [];
  if (locals.some((own) => own.length > 1)) result = { ...result, ...resetDeadVariables(result.model, locals) };
  return result.model === model ? undefined : result;
}

/** By process. Among very many processes, the analysis pays only for locals that some step overwrites. */
function localsToReset(model: Model): number[][] {
  const { variables, processes } = model;
  const isWorthIt = processes.length > MANY_PROCESSES ? overwritten(model) : undefined;
  const matters = (local: number): boolean => domainSize(variables[local].domain) > 1 && isWorthIt?.[local] !== 0;
  return localsByProcess(model).map((locals) => locals.filter(matters));
}

/** 1 for each variable that is given a value which does not depend on its old one. */
function overwritten(model: Model): Uint8Array {
  const marks = new Uint8Array(model.variables.length);
  for (const { variable, value } of assignmentsIn(model)) {
    if (marks[variable] || model.variables[variable].owner === undefined) continue;
    const isFixed = value === undefined || model.expressions[value].op === "const";
    if (isFixed || !variablesRead(model, [value], "var").includes(variable)) marks[variable] = 1;
  }
  return marks;
}
