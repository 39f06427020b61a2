export { Exploration, explore, type ExploreOptions } from "./exploration";
export { ProcessView } from "./process-view";
export { Simulator, simulate, type EnabledStep } from "./simulator";
export type { StateGraph, StateListing } from "./state-graph";
export { StateSet } from "./state-set";
