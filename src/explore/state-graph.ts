import type { Value } from "../model/types";

/** The states of a set as rows in the paper's style: `(1,0|2)` has the globals 1 and 0, and the local 2. */
export interface StateListing {
  readonly format: "tmmc-states";
  /** The variable in each position of a row. */
  readonly columns: readonly string[];
  /** How many of the columns stand before the bar. */
  readonly globals: number;
  /** The size of the whole set, in decimal; `rows` may hold only its first states. */
  readonly total: string;
  readonly rows: readonly string[];
}

/** The reachable states of a process and the steps between them; past a limit, those nearest the initial states. */
export interface StateGraph extends Pick<StateListing, "columns" | "globals" | "total"> {
  readonly format: "tmmc-state-graph";
  readonly name: string;
  readonly states: readonly { readonly label: string; readonly initial: boolean }[];
  /** `environment` marks the steps of the other processes' guarantees. */
  readonly edges: readonly {
    readonly from: number;
    readonly to: number;
    readonly label: string;
    readonly environment: boolean;
  }[];
}

/** In the paper's style: globals, a bar, locals; booleans as 1 and 0. */
export function formatRow(columns: readonly { readonly isLocal: boolean }[], values: readonly Value[]): string {
  const side = (local: boolean): string =>
    values
      .filter((_, at) => columns[at].isLocal === local)
      .map((value) => (typeof value === "boolean" ? Number(value) : value))
      .join(",");
  return `(${side(false)}|${side(true)})`;
}
