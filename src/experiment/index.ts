export type { Row, SweepProgress } from "./row";
export { loadRuns } from "./run-file";
export { sweep } from "./sweep";
export { SweepError } from "./sweep-error";
export type { SweepFamily, LabelledEngine, Params, SweepOptions } from "./sweep-options";
