export { loadCubicle, parseCubicle, type CubicleFamily, type CubicleOptions } from "./load";
