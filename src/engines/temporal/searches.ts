// The properties that an engine for invariants can decide, or nearly.
import { compound, type Compound, holds, isPropositional, toCondition } from "../../model/formulas";
import type { Formula, Invariant, Model, State, TemporalProperty } from "../../model/types";
import type { PropertyResult } from "../types";
import { Recorders } from "./recorders";

/** A search for a state, which an invariant's counterexample ends in. */
export interface Search {
  readonly name: string;
  readonly target: Formula;
  /** The state counts only on a path that is fair for this kind of property. */
  readonly onFairPaths?: "ltl" | "ctl";
  /** Whether finding the state is a `pass`. */
  readonly isHopedFor: boolean;
}

export function searchOfInvariant({ name, condition, onFairPaths }: Invariant): Search {
  return { name, target: compound("not", holds(condition)), onFairPaths, isHopedFor: false };
}

/** Of "can this ever happen?", and of an invariant on steps. */
export function searchOfProperty(property: TemporalProperty): Search | undefined {
  if (property.kind !== "ltl" && property.kind !== "ctl") return undefined;
  const { name, formula, finite, initially } = property;
  const { op, args = [], within } = formula as Partial<Compound>;
  if (within || args.length !== 1 || !isPropositional(args[0])) return undefined;
  if (finite && op === "G") return { name, target: compound("not", args[0]), isHopedFor: false };
  return initially && op === "EF" ? { name, target: args[0], onFairPaths: "ctl", isHopedFor: true } : undefined;
}

/** A model whose invariants fail just where the searches succeed. */
export function asInvariants(model: Model, searches: readonly Search[]): Model {
  const recorders = new Recorders(model);
  const { table } = recorders;
  const invariants = searches.map(({ name, target, onFairPaths }) => ({
    name,
    condition: table.not(toCondition(table, onFairPaths ? target : recorders.record(target))),
  }));
  return { ...recorders.model(false), invariants };
}

/** A result for {@link asInvariants} in the model's own variables. */
export function withoutRecorders(model: Model, result: PropertyResult): PropertyResult {
  const own = (state: State): State => Object.fromEntries(model.variables.map(({ name }) => [name, state[name]]));
  return {
    ...result,
    ...(result.trace && { trace: result.trace.map((entry) => ({ ...entry, state: own(entry.state) })) }),
    ...(result.spurious && { spurious: own(result.spurious) }),
  };
}
