import { FALSE } from "../../bdd/edge";
import { Abstractor } from "../refinement/abstraction";
import type { Job, Outcome } from "../engine";
import { ErrorStates } from "../refinement/error-states";
import { type Approximation, staticJoin } from "../refinement/join";
import { RoundLog } from "../refinement/round-log";
import { choosePredicates } from "../refinement/strategies";

/** Thread-modular model checking with iterative refinement. */
export function tmmcir(job: Job): void {
  verifyByRefinement(job, staticJoin, job.options.symmetry ?? true);
}

/** Decides each goal by Algorithm 2, with any way of computing the join. */
export function verifyByRefinement(job: Job, approximate: Approximation, symmetry: boolean): void {
  let startedAt = performance.now();
  const abstractor = new Abstractor(job, approximate, symmetry);
  for (const goal of job.goals) {
    const error = new ErrorStates(job.system, goal.violation); // line 1
    job.bdd.briefly(() => job.decide(goal, refine(job, abstractor, error, new RoundLog(job, goal, startedAt))));
    error.discard();
    startedAt = performance.now();
  }
}

/** The paper's Algorithm 2 with Algorithm 3 inside it, on sets of states. */
function refine(job: Job, abstractor: Abstractor, error: ErrorStates, log: RoundLog): Outcome {
  const { bdd, system } = job;
  const mark = bdd.mark();
  for (let abstraction = abstractor.coarsest; ; bdd.release(mark, [abstraction.join])) {
    const { join } = abstraction; // lines 4–7
    const suspects = bdd.and(join, error.all);
    if (suspects === FALSE) {
      log.record("pass", abstraction, suspects); // line 9
      return { verdict: "pass", states: join, proof: join };
    }
    if (bdd.and(suspects, system.initial) !== FALSE) {
      log.record("fail", abstraction, suspects); // line 11
      return { verdict: "fail", trace: error.trace() };
    }

    job.phase(`round ${log.round}, refining`);
    const exposed = choosePredicates(job, abstraction, suspects, log.round); // Algorithm 3, line 7
    if (exposed.length > 0) {
      log.record("predicates", abstraction, suspects, { exposed });
      abstraction = abstractor.refine(abstraction, exposed, log.round); // Algorithm 3, lines 9–11
      continue;
    }
    const predecessors = error.addPredecessors(suspects, join); // Algorithm 3, lines 17–19
    if (predecessors === FALSE) {
      log.record("pass", abstraction, suspects); // line 14: no step leads from the rest of the join to an error
      return { verdict: "pass", states: join, proof: bdd.without(join, error.all) };
    }
    log.record("predecessors", abstraction, suspects, { predecessors });
  }
}
