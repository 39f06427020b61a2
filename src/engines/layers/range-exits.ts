import { type Edge, FALSE } from "../../bdd/edge";
import type { RangeGuess } from "../../passes/ranges/guess";
import type { Narrowed } from "../../passes/ranges/narrow";
import type { Trace } from "../../model/types";
import type { SymbolicSystem } from "../../symbolic/system";
import { valuationOf } from "../../traces/retelling/moves";
import { Restart } from "../run";

/**
 * The states from which the model as written would leave the ranges that a system was given. An engine that shows
 * them to be out of reach has missed no state.
 */
export interface RangeExits {
  readonly states: Edge;
  /** Widens the guess and throws {@link Restart} if one of these states, all reachable, is an exit. */
  guard(reachable: Edge): void;
  /** Does the same if the run ends at an exit and not in a violation. */
  guardEnd(trace: Trace, violation: Edge): void;
}

export function exitsOf(system: SymbolicSystem, escapes: Narrowed["escapes"], guess: RangeGuess): RangeExits {
  const { bdd, encoding, model } = system;
  const parts = escapes.map(({ when }) => bdd.keep(system.where(when)));
  const guard = (reachable: Edge): void => {
    const taken = escapes.flatMap(({ variable }, at) => {
      const met = bdd.briefly(() => bdd.and(reachable, parts[at]));
      return met === FALSE ? [] : [{ variable, state: encoding.pickState(met) }];
    });
    if (taken.length === 0) return;
    guess.correct(taken);
    throw new Restart();
  };
  const guardEnd = (trace: Trace, violation: Edge): void =>
    guard(bdd.without(encoding.encodeState(valuationOf(model, trace.at(-1)!)), violation));
  return { states: bdd.keep(bdd.any(parts)), guard, guardEnd };
}
