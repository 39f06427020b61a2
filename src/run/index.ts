export { VERSION } from "../support/version";
export type { RunOptions, StatesOptions, Supervision, VerifyOptions } from "./options";
export { prove, readableInvariant, type ProveOptions, type ReadableOptions } from "./prove";
export { states, verify, type StateCount } from "./verify";
