import { type Edge, FALSE } from "../bdd/edge";
import type { Escape } from "../model/ranges/guess";
import type { Narrowed } from "../model/ranges/narrow";
import type { Trace } from "../model/types";
import type { SymbolicSystem } from "../symbolic/system";

/** Thrown when the ranges of a system turn out to be too narrow. */
export class Escaped {
  constructor(readonly escapes: readonly Escape[]) {}
}

/**
 * The states from which the model as written would leave the ranges that a system was given. An engine that shows
 * them to be out of reach has missed no state.
 */
export class Border {
  readonly states: Edge;
  private readonly parts: readonly { readonly variable: number; readonly states: Edge }[];

  constructor(
    private readonly system: SymbolicSystem,
    escapes: Narrowed["escapes"],
  ) {
    const { bdd } = system;
    this.parts = escapes.map(({ variable, when }) => ({ variable, states: bdd.keep(system.where(when)) }));
    this.states = bdd.keep(bdd.any(this.parts.map(({ states }) => states)));
  }

  /** Throws {@link Escaped} if one of these states, which must all be reachable, lies on the border. */
  guard(reachable: Edge): void {
    const { bdd, encoding } = this.system;
    const escapes = this.parts.flatMap(({ variable, states }) => {
      const met = bdd.briefly(() => bdd.and(reachable, states));
      return met === FALSE ? [] : [{ variable, state: encoding.pickState(met) }];
    });
    if (escapes.length > 0) throw new Escaped(escapes);
  }

  /** Throws {@link Escaped} if the run ends on the border and not in a violation. */
  guardEnd(trace: Trace, violation: Edge): void {
    const { bdd, encoding, model } = this.system;
    const { state } = trace[trace.length - 1];
    this.guard(bdd.without(encoding.encodeState(model.variables.map(({ name }) => state[name])), violation));
  }
}
