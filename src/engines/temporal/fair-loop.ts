import { type Edge, FALSE } from "../../bdd/edge";
import { isMoveOf, type Lasso } from "../../traces/lasso";
import type { FairGraph, Requirement } from "./fair-hull";
import type { Goal, Point, Stop, Walker } from "./walker";

/** A path, and a cycle from its last state back to that state. */
export interface Loop {
  readonly stem: readonly Stop[];
  readonly cycle: readonly Stop[];
}

/** How many of the open requirements a search looks for at once, to meet the nearest. */
const AT_ONCE = 4;
/** The work allowed for closing a loop in the first rounds. A later round may start from a better state. */
const CLOSING_BUDGETS = [100_000, 4_000_000];

/**
 * A fair lasso from a state of `start`, through `domain`, whose cycle lies in the fair hull. As Clarke, Grumberg,
 * McMillan and Zhao do, it walks until every requirement is met and then tries to return. If it cannot, it has sunk into
 * a lower component and starts again there, which must end, since the lowest components are fair.
 */
export function findLoop(walker: Walker, fair: FairGraph, start: Edge, domain: Edge, hull: Edge): Loop {
  const { bdd } = walker;
  let stem = walker.path(start, walker.into(hull), domain)!;
  const found: Loop[] = [];
  for (let round = 0, stride = 1; ; round++) {
    const tour = bdd.briefly(() => tourFrom(stem[stem.length - 1].point, walker, fair, hull, CLOSING_BUDGETS[round]));
    if (tour.hasReturned) found.push(withShortStem(walker, { stem, cycle: tour.stops }, start, domain));
    // Where the requirements were all met is often a better place to start from, so that is tried once.
    if (found.length > 0 && (round > 0 || tour.outward === 0)) break;
    stem = stem.concat(tour.stops.slice(0, tour.outward));
    if (tour.outward > 0) continue;
    for (let left = stride; left > 0; left--) stem.push(walker.step(stem[stem.length - 1].point, hull)!);
    if (round >= CLOSING_BUDGETS.length) stride *= 2;
  }
  const length = ({ stem, cycle }: Loop): number => stem.length + cycle.length;
  return found.reduce((best, loop) => (length(loop) < length(best) ? loop : best));
}

interface Tour {
  readonly stops: readonly Stop[];
  /** How many of the stops come before the last attempt to return. */
  readonly outward: number;
  readonly hasReturned: boolean;
}

/** A walk from one state that tries to meet every requirement and come back, for at most `budget`. */
function tourFrom(home: Point, walker: Walker, fair: FairGraph, hull: Edge, budget: number | undefined): Tour {
  const { bdd } = walker;
  const stops: Stop[] = [];
  const [requested, unmet] = [new Set<Requirement>(), new Set(fair.requirements)];
  const here = (): Point => stops.at(-1)?.point ?? home;
  const open = (): Requirement[] => [...unmet].filter((requirement) => requested.has(requirement));
  note({ point: home });
  // The way back may pass through new requests.
  for (;;) {
    let isMet = true;
    while (isMet && open().length > 0) isMet = bdd.briefly(meetNearest);
    const outward = stops.length;
    const hasReturned = isMet && goHome();
    if (!hasReturned || open().length === 0) return { stops, outward, hasReturned };
  }

  function meetNearest(): boolean {
    const wanted = open().slice(0, AT_ONCE);
    const stepHere = (): boolean =>
      wanted.some(({ movers }) => {
        const stop = movers.length > 0 && walker.step(here(), hull, fair.stepsOf(movers), movers);
        if (stop) follow([stop]);
        return stop;
      });
    if (stepHere()) return true;
    const goal: Goal = (layer) => {
      for (const { states, movers } of wanted) {
        const steps = movers.length > 0 ? fair.stepsOf(movers) : undefined;
        const able = steps ? steps.preimage(bdd.and(steps.image(layer), hull)) : FALSE;
        const meeting = bdd.and(layer, bdd.or(states, able));
        if (meeting !== FALSE) return meeting;
      }
      return FALSE;
    };
    const path = walker.path(walker.setOf(here()), goal, hull);
    if (path) follow(path.slice(1));
    return path !== undefined && (wanted.some((requirement) => !unmet.has(requirement)) || stepHere());
  }

  function goHome(): boolean {
    const point = here();
    const goal = walker.into(walker.setOf(home));
    // A cycle has at least one step.
    const mustMove = stops.length === 0;
    const from = mustMove ? fair.graph.image(walker.setOf(point)) : walker.setOf(point);
    const path =
      budget === undefined ? walker.path(from, goal, hull) : walker.shortestIfCheap(from, goal, hull, budget);
    if (!path) return false;
    if (mustMove) follow([walker.step(point, walker.setOf(path[0].point))!]);
    follow(path.slice(1));
    return true;
  }

  function follow(path: readonly Stop[]): void {
    for (const stop of path) {
      stops.push(stop);
      note(stop);
    }
  }

  function note({ point, mover }: Stop): void {
    for (const requirement of unmet) {
      const { request, states, movers } = requirement;
      if (movers.some((one) => isMoveOf(one, mover)) || walker.isIn(point, states)) unmet.delete(requirement);
      else if (walker.isIn(point, request)) requested.add(requirement);
    }
  }
}

/** Enters the cycle at the state nearest to the start, if that is cheap to find. */
function withShortStem(walker: Walker, loop: Loop, start: Edge, domain: Edge): Loop {
  const { bdd } = walker;
  const { cycle } = loop;
  const stem = bdd.briefly(() => {
    const onCycle = bdd.any(cycle.map(({ point }) => walker.setOf(point)));
    return walker.shortestIfCheap(start, walker.into(onCycle), domain, walker.budget / 4);
  });
  if (!stem) return loop;
  const { point: entry } = stem[stem.length - 1];
  const after =
    1 + cycle.findIndex(({ point }) => point.size === entry.size && [...point].every((bit) => entry.has(bit)));
  return { stem, cycle: [...cycle.slice(after), ...cycle.slice(0, after)] };
}

export function lassoOf(walker: Walker, { stem, cycle }: Loop): Lasso {
  const trace = walker.traceOf([...stem, ...cycle]);
  return { trace, loopStart: trace.length - 1 - cycle.filter(({ mover }) => mover).length };
}
