import type { Edge } from "../bdd/edge";
import type { Manager } from "../bdd/manager";
import type { State, Trace } from "../model/types";
import type { SymbolicSystem } from "../symbolic/system";
import type { Traits } from "./traits";
import type { EngineOptions, PropertyResult, Strategy } from "./types";

/** An invariant to decide. */
export interface Goal {
  /** The states that break it. */
  readonly violation: Edge;
  /** Fields of the result that the engine fills in as it goes, so that they survive a limit. */
  details: Pick<PropertyResult, "refinements" | "predicates" | "predecessorRounds" | "rounds">;
}

export type Outcome =
  /** `states` is the set to count, and `proof` an inductive subset of it with no violation. */
  | { readonly verdict: "pass"; readonly states: Edge; readonly proof: Edge }
  | { readonly verdict: "fail"; readonly trace: Trace }
  | { readonly verdict: "unknown"; readonly states: Edge; readonly spurious: State };

export interface Job {
  readonly bdd: Manager;
  readonly system: SymbolicSystem;
  readonly goals: readonly Goal[];
  readonly options: EngineOptions;
  readonly traits: Traits;
  readonly choose: Strategy | undefined;
  /** Says what the engine is doing, for progress displays. */
  phase(description: string): void;
  /** Tells of states that are all reachable. It may end the run, which then starts again with wider ranges. */
  reached(states: Edge): void;
  decide(goal: Goal, outcome: Outcome): void;
}

/** An engine decides every goal of its job, in any order. */
export type Engine = (job: Job) => void;

/** As much of a result as is known where the verdict is found. */
export type Answer = Pick<PropertyResult, "verdict"> & Partial<PropertyResult>;
