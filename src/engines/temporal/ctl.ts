import { type Edge, FALSE, not, TRUE } from "../../bdd/edge";
import type { Manager } from "../../bdd/manager";
import { type Compound, isPropositional } from "../../model/formulas";
import type { Formula } from "../../model/types";
import { type FairGraph, fairStates } from "./fair-hull";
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

const ANYWHERE: Labelled = { op: "state", args: [], states: TRUE };

/** A bounded operator is unrolled this far even when its sets no longer change, so that a path can show it. */
const MOST_UNROLLED = 1000;

/** Clarke and Emerson's labelling, with every path quantifier ranging over the fair paths. The sets are held. */
export class Labelling {
  readonly fair: FairGraph;
  /** The reachable states that lie on a fair path. */
  readonly live: Edge;
  private readonly bdd: Manager;

  constructor(private readonly paths: PathSystem) {
    this.bdd = paths.bdd;
    this.fair = paths.fairGraph("ctl");
    this.live = paths.fairStates("ctl");
  }

  label(formula: Formula): Labelled {
    if (isPropositional(formula)) return { op: "state", args: [], states: this.paths.truth(formula), formula };
    const { op, args, within } = formula as Compound;
    const operands = args.map((operand) => this.label(operand));
    const [f, g] = operands;
    switch (op) {
      case "not":
        return negation(f);
      case "and":
        return this.and(...operands);
      case "or":
        return this.or(...operands);
      case "iff":
        return this.or(this.and(f, g), this.and(negation(f), negation(g)));
      case "EX":
        return this.next(f);
      case "AX":
        return negation(this.next(negation(f)));
      case "EF":
        return this.until(ANYWHERE, f, within);
      case "AG":
        return negation(this.until(ANYWHERE, negation(f), within));
      case "EG":
        return this.always(f, within);
      case "AF":
        return negation(this.always(negation(f), within));
      case "EU":
        return this.until(f, g, within);
      case "AU":
        if (within) return this.boundedUntil(f, g, within, (later) => negation(this.next(negation(later))));
        return negation(this.or(this.until(negation(g), this.and(negation(f), negation(g))), this.always(negation(g))));
      default:
        throw new TypeError(`${op} is not an operator of CTL`);
    }
  }

  private and(...args: Labelled[]): Labelled {
    return { op: "and", args, states: this.bdd.all(args.map(({ states }) => states)) };
  }

  private or(...args: Labelled[]): Labelled {
    return { op: "or", args, states: this.bdd.any(args.map(({ states }) => states)) };
  }

  private next(f: Labelled): Labelled {
    const { bdd, live } = this;
    const states = bdd.scope(() => bdd.and(live, this.fair.graph.preimage(bdd.and(live, f.states))));
    return { op: "EX", args: [f], states };
  }

  private until(f: Labelled, g: Labelled, within?: Compound["within"]): Labelled {
    const { bdd, live } = this;
    if (within) return this.boundedUntil(f, g, within, (later) => this.next(later));
    const states = bdd.scope(() =>
      this.fair.graph.closure(bdd.and(live, g.states), bdd.and(live, bdd.or(f.states, g.states)), true),
    );
    return { op: "EU", args: [f, g], states };
  }

  private always(f: Labelled, within?: Compound["within"]): Labelled {
    const { bdd, live } = this;
    if (!within)
      return { op: "EG", args: [f], states: bdd.scope(() => fairStates(this.fair, bdd.and(live, f.states))) };
    const [least, most] = within;
    if (least > most) return ANYWHERE;
    const throughout = unrolled(f, most - least, (later) => this.and(f, this.next(later)));
    return unrolled(throughout, least, (later) => this.next(later));
  }

  private boundedUntil(
    f: Labelled,
    g: Labelled,
    [least, most]: readonly [number, number],
    next: (later: Labelled) => Labelled,
  ): Labelled {
    if (least > most) return { op: "state", args: [], states: FALSE };
    const soon = unrolled(g, most - least, (later) => this.or(g, this.and(f, next(later))));
    return unrolled(soon, least, (later) => this.and(f, next(later)));
  }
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
