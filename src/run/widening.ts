// A guessed range may cost time, and never changes an answer: where a run leaves one, the program is compiled with a wider
// one and checked again. Where that does not seem to end, the failures are looked for for a few seconds.
import type { PropertyResult } from "../engines/types";
import { hasVariants } from "../model/recompile";
import type { Guess, Model } from "../model/types";
import { type Outlook, scout, type Stage } from "../passes/ranges/scout";
import { type Limits, now, secondsLeft } from "../support/limits";
import { ifInTime } from "../support/time-limit";
import { undecided } from "./program-errors";

/** In seconds. */
export const PATIENCE = 5;
/** A run that leaves a range in fewer steps has leapt there, which is no sign of endless growth. */
const CREEPING_STEPS = 200;
/** How often a run may creep out of a range that the walks stayed in, before patience starts to count. */
const MOST_SURPRISES = 1;

/** Decides properties of one stage. A result that rests on a guess must be `unknown`, with `outgrown`. */
export type StageCheck<Result> = (model: Model, properties: string[], mostSeconds: number) => Promise<Result[]>;

export async function withWiderRanges<Result extends PropertyResult>(
  base: Model,
  properties: readonly string[],
  check: StageCheck<Result>,
  limits: Limits,
  patience = PATIENCE,
): Promise<Result[]> {
  const results = new Map<string, Result>();
  let open = [...properties];
  let [spent, giveUpAt] = [0, Infinity];
  const hasTime = (): boolean => secondsLeft(limits) > 0;
  // Looking ahead must leave time for the failures that the first ranges show.
  const half = { deadline: now() + secondsLeft(limits) / 2 };
  let outlook: Outlook | undefined = ifInTime(half, () => scout(base)) ?? {
    outgrown: [],
    next: { model: base },
    fits: true,
  };
  let suspect: Guess | undefined;

  /** Gives the guess that the stage is too narrow in, if it is worth going on. */
  const attempt = async (stage: Stage): Promise<Result["outgrown"]> => {
    const found = await check(stage.model, open, giveUpAt - spent);
    const outgrown = found.find((result) => result.outgrown)?.outgrown;
    suspect = outgrown ?? suspect;
    for (const result of found) {
      const told = { ...inStage(stage, result), seconds: result.seconds + spent };
      const isOpen = result.outgrown || (result.limit && giveUpAt < Infinity);
      results.set(result.property, isOpen ? undecided(told, suspect!, hasVariants(base)) : told);
    }
    const seconds = Math.max(0, ...found.map((result) => result.seconds));
    spent += seconds;
    open = found.filter((result) => result.outgrown).map(({ property }) => property);
    // The next stage is at least as large again.
    return hasTime() && spent + 2 * seconds < giveUpAt ? outgrown : undefined;
  };

  for (let surprises = 0; outlook;) {
    const { outgrown, next, fits }: Outlook = outlook;
    suspect = outlook.suspect ?? suspect;
    if (!fits || surprises > MOST_SURPRISES) giveUpAt = Math.min(giveUpAt, spent + patience);
    // The stage that has just been run comes first among those outgrown.
    const stages = [...(fits ? [] : outgrown.slice(Math.min(results.size, 1))), ...(next ? [next] : [])];
    let guess: PropertyResult["outgrown"];
    for (const stage of stages) if (!(guess = await attempt(stage))) break;
    if (!guess || !next) break;
    const hasLeapt = (guess.steps ?? Infinity) < CREEPING_STEPS;
    if (!hasLeapt) surprises++;
    outlook = ifInTime(limits, () => scout(base, next, { guess, hasLeapt }));
  }
  return properties.map((property) => results.get(property)!);
}

/** A trace or a certificate says which stage it speaks of, so that it can be used with the model that the user has. */
function inStage<Result extends PropertyResult>({ widening }: Stage, result: Result): Result {
  const { certificate, trace } = result;
  if (!widening) return { ...result, widening: {} };
  return {
    ...result,
    widening,
    ...(trace && { trace: trace.with(0, { ...trace[0], widening }) }),
    ...(certificate && { certificate: { ...certificate, widening } }),
  };
}
