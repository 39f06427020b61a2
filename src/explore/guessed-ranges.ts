import { check } from "../engines/check";
import { describeOutgrowing, guessedStops, outgrownIn } from "../model/guesses";
import { hasVariants } from "../model/recompile";
import type { Model } from "../model/types";
import { watchingGuesses } from "../passes/ranges/guessed-stops";
import { scout } from "../passes/ranges/scout";
import { LimitError, ModelError } from "../support/errors";

/** How often the reachable states may leave a range that the walks stayed in. */
const MOST_SURPRISES = 4;

/** A program's model with its guessed ranges so wide that no thread stops at one. Throws if there seems to be none. */
export function withRangesThatHold(base: Model, memoryMb: number | undefined): Model {
  if (guessedStops(base).length === 0) return base;
  let outlook = scout(base);
  for (let surprises = 0; outlook.fits && surprises <= MOST_SURPRISES; surprises++) {
    const { model } = outlook.next!;
    const options = { engine: "saturation", coverage: false, memoryMb } as const;
    const [{ trace, limit, reason }] = check(watchingGuesses(model), options);
    if (limit) throw new LimitError(limit, `explore cannot tell whether the guessed ranges hold: ${reason}`);
    if (!trace) return model;
    outlook = scout(base, outlook.next, { guess: outgrownIn(model, trace.at(-1)!.state)! });
  }
  throw new ModelError(`${describeOutgrowing(outlook.suspect!, hasVariants(base))}.`);
}
