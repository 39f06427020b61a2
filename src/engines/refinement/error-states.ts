import { type Edge, FALSE } from "../../bdd/edge";
import type { Trace } from "../../model/types";
import type { SymbolicSystem } from "../../symbolic/system";
import { traceThrough } from "../../symbolic/traces";

/** Algorithm 2's `error`: the violations and some of their ancestors, in the layers in which they were added. */
export class ErrorStates {
  all: Edge;
  /** The states whose predecessors have been added. */
  private expanded = FALSE;
  private readonly layers: Edge[];

  constructor(
    private readonly system: SymbolicSystem,
    violation: Edge,
  ) {
    this.all = system.bdd.keep(violation);
    this.layers = [system.bdd.keep(violation)];
  }

  /** Adds the predecessors of `states` that lie in `within`, and returns those that are new. `within` never grows. */
  addPredecessors(states: Edge, within: Edge): Edge {
    const { bdd, transitions } = this.system;
    const added = bdd.without(bdd.and(transitions.preimage(bdd.without(states, this.expanded)), within), this.all);
    bdd.drop(this.expanded);
    this.expanded = bdd.keep(states);
    const all = bdd.keep(bdd.or(this.all, added));
    bdd.drop(this.all);
    this.all = all;
    this.layers.push(bdd.keep(added));
    return added;
  }

  /** A run from an initial error state to a violation. Every added state has a successor in an earlier layer. */
  trace(): Trace {
    const { bdd, encoding, initial, transitions } = this.system;
    const states = [];
    const mark = bdd.mark();
    for (let options = initial, layer = this.layers.length; layer > 0;) {
      const reachable = options;
      layer = this.layers.findIndex((some) => bdd.and(some, reachable) !== FALSE);
      const state = encoding.pickState(bdd.and(this.layers[layer], options));
      states.push(state);
      options = transitions.image(encoding.encodeState(state));
      bdd.release(mark, [options]);
    }
    return traceThrough(this.system, states);
  }

  discard(): void {
    for (const set of [this.all, this.expanded, ...this.layers]) this.system.bdd.drop(set);
  }
}
