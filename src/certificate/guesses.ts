import { guessedStops, outgrownIn } from "../model/guesses";
import type { Model } from "../model/types";
import { watchingGuesses } from "../passes/ranges/guessed-stops";
import type { Breach } from "./breach";
import { Obligations } from "./obligations";
import type { Certificate } from "./types";

/**
 * An inductive set proves something of a program only if no thread stops at a guessed range. A run's certificate holds no
 * such state. One that does may be honest all the same, and then the checker has to find the reachable states itself.
 */
export function guessBreach(model: Model, certificate: Certificate): Breach | undefined {
  if (guessedStops(model).length === 0) return undefined;
  const watching = watchingGuesses(model);
  const [within] = watching.invariants;
  if (!new Obligations(watching, certificate).impliesProperty(within)) return undefined;
  const breach = new Obligations(watching, { ...certificate, nodes: [], root: 0 }, true).reachableBreach(within);
  if (!breach) return undefined;
  const { variable, min, max } = outgrownIn(model, breach.state)!;
  const reason = `it rests on a guess: a thread stops where ${variable} would leave ${min}..${max}, and the program goes on`;
  return { ...breach, condition: "range", reason };
}
