import { type Edge, FALSE } from "../bdd/edge";
import { Manager } from "../bdd/manager";

/** The states at one distance from the start of a search, and all that are no further. */
export interface Layer {
  readonly depth: number;
  readonly frontier: Edge;
  readonly reached: Edge;
}

/** The layers that are not empty. Each is held until the next is asked for, and the last for good. */
export function* layersFrom(bdd: Manager, start: Edge, step: (set: Edge) => Edge): Generator<Layer> {
  const mark = bdd.mark();
  for (let depth = 0, frontier = start, reached = start; frontier !== FALSE; depth++) {
    yield { depth, frontier, reached };
    frontier = bdd.without(step(frontier), reached);
    reached = bdd.or(reached, frontier);
    bdd.release(mark, [reached, frontier]);
  }
}

/** What `set` reaches without leaving `within`, of which it is a part. */
export function closureByLayers(bdd: Manager, set: Edge, within: Edge, step: (set: Edge) => Edge): Edge {
  return bdd.scope(() => {
    let reached = set;
    for ({ reached } of layersFrom(bdd, set, (from) => bdd.and(step(from), within))) if (reached === within) break;
    return reached;
  });
}
