import type { Edge } from "../bdd/edge";
import type { Manager } from "../bdd/manager";
import { cluster, conjoin, type Conjunction } from "./clusters";

/**
 * A step as diagrams: ∃ hidden. ⋀ conjuncts, over current and next values. Only the `written` current-state variables
 * change, and only their next values are mentioned. A single conjunct has nothing left to hide.
 */
export interface Action extends Conjunction {
  readonly written: readonly number[];
}

/** Up to this many small conjuncts are simply multiplied out. */
const FEW = 8;
const SMALL = 200;
const SATURABLE = 50_000;

/** The same action as one conjunct if that is small, or else as clusters. The conjuncts are held. */
export function compact(bdd: Manager, action: Action): Action {
  const { conjuncts, written } = action;
  const isSimple = conjuncts.length <= FEW && conjuncts.every((conjunct) => bdd.size(conjunct) <= SMALL);
  const whole = isSimple ? bdd.within(50 * SMALL, () => conjoin(bdd, action)) : undefined;
  const clusters: Edge[] = whole === undefined ? cluster(bdd, action, written) : [whole];
  return { conjuncts: clusters, written, hidden: clusters.length === 1 ? [] : action.hidden };
}

/** One conjunct is worth far more nodes where steps interleave, since saturation can then look inside the step. */
export function unclustered(bdd: Manager, action: Action): Action {
  if (action.conjuncts.length === 1) return action;
  const whole = bdd.within(10 * SATURABLE, () => conjoin(bdd, action));
  return whole === undefined || bdd.size(whole) > SATURABLE ? action : { ...action, conjuncts: [whole], hidden: [] };
}

/** The same action as one conjunct, whatever its size. */
export function flatten(bdd: Manager, action: Action): Action {
  return { conjuncts: [conjoin(bdd, action)], written: action.written, hidden: [] };
}
