export { program, type Program } from "./program";
export type { Thread, Tools } from "./tools";
