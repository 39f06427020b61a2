export { loadModel, saveModel } from "./file";
export type * from "./types";
export type { PropertyKind } from "./properties";
