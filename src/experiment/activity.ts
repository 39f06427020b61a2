import type { Progress } from "../engines/types";
import type { SweepProgress } from "./row";

/** What a running check or sweep is doing, for the host to draw. */
export type Activity =
  | { readonly kind: "check"; readonly model: string; readonly engine: string; readonly progress: Progress }
  | { readonly kind: "sweep"; readonly progress: SweepProgress };
