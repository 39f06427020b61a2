// Random walks that tell, in milliseconds, how far a program's guessed ranges must be widened, or that they never fit.
// They decide only how time is spent: a run still has to show that no thread stops at a guess.
import { guessedStops } from "../../model/guesses";
import { recompile } from "../../model/recompile";
import type { Guess, Model, Step, Widening } from "../../model/types";
import { append } from "../../support/collections";
import { type Point, Walker } from "./walker";

/** In nodes evaluated and values copied. */
const WORK = { quick: 800_000, thorough: 12_000_000 };
const MOST_SEEDS = 8;
/** A variable that leaves its range after fewer new values than this has leapt, and will not be far behind next time. */
const CREEPING = 32;
/** One that counts threads, or has been seen at few values, is not yet suspected of growing for ever. */
const ENDLESS = { values: 256, perThread: 4, mostQuiet: 0.25 };
const FACTOR = { creeping: 4, leaping: 64, least: 2 };

/** A program's model with some of its guesses widened. */
export interface Stage {
  readonly model: Model;
  readonly widening?: Widening;
}

export interface Outgrowing {
  readonly guess: Guess;
  readonly hasLeapt?: boolean;
}

interface Sighting {
  /** A run to a stop at this guess was found. */
  readonly left?: Outgrowing;
  /** The variable of this guess was still reaching new values when the walks ended. */
  readonly growing?: Guess;
  /** The work ran out while there was still news. */
  readonly isCutShort?: boolean;
}

export interface Outlook {
  /** The stages that a run leaves, narrowest first. */
  readonly outgrown: readonly Stage[];
  /** The stage after those, if it can be compiled. */
  readonly next?: Stage;
  /** The guess that was last seen to be, or to become, too small. */
  readonly suspect?: Guess;
  /** Whether the values settled within the ranges of `next`. */
  readonly fits: boolean;
}

/** Widens from a stage on, until the walks stay inside. `left` is what is already known of that stage. */
export function scout(base: Model, from: Stage = { model: base }, left?: Outgrowing): Outlook {
  const outgrown: Stage[] = [];
  let suspect: Guess | undefined;
  let hasCrept = false;
  for (let stage: Stage | undefined = from; ; left = undefined) {
    // Once a range has been left, a quick walk that keeps growing is evidence enough.
    const isPlain = stage.widening && !left && walk(stage.model, "quick").growing;
    const sighting: Sighting = left ? { left } : walk(stage.model, isPlain ? "quick" : "thorough");
    suspect = sighting.left?.guess ?? sighting.growing ?? suspect;
    if (!sighting.left)
      return { outgrown, next: stage, suspect, fits: !sighting.growing && !(hasCrept && sighting.isCutShort) };
    hasCrept ||= !sighting.left.hasLeapt;
    outgrown.push(stage);
    stage = widen(base, stage, sighting.left);
    if (!stage) return { outgrown, suspect, fits: false };
  }
}

/** For those who look at a few states only. */
export function roomiest(base: Model, from: Stage = { model: base }): Stage {
  if (guessedStops(base).length === 0) return from;
  const { outgrown, next } = scout(base, from);
  return next ?? outgrown.at(-1)!;
}

/** A compiler refuses ranges whose products pass 2⁵³, and may still take a smaller step. */
function widen(base: Model, { widening: before = {} }: Stage, { guess, hasLeapt }: Outgrowing): Stage | undefined {
  const sofar = Object.hasOwn(before, guess.variable) ? before[guess.variable] : 1;
  for (const factor of [...(hasLeapt ? [FACTOR.leaping] : []), FACTOR.creeping, FACTOR.least]) {
    const widening = { ...before, [guess.variable]: sofar * factor };
    const model = Number.isSafeInteger(sofar * factor) && recompile(base, { widening });
    if (model) return { model, widening };
  }
  return undefined;
}

const sightings = { quick: new WeakMap<Model, Sighting>(), thorough: new WeakMap<Model, Sighting>() };

/** A thorough walk is taken only where a quick one ends too soon to tell. */
export function walk(model: Model, effort: keyof typeof WORK): Sighting {
  const quick = effort === "thorough" ? walk(model, "quick") : undefined;
  if (quick && !quick.isCutShort) return quick;
  if (!sightings[effort].has(model)) sightings[effort].set(model, walkAfresh(model, WORK[effort]));
  return sightings[effort].get(model)!;
}

function walkAfresh(model: Model, mostWork: number): Sighting {
  const stops = guessedStops(model);
  const byProcess = new Map<number | undefined, typeof stops>();
  for (const stop of stops) append(byProcess, stop.process, stop);
  const guesses = [...new Map(stops.map(({ guess }) => [JSON.stringify(guess), guess])).values()];
  // The variables that are guessed, and their copies, are known by the ends of their ranges.
  const watched = model.variables.map(({ name, domain }) => {
    const isAlike = ({ min, max }: Guess): boolean =>
      domain.kind === "int" && ((max !== 0 && domain.max === max) || (min !== 0 && domain.min === min));
    const alike = guesses.filter(isAlike);
    const guess = alike.find(({ variable }) => variable === name) ?? alike[0];
    return guess && { guess, low: Infinity, high: -Infinity, values: 0 };
  });
  const walker = new Walker(model);
  const seeds: Point[] = [];
  let [news, copied] = [0, 0];
  let left: Guess | undefined;
  const notice = ({ assignments }: Step, process: number): boolean => {
    left ??= byProcess.get(process)?.find(({ when }) => walker.holds(when))?.guess;
    copied += watched.length / 8;
    const before = news;
    for (const { variable } of assignments) {
      const [seen, value] = [watched[variable], walker.state[variable]];
      if (!seen || (seen.low <= value && value <= seen.high)) continue;
      [seen.low, seen.high] = [Math.min(seen.low, value), Math.max(seen.high, value)];
      seen.values++;
      news++;
    }
    if (news > before && seeds.push(walker.state.slice()) > MOST_SEEDS) seeds.shift();
    return news > before;
  };
  walker.start();
  left = stops.find(({ when }) => walker.holds(when))?.guess;
  const isOpen = (): boolean => !left && walker.work + copied < mostWork;
  const quiet = walker.wander(seeds, notice, isOpen, Math.ceil(model.processes.length / 8));
  if (left) return { left: { guess: left, hasLeapt: news < CREEPING } };
  const [widest] = watched.filter((seen) => seen !== undefined).sort((a, b) => b.values - a.values);
  if (!widest || quiet > ENDLESS.mostQuiet) return {};
  const many = Math.max(ENDLESS.values, ENDLESS.perThread * model.processes.length);
  return { isCutShort: true, growing: widest.values > many ? widest.guess : undefined };
}
