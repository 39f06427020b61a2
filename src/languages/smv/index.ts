export { loadSmv, parseSmv, smv, type SmvOptions, type SmvSplice } from "./load";
export { readOrder, writeOrder } from "./order-file";
export { toSmv } from "./write";
