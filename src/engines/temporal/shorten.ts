import { flawOf, type Lasso, momentsOf } from "../../traces/lasso";
import type { Model, TemporalProperty } from "../../model/types";
import { append } from "../../support/collections";

/** How many moments may be looked at, over all the cuts that are tried. */
const MOST_WORK = 200_000;

/**
 * A lasso of the product may pass through one state of the model several times, while only the observer changes. This
 * cuts it at such states for as long as the interpreter still finds it a counterexample.
 */
export function shortened(model: Model, property: TemporalProperty, lasso: Lasso): Lasso {
  const moments = momentsOf(model, lasso);
  const keys = moments.map(({ transition }) => JSON.stringify(transition.state));
  let best: Cut = { order: [...moments.keys()], loopStart: lasso.loopStart };
  let work = 0;
  const isCounterexample = ({ order, loopStart }: Cut): boolean => {
    const kept = order.map((at) => moments[at]);
    return flawOf(model, property, kept, loopStart) === undefined;
  };
  for (let improved = true; improved;) {
    improved = false;
    for (const cut of cutsOf(best, keys)) {
      if ((work += cut.order.length + model.processes.length) > MOST_WORK) break;
      if (!isCounterexample(cut)) continue;
      [best, improved] = [cut, true];
      break;
    }
  }
  // Moment k is the step into entry k + 1, and that of a dead end has no entry.
  const trace = [lasso.trace[0], ...best.order.flatMap((at) => lasso.trace[at + 1] ?? [])];
  return { trace, loopStart: best.loopStart };
}

/** A lasso as indices of moments. */
interface Cut {
  readonly order: readonly number[];
  readonly loopStart: number;
}

/** For each two visits to one state: the stretch between them as the whole loop, or left out. */
function* cutsOf({ order, loopStart }: Cut, keys: readonly string[]): Generator<Cut> {
  const visits = new Map<string, number[]>();
  for (let later = 0; later <= order.length; later++) {
    const key = keys[order[later] ?? order[loopStart]];
    for (const earlier of visits.get(key) ?? []) {
      if (later < order.length) yield { order: order.slice(0, later), loopStart: earlier };
      const skipping = [...order.slice(0, earlier), ...order.slice(later)];
      if (later <= loopStart) yield { order: skipping, loopStart: loopStart - (later - earlier) };
      else if (earlier < loopStart)
        yield { order: [...skipping, ...order.slice(loopStart, later)], loopStart: earlier };
      else if (skipping.length > loopStart) yield { order: skipping, loopStart };
    }
    append(visits, key, later);
  }
}
