import type { Place, State, Widening } from "./types";

/** The initial state, which has no `step`, or a step and the state it leads to. */
export interface TraceEntry {
  readonly process?: string;
  readonly step?: string;
  /** The inputs chosen for this step, if the model has any. */
  readonly inputs?: State;
  /** Every variable, the hidden ones too. */
  readonly state: State;
  /** The source line that the step runs. An entry with one also has `read` and `written`. */
  readonly place?: Place;
  /** If that line opens an `atomic` block: the lines inside it that the step ran. */
  readonly body?: readonly Place[];
  /** What a program's `choose` gave in this step, as text. */
  readonly chosen?: string;
  /** The shared variables that the step read, with the values it saw. */
  readonly read?: State;
  /** The variables that the step wrote, with their new values. */
  readonly written?: State;
  /** On the first entry: the variables that a compiler made, which tables and diagrams leave out. */
  readonly hidden?: readonly string[];
  /** On the first entry: how the program's guessed ranges were widened for this run. */
  readonly widening?: Widening;
  /** On the last entry of a program's trace: where its threads stand. */
  readonly positions?: readonly Position[];
  /** On the last entry of a lasso. */
  readonly loop?: Loop;
}

export type Trace = readonly TraceEntry[];

/** Threads that stand at one line. */
export interface Position {
  readonly processes: readonly string[];
  /** The line that they run next. */
  readonly place?: Place;
  /** The labelled statements that they are inside. */
  readonly labels?: readonly string[];
  /** Of threads that have moved: the locals that they may still read, by their short names. */
  readonly locals?: State;
  readonly finished?: true;
}

/** What repeats for ever. The last state is the one at `start`; if that is the last entry, nothing can move. */
export interface Loop {
  readonly start: number;
  /** The processes that can move nowhere in the loop. */
  readonly blocked: readonly string[];
  /** The processes that could move somewhere in the loop, but never do. */
  readonly passedOver: readonly string[];
  /** From the state at `since` on, what the property waits for never happens. It names a process if it is about one. */
  readonly starvation?: { readonly since: number; readonly process?: string };
}
