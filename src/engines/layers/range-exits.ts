import { type Edge, FALSE } from "../../bdd/edge";
import type { RangeGuess } from "../../passes/ranges/guess";
import type { Narrowed } from "../../passes/ranges/narrow";
import type { Trace } from "../../model/types";
import type { SymbolicSystem } from "../../symbolic/system";
import { Restart } from "../run";

/**
 * The states from which the model as written would leave the ranges that a system was given. An engine that shows
 * them to be out of reach has missed no state.
 */
export class RangeExits {
  readonly states: Edge;
  private readonly parts: readonly { readonly variable: number; readonly states: Edge }[];

  constructor(
    private readonly system: SymbolicSystem,
    escapes: Narrowed["escapes"],
    private readonly guess: RangeGuess,
  ) {
    const { bdd } = system;
    this.parts = escapes.map(({ variable, when }) => ({ variable, states: bdd.keep(system.where(when)) }));
    this.states = bdd.keep(bdd.any(this.parts.map(({ states }) => states)));
  }

  /** Widens the guess and throws {@link Restart} if one of these states, all reachable, is an exit. */
  guard(reachable: Edge): void {
    const { bdd, encoding } = this.system;
    const escapes = this.parts.flatMap(({ variable, states }) => {
      const met = bdd.briefly(() => bdd.and(reachable, states));
      return met === FALSE ? [] : [{ variable, state: encoding.pickState(met) }];
    });
    if (escapes.length === 0) return;
    this.guess.correct(escapes);
    throw new Restart();
  }

  /** Does the same if the run ends at an exit and not in a violation. */
  guardEnd(trace: Trace, violation: Edge): void {
    const { bdd, encoding, model } = this.system;
    const { state } = trace[trace.length - 1];
    this.guard(bdd.without(encoding.encodeState(model.variables.map(({ name }) => state[name])), violation));
  }
}
