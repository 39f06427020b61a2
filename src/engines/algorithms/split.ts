import type { Action } from "../../symbolic/action";
import { componentStarts, forEachComponent, topDown } from "../../symbolic/components";
import type { Job } from "../engine";
import type { Approximation } from "../refinement/join";
import { verifyByRefinement } from "./tmmcir";

/** Cohen and Namjoshi's local proofs: the strongest split invariant, refined as in `tmmcir`. */
export function split(job: Job): void {
  verifyByRefinement(job, strongestSplitInvariant, false);
}

/**
 * The least sets θⱼ that hold initially and are kept by process j and by every step that another process i can take
 * from θᵢ. Unlike the static guarantee, this interference grows with the sets, so all are computed together.
 */
const strongestSplitInvariant: Approximation = (augmented, _orbits, observer) => {
  const { bdd } = augmented;
  const processes = topDown(augmented, [...augmented.localsOf.keys()]);
  if (processes.length === 0) return augmented.initial();
  const startOf = componentStarts(augmented);
  const sets = augmented.localsOf.map((_, process) => bdd.keep(bdd.briefly(() => startOf(process))));
  const interferenceOf = (process: number): Action[] => augmented.guarantee(process, sets[process]);

  for (let pass = 1, grew = true; grew; pass++) {
    observer.phase(`pass ${pass}`);
    grew = false;
    forEachComponent(augmented, processes, interferenceOf, (process, steps) => {
      const larger = bdd.keep(steps.closure(sets[process]));
      grew ||= larger !== sets[process];
      bdd.drop(sets[process]);
      sets[process] = larger;
    });
  }

  sets.forEach((set, process) => observer.component([{ process }], set));
  const join = bdd.all(sets);
  for (const set of sets) bdd.drop(set);
  return join;
};
