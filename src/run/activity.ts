import type { Progress, PropertyResult } from "../engines/types";

/** How far a series of runs has got. */
export interface RunsProgress<Result = PropertyResult> {
  readonly total: number;
  readonly finished: number;
  /** Runs left out because the same engine hit a limit at a smaller size. */
  readonly skipped: number;
  readonly running: readonly {
    readonly model: string;
    readonly n: number;
    readonly label: string;
    readonly phase?: string;
  }[];
  readonly rows: readonly Result[];
}

/** Work in progress, for the host to draw. */
export type Activity =
  | { readonly kind: "check"; readonly model: string; readonly engine: string; readonly progress: Progress }
  | { readonly kind: "sweep"; readonly progress: RunsProgress };
