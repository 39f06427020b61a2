// The ranges that a compiler had to guess. A thread that would leave one stops there for good, as at an error, so a run
// is one of the program's own exactly if no thread has stopped so in its last state.
import { Evaluator } from "./evaluator";
import type { ExpressionTable } from "./expression-table";
import { fromState } from "./interpreter";
import type { ErrorCause, Guess } from "./source";
import type { ExprId, Model, State } from "./types";

export type GuessedStop = ErrorCause & { readonly guess: Guess };

/** Models that were saved before there was a field for it say so in words. */
const IN_WORDS = /^(.+) leaves its range (-?\d+)\.\.(-?\d+), which is a guess\. /;

export function guessOf({ guess, message }: ErrorCause): Guess | undefined {
  const words = guess ? null : IN_WORDS.exec(message);
  return words ? { variable: words[1], min: Number(words[2]), max: Number(words[3]) } : guess;
}

export function guessedStops({ invariants }: Model): GuessedStop[] {
  return invariants
    .flatMap(({ errors = [] }) => errors)
    .flatMap((cause) => {
      const guess = guessOf(cause);
      return guess ? { ...cause, guess } : [];
    });
}

/** That no thread has stopped at a guess. */
export function withinGuesses(model: Model, table: ExpressionTable): ExprId {
  return table.and(guessedStops(model).map(({ when }) => table.not(when)));
}

/** The guess at which a thread has stopped in this state, if one has. */
export function outgrownIn(model: Model, state: State): Guess | undefined {
  const evaluator = new Evaluator(model, { state: fromState(model, state) });
  return guessedStops(model).find(({ when }) => evaluator.outcome(when) === true)?.guess;
}

/** Why there is no answer, and what to write. */
export function describeOutgrowing({ variable, min, max }: Guess, canWiden = true): string {
  const range = `${min}..${max}`;
  const what = canWiden
    ? `keeps outgrowing those that are tried (lately ${range})`
    : `outgrows the ${range} that was guessed, which a saved or copied model cannot widen`;
  return (
    `${variable} has no stated range, and ${what}. If it only grows, make it wrap round with % n; ` +
    "otherwise state its range where it is declared: bounded(initial, min, max)"
  );
}

/** For whoever takes the model as it is, and cannot widen it. */
export function guessWarning(model: Model): string | undefined {
  const ranges = new Set(
    guessedStops(model).map(({ guess: { variable, min, max } }) => `${variable} (${min}..${max})`),
  );
  if (ranges.size === 0) return undefined;
  return (
    `the range of ${[...ranges].join(", ")} is a guess, and a thread that would leave it stops. Other verdicts on this ` +
    `model count only if "no errors" holds. State a range with bounded(initial, min, max).`
  );
}
