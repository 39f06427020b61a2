import { Transitions } from "../../symbolic/transitions";
import { searchBreadthFirst } from "./breadth-first";
import type { Job } from "../engine";

/** Asynchronous forward reachability: breadth first, with one relation per process. */
export function afr(job: Job): void {
  searchBreadthFirst(job, Transitions.imageUnderEach(job.bdd, job.system.byProcess));
}
