export { loadModel, saveModel } from "./file";
export type * from "./types";
