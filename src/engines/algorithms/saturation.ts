import { FALSE } from "../../bdd/edge";
import { ShortestRuns } from "../../symbolic/traces";
import type { Job } from "../engine";

/** Exact reachability by saturation, which fires each step as low in the diagram as it can. */
export function saturation(job: Job): void {
  const { bdd, system } = job;
  job.phase("saturating");
  const reached = system.transitions.closure(system.initial);
  job.reached(reached);
  const failing = job.goals.filter((goal) => {
    if (bdd.briefly(() => bdd.and(reached, goal.violation)) !== FALSE) return true;
    job.decide(goal, { verdict: "pass", states: reached, proof: reached });
    return false;
  });
  if (failing.length === 0) return;

  // Saturation knows no distances, so a trace takes a search of its own.
  job.phase("finding a trace");
  const runs = new ShortestRuns(system, (set) => system.transitions.image(set));
  for (const goal of failing) job.decide(goal, { verdict: "fail", trace: runs.traceTo(goal.violation) });
}
