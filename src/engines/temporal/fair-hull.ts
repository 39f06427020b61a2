import { type Edge, FALSE, not, TRUE } from "../../bdd/edge";
import type { Mover } from "../../model/fairness";
import type { Graph } from "./graph";

/** A fair path that is in `request` infinitely often is also in `states`, or takes a step of `movers`, infinitely often. */
export interface Requirement {
  readonly request: Edge;
  readonly states: Edge;
  readonly movers: readonly Mover[];
}

export function infinitelyOften(states: Edge): Requirement {
  return { request: TRUE, states, movers: [] };
}

/** A graph, and which of its paths are fair. */
export interface FairGraph {
  readonly graph: Graph;
  readonly requirements: readonly Requirement[];
  /** The part of the graph that is these movers' steps. */
  stepsOf(movers: readonly Mover[]): Graph;
}

/**
 * Emerson and Lei's fixpoint, with strong fairness as Kesten, Pnueli and Raviv add it: the largest part of `domain` in
 * which every state has a successor and every request can be met. It holds each fair cycle of the domain, and each of
 * its components that no step leaves is fair. So it is empty just when there is no fair cycle.
 */
export function fairHull({ graph, requirements, stepsOf }: FairGraph, domain: Edge): Edge {
  const { bdd } = graph;
  const canMeet = ({ request, states, movers }: Requirement, hull: Edge): Edge => {
    if (bdd.and(hull, request) === FALSE) return hull;
    const met = bdd.and(hull, movers.length === 0 ? states : bdd.or(states, stepsOf(movers).preimage(hull)));
    const served = graph.closure(met, hull, true);
    return request === TRUE ? served : bdd.and(hull, bdd.or(not(request), served));
  };
  // Peeling goes layer by layer, where a requirement may remove as much at once. So it starts gently.
  let layers = 1;
  const canGoOn = (hull: Edge): Edge => {
    const mark = bdd.mark();
    for (let left = layers, before = FALSE; left > 0 && hull !== before; left--) {
      [before, hull] = [hull, bdd.and(hull, graph.preimage(hull))];
      bdd.release(mark, [before, hull]);
    }
    layers *= 4;
    return hull;
  };

  const filters = [...requirements.map((requirement) => (hull: Edge) => canMeet(requirement, hull)), canGoOn];
  return bdd.scope(() => {
    const mark = bdd.mark();
    let hull = domain;
    for (let turn = 0, unchanged = 0; unchanged < filters.length && hull !== FALSE; turn++) {
      const smaller = filters[turn % filters.length](hull);
      unchanged = smaller === hull ? unchanged + 1 : 0;
      bdd.release(mark, [(hull = smaller)]);
    }
    return hull;
  });
}

/** The states of `domain` from which a fair path stays in it. */
export function fairStates(fair: FairGraph, domain: Edge): Edge {
  const { graph, requirements } = fair;
  return graph.bdd.scope(() => {
    const hull = fairHull(fair, domain);
    // A request that is made only on the way to the cycle need not be met.
    return requirements.every(({ request }) => request === TRUE) ? hull : graph.closure(hull, domain, true);
  });
}
