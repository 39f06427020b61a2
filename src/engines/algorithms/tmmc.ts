import { FALSE } from "../../bdd/edge";
import { toState } from "../../model/interpreter";
import { Abstractor } from "../refinement/abstraction";
import type { Job } from "../engine";
import { staticJoin } from "../refinement/join";
import { RoundLog } from "../refinement/round-log";

/** Thread-modular model checking, the paper's Algorithm 1. It can prove an invariant but never refute one. */
export function tmmc(job: Job): void {
  const { bdd, model, encoding } = job.system;
  const startedAt = performance.now();
  const { coarsest } = new Abstractor(job, staticJoin, job.options.symmetry ?? true);
  const states = coarsest.join;
  for (const goal of job.goals) {
    const suspects = bdd.and(states, goal.violation);
    new RoundLog(job, goal, startedAt).record(suspects === FALSE ? "pass" : "unknown", coarsest, suspects);
    if (suspects === FALSE) job.decide(goal, { verdict: "pass", states, proof: states });
    else job.decide(goal, { verdict: "unknown", states, spurious: toState(model, encoding.pickState(suspects)) });
  }
}
