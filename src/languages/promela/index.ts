export { toPromela } from "./write";
