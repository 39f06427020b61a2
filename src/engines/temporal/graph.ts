import { type Edge, FALSE } from "../../bdd/edge";
import type { Manager } from "../../bdd/manager";
import type { Action } from "../../symbolic/action";
import { conjoin } from "../../symbolic/clusters";
import { Time } from "../../symbolic/encoding";
import { Transitions } from "../../symbolic/transitions";

/** States and steps. Unlike the searches for invariants, it counts the steps that change nothing. */
export interface Graph {
  readonly bdd: Manager;
  /** Whether a closure is found by saturation, and not layer by layer. */
  readonly saturates: boolean;
  image(set: Edge): Edge;
  preimage(set: Edge): Edge;
  /** What `set` reaches or, `backwards`, is reached from, without leaving `within`, of which it is a part. */
  closure(set: Edge, within: Edge, backwards?: boolean): Edge;
}

/** The graph of some steps. It holds its nodes until discarded. */
export class StepGraph implements Graph {
  private constructor(
    readonly bdd: Manager,
    private readonly transitions: Transitions,
    /** The states with a step to themselves that `transitions` leaves out. */
    private readonly loops: Edge,
    readonly saturates: boolean,
  ) {
    bdd.keep(loops);
  }

  static of(bdd: Manager, actions: readonly Action[], saturates: boolean): StepGraph {
    // A step that is kept in clusters loses no loops.
    const lossy = actions.filter(({ conjuncts, written }) => conjuncts.length === 1 || written.length === 0);
    const loopsOf = (action: Action): Edge =>
      bdd.rename(
        conjoin(bdd, action),
        action.written.map((variable) => [variable + Time.Next, variable]),
      );
    return bdd.briefly(() => new StepGraph(bdd, Transitions.of(bdd, actions), bdd.any(lossy.map(loopsOf)), saturates));
  }

  /** The parts must outlive the union. In the states of `resting`, nothing needs to move. */
  static union(bdd: Manager, parts: readonly StepGraph[], saturates: boolean, resting = FALSE): StepGraph {
    const transitions = Transitions.union(
      bdd,
      parts.map((part) => part.transitions),
    );
    return bdd.briefly(
      () => new StepGraph(bdd, transitions, bdd.any([resting, ...parts.map(({ loops }) => loops)]), saturates),
    );
  }

  image(set: Edge): Edge {
    return this.bdd.scope(() => this.bdd.or(this.transitions.image(set), this.bdd.and(set, this.loops)));
  }

  preimage(set: Edge): Edge {
    return this.bdd.scope(() => this.bdd.or(this.transitions.preimage(set), this.bdd.and(set, this.loops)));
  }

  closure(set: Edge, within: Edge, backwards = false): Edge {
    const { bdd, transitions } = this;
    if (this.saturates) return bdd.scope(() => transitions.closure(set, within, backwards));
    return closureByLayers(bdd, set, within, (from) =>
      backwards ? transitions.preimage(from) : transitions.image(from),
    );
  }

  discard(): void {
    this.transitions.discard();
    this.bdd.drop(this.loops);
  }
}

export function closureByLayers(bdd: Manager, set: Edge, within: Edge, step: (set: Edge) => Edge): Edge {
  return bdd.scope(() => {
    const mark = bdd.mark();
    let reached = set;
    for (let frontier = set; frontier !== FALSE && reached !== within; bdd.release(mark, [reached, frontier])) {
      frontier = bdd.without(bdd.and(step(frontier), within), reached);
      reached = bdd.or(reached, frontier);
    }
    return reached;
  });
}
