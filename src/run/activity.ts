import type { Progress } from "../engines/types";

/** What a running check is doing. */
export interface CheckActivity {
  readonly kind: "check";
  readonly model: string;
  readonly engine: string;
  readonly progress: Progress;
}

/** Work in progress, for the host to draw. A layer above adds its own kind here, by declaration merging. */
export interface Activities {
  check: CheckActivity;
}

export type Activity = Activities[keyof Activities];
