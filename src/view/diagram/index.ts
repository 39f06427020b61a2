export { drawBdd } from "./bdd";
export type { Diagram, DiagramOptions } from "./diagram";
export { drawProcess, type ProcessDiagramOptions } from "./process";
export { drawStates } from "./states";
export { drawTrace } from "./trace";
