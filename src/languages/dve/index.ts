export { loadDve, parseDve, type DveOptions } from "./load";
