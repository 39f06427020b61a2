import { type Edge, FALSE } from "../../bdd/edge";
import { layersFrom } from "../../symbolic/breadth-first";
import { ShortestRuns } from "../../symbolic/traces";
import type { Job } from "../engine";

/** Explores layer by layer, so each counterexample is a shortest one. */
export function searchBreadthFirst(job: Job, image: (set: Edge) => Edge): void {
  const { bdd, system } = job;
  // Layers are needed only for a trace, so they are computed again then and not kept now.
  const runs = new ShortestRuns(system, image);
  const open = new Set(job.goals);
  let states = FALSE;
  for (const { depth, frontier, reached } of layersFrom(bdd, system.initial, image)) {
    for (const goal of open) {
      if (bdd.and(frontier, goal.violation) === FALSE) continue;
      job.decide(goal, { verdict: "fail", trace: runs.traceTo(goal.violation) });
      open.delete(goal);
    }
    if (open.size === 0) return;
    job.phase(`image ${depth + 1}`);
    states = reached;
  }
  for (const goal of open) job.decide(goal, { verdict: "pass", states, proof: states });
}
