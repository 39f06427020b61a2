import { type Edge, FALSE, not, TRUE } from "../../bdd/edge";
import { type Compound, isPropositional } from "../../model/formulas";
import type { Formula } from "../../model/types";
import { fairStates } from "./fair-hull";
import type { PathSystem } from "./path-system";

/** A CTL formula in terms of the existential operators, with the states that satisfy it among the reachable ones. */
export interface Labelled {
  /** An `opaque` part is one whose truth no path is to show. */
  readonly op: "state" | "opaque" | "not" | "and" | "or" | "EX" | "EU" | "EG";
  readonly args: readonly Labelled[];
  readonly states: Edge;
  /** Of a `state` that the user wrote. */
  readonly formula?: Formula;
}

type Bounds = NonNullable<Compound["within"]>;

const ANYWHERE: Labelled = { op: "state", args: [], states: TRUE };

/** A bounded operator is unrolled this far even when its sets no longer change, so that a path can show it. */
const MOST_UNROLLED = 1000;

/** Clarke and Emerson's labelling, with every path quantifier ranging over the fair paths. The sets are held. */
export function label(paths: PathSystem, whole: Formula): Labelled {
  const { bdd } = paths;
  const [fair, live] = [paths.fairGraph("ctl"), paths.fairStates("ctl")];
  const and = (...args: Labelled[]): Labelled => ({ op: "and", args, states: bdd.all(args.map((f) => f.states)) });
  const or = (...args: Labelled[]): Labelled => ({ op: "or", args, states: bdd.any(args.map((f) => f.states)) });
  const next = (f: Labelled): Labelled => {
    const states = bdd.scope(() => bdd.and(live, fair.graph.preimage(bdd.and(live, f.states))));
    return { op: "EX", args: [f], states };
  };
  const allNext = (f: Labelled): Labelled => negation(next(negation(f)));
  const boundedUntil = (f: Labelled, g: Labelled, [least, most]: Bounds, step: typeof next): Labelled => {
    if (least > most) return { op: "state", args: [], states: FALSE };
    const soon = unrolled(g, most - least, (later) => or(g, and(f, step(later))));
    return unrolled(soon, least, (later) => and(f, step(later)));
  };
  const until = (f: Labelled, g: Labelled, within?: Bounds): Labelled => {
    if (within) return boundedUntil(f, g, within, next);
    const leading = (): Edge =>
      fair.graph.closure(bdd.and(live, g.states), bdd.and(live, bdd.or(f.states, g.states)), true);
    return { op: "EU", args: [f, g], states: bdd.scope(leading) };
  };
  const always = (f: Labelled, within?: Bounds): Labelled => {
    if (!within) return { op: "EG", args: [f], states: bdd.scope(() => fairStates(fair, bdd.and(live, f.states))) };
    const [least, most] = within;
    if (least > most) return ANYWHERE;
    const throughout = unrolled(f, most - least, (later) => and(f, next(later)));
    return unrolled(throughout, least, next);
  };

  const meanings: Partial<Record<Compound["op"], (operands: Labelled[], within?: Bounds) => Labelled>> = {
    not: ([f]) => negation(f),
    and: (operands) => and(...operands),
    or: (operands) => or(...operands),
    iff: ([f, g]) => or(and(f, g), and(negation(f), negation(g))),
    EX: ([f]) => next(f),
    AX: ([f]) => allNext(f),
    EF: ([f], within) => until(ANYWHERE, f, within),
    AG: ([f], within) => negation(until(ANYWHERE, negation(f), within)),
    EG: ([f], within) => always(f, within),
    AF: ([f], within) => negation(always(negation(f), within)),
    EU: ([f, g], within) => until(f, g, within),
    AU: ([f, g], within) =>
      within
        ? boundedUntil(f, g, within, allNext)
        : negation(or(until(negation(g), and(negation(f), negation(g))), always(negation(g)))),
  };
  const visit = (formula: Formula): Labelled => {
    if (isPropositional(formula)) return { op: "state", args: [], states: paths.truth(formula), formula };
    const { op, args, within } = formula as Compound;
    if (!meanings[op]) throw new TypeError(`${op} is not an operator of CTL`);
    return meanings[op](args.map(visit), within);
  };
  return visit(whole);
}

function negation(f: Labelled): Labelled {
  return f.op === "not" ? f.args[0] : { op: "not", args: [f], states: not(f.states) };
}

/** Applies `step` so many times. The sets must come round again, and from then on whole turns can be skipped. */
function unrolled(start: Labelled, times: number, step: (later: Labelled) => Labelled): Labelled {
  const chain = [start];
  const seenAt = new Map<Edge, number>();
  for (let done = 0; done < times; done++) {
    const earlier = seenAt.get(chain[done].states);
    if (earlier !== undefined && times > MOST_UNROLLED) {
      return { op: "opaque", args: [], states: chain[earlier + ((times - done) % (done - earlier))].states };
    }
    seenAt.set(chain[done].states, done);
    chain.push(step(chain[done]));
  }
  return chain[times];
}
