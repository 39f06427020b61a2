import { type Edge, TRUE } from "../../bdd/edge";
import type { Action } from "../../symbolic/action";
import type { AugmentedSystem } from "../../symbolic/augmented";
import { componentStarts, forEachComponent, topDown } from "../../symbolic/components";
import type { Orbit } from "../../symbolic/orbit";

export interface JoinObserver {
  phase(description: string): void;
  /** Given R̄ⱼ for the first of these processes; the others' sets differ from it only in names. */
  component(processes: readonly { readonly process: number }[], states: Edge): void;
}

/** A way to over-approximate the reachable states: the join of one set per process, auxiliary variables included. */
export type Approximation = (augmented: AugmentedSystem, orbits: readonly Orbit[], observer: JoinObserver) => Edge;

/** Lines 4–7 of Algorithm 2: R̄ⱼ = Re[G(P₁) ‖ … ‖ Pⱼ ‖ … ‖ G(Pₙ)] with the static guarantees, and R̄ their join. */
export const staticJoin: Approximation = (augmented, orbits, observer) => {
  const { bdd } = augmented;
  if (orbits.length === 0) return augmented.initial();
  const orbitOf = new Map(orbits.map((orbit) => [orbit.representative, orbit]));
  let join = TRUE;
  let done = 0;
  bdd.briefly(() => {
    const startOf = componentStarts(augmented);
    const guaranteeOf = (process: number): Action[] => augmented.guarantee(process);
    forEachComponent(augmented, topDown(augmented, [...orbitOf.keys()]), guaranteeOf, (process, steps) => {
      observer.phase(`component ${++done} of ${orbits.length}`);
      const orbit = orbitOf.get(process)!;
      const states = steps.closure(startOf(process));
      observer.component(orbit.members, states);
      const narrowed = bdd.keep(joinCopies(augmented, orbit, states, join));
      bdd.drop(join);
      join = narrowed;
    });
  });
  bdd.drop(bdd.hold(join));
  return join;
};

/** Adds the sets of a whole orbit to a join, given its representative's. */
function joinCopies(augmented: AugmentedSystem, orbit: Orbit, states: Edge, join: Edge): Edge {
  const { bdd } = augmented;
  const { members, representative } = orbit;
  if (members.length === 1) return bdd.and(join, states);

  // Usually R̄ⱼ is one set over the globals, the same for all j, and a small constraint on process j alone.
  const shared = bdd.exists(states, bdd.cube(augmented.localVariables(representative)));
  const own = bdd.project(states, bdd.cube([...augmented.globalVariables(), ...members[0].variables]));
  if (bdd.and(shared, own) === states && orbit.preserves(shared)) {
    return bdd.and(bdd.and(join, shared), bdd.all(members.map((_, index) => orbit.exchange(own, index))));
  }

  const mark = bdd.mark();
  for (const index of members.keys()) {
    join = bdd.and(join, orbit.exchange(states, index));
    bdd.release(mark, [join]);
  }
  return join;
}
