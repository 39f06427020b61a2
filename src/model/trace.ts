import type { State } from "./types";

/** The initial state, which has only `state`, or a step and the state it leads to. */
export interface TraceEntry {
  readonly process?: string;
  readonly step?: string;
  /** The inputs chosen for this step, if the model has any. */
  readonly inputs?: State;
  readonly state: State;
}

export type Trace = readonly TraceEntry[];
