export { VERSION } from "../support/version";
export type { RunOptions, StatesOptions, Supervision, VerifyOptions } from "./options";
export { prove, readableInvariant, type ProveOptions, type ReadableOptions } from "./prove";
export type { Row, SweepProgress } from "./row";
export { loadRuns } from "./run-file";
export { sweep } from "./sweep";
export { SweepError } from "./sweep-error";
export type { SweepFamily, LabelledEngine, Params, SweepOptions } from "./sweep-options";
export { states, verify, type StateCount } from "./verify";
