import type { Outside } from "../model/protocol";
import type { Fairness, Strength } from "../model/types";
import type { Graph } from "./graph";
import type { Handle } from "./heap";
import type { Origin } from "./origin";

export const NO_ERRORS = "no errors";

export type Property = { readonly name: string } & (
  | { readonly kind: "invariant"; readonly condition: Graph }
  | { readonly kind: "leadsTo"; readonly trigger: Graph; readonly response: Graph }
  | { readonly kind: "deadlock" }
);

/** A program as graphs: what a language hands over. */
export interface Program {
  /** Every thread, by name and in order. */
  readonly handles: ReadonlyMap<string, Handle>;
  readonly threads: readonly Graph[];
  readonly conditions: readonly Graph[];
  readonly properties: readonly Property[];
  readonly fairness?: Fairness["processes"];
  readonly fairLabels: readonly { readonly label: string; readonly strength: Exclude<Strength, "none"> }[];
  /** The statements in the threads' code, run or not. */
  readonly statements: ReadonlySet<Origin>;
  /** The labels in which a thread can be seen. */
  readonly labels: ReadonlySet<string>;
  readonly warnings: Set<string>;
  /** Writes the graphs anew, with a check at each write to a cell that now has a limit. */
  rebuild(): void;
}

/** A program with n left open. */
export interface OpenProgram extends Program {
  /** What runs before the threads start. */
  readonly top: Graph;
  /** The conditions that cannot be read so, and why. */
  readonly unread: ReadonlyMap<Graph, Outside>;
}
