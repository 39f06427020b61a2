// Gives every cell a finite range: inferred, or else guessed, with a check at each write that the guess holds.
import { hasIntegers, magnitude } from "../../model/interval";
import type { Variant } from "../../model/recompile";
import type { Guess, Widening } from "../../model/types";
import { ModelError } from "../../support/errors";
import { remembered } from "../../support/remembered";
import { readsOf, writesOf, type Graph } from "../graph";
import type { Cell } from "../heap";
import type { Program } from "../program";
import { cellsOf, type Limit } from "../terms";
import { keepQuoted } from "./expiry";
import { Inference } from "./inference";
import { sampleOf } from "./sample";
import { EMPTY, union, type Range } from "./ranges";
import { observedBy, Usage } from "./usage";

const UNBOUNDED = 2 ** 48;
/** A range this wide is worth an attempt to see what it really is. */
const WIDE = 1024;
const GUESS = { least: 255, mostForConstant: 4096, most: 2 ** 20 };

interface Guessed extends Limit {
  /** Whether anything but the check of the range reads the cell. */
  readonly isNeeded: boolean;
}

export interface Analysis {
  readonly program: Program;
  readonly inference: Inference;
  readonly usage: Usage;
  /** The ranges that were guessed, before any widening. */
  readonly guesses: ReadonlyMap<Cell, Guessed>;
}

export function analyse(
  program: Program,
  { widening = {}, keepsQuoted }: Variant = {},
  guesses = new Map<Cell, Guessed>(),
): Analysis {
  const { threads, conditions } = program;
  for (; ; program.rebuild()) {
    if (keepsQuoted) threads.forEach(keepQuoted);
    const observed = observedBy(conditions);
    const inference = new Inference(threads, conditions);
    const usage = new Usage(program, observed, inference);
    const sources = sourcesOf(threads, usage);
    const wide = [...sources.keys()].filter((cell) => {
      const { low, high } = inference.of(cell);
      // A counter that nothing reads needs no range. It has one at first only because released models gave it one.
      if (cell.isFixed || cell.limit || (isWidened(cell, widening) && !usage.isKept(cell))) return false;
      return isUnbounded(inference.of(cell)) || (high - low > WIDE && usage.isKept(cell));
    });
    if (wide.length === 0) return { program, inference, usage, guesses };
    const sample = sampleOf(threads, new Usage(program, observed, inference, new Set(wide)));
    const open = sample.isComplete ? wide : wide.filter((cell) => isUnbounded(inference.of(cell)));
    // Once the cells that feed themselves have limits, those computed from them need none.
    const feeding = open.filter((cell) => feedsItself(cell, sources));
    const limited = feeding.length > 0 ? feeding : open.filter((cell) => isUnbounded(inference.of(cell)));
    if (limited.length === 0) return { program, inference, usage, guesses };
    for (const cell of limited) {
      const seen = union(sample.ranges.get(cell) ?? EMPTY, inference.initially(cell));
      const isExact = sample.isComplete && hasIntegers(seen);
      const limit = isExact ? { min: seen.low, max: seen.high } : guess(inference.of(cell), seen, inference, program);
      guesses.set(cell, { ...limit, isNeeded: usage.isKept(cell) });
      cell.limit = widened(cell, limit, widening);
    }
  }
}

/** The cells that the latest variant of a program gave a guess. The next must not depend on what came before it. */
const lastGuesses = new WeakMap<Program, Map<Cell, Guessed>>();

export function reanalyse(first: Analysis, { widening = {}, keepsQuoted }: Variant): Analysis {
  const { program } = first;
  for (const cell of lastGuesses.get(program)?.keys() ?? []) cell.limit = undefined;
  const guesses = new Map(first.guesses);
  lastGuesses.set(program, guesses);
  for (const [cell, limit] of guesses)
    cell.limit = limit.isNeeded || !isWidened(cell, widening) ? widened(cell, limit, widening) : undefined;
  program.rebuild();
  return analyse(program, { widening, keepsQuoted }, guesses);
}

/** What messages and widenings call a guessed cell. */
const guessName = ({ origin, name = `the value of ${origin.text}` }: Cell): string => name.replace(/\[\d+\]/g, "[…]");

const isWidened = (cell: Cell, widening: Widening): boolean => Object.hasOwn(widening, guessName(cell));

/** The guess as the model has it, which is without the end of a widened limit that nothing gets near. */
export function guessFor({ inference }: Analysis, cell: Cell): Guess {
  const { low, high } = inference.of(cell);
  const { min, max } = low < high ? { min: low, max: high } : cell.limit!;
  return { variable: guessName(cell), min, max };
}

/** Both ends move, since inference takes back what is not needed. */
function widened(cell: Cell, { min, max }: Limit, widening: Widening): Limit {
  if (!isWidened(cell, widening)) return { min, max };
  const more = (widening[guessName(cell)] - 1) * Math.max(GUESS.least + 1, max - min + 1);
  if (Number.isSafeInteger(max - min + 2 * more + 1)) return { min: min - more, max: max + more };
  throw new ModelError(`the range of ${guessName(cell)} cannot be so wide.`);
}

const isUnbounded = ({ low, high }: Range): boolean => low < -UNBOUNDED || high > UNBOUNDED;

function guess(inferred: Range, seen: Range, { constants }: Inference, { handles }: Program): Limit {
  const named = constants.map(Math.abs).filter((size) => size <= GUESS.mostForConstant);
  const met = hasIntegers(seen) ? Math.min(magnitude(seen), GUESS.most) : 0;
  const reach = 2 ** Math.ceil(Math.log2(Math.max(GUESS.least, 2 * handles.size, met, ...named) + 1));
  const min = inferred.low < -UNBOUNDED ? Math.min(-reach, inferred.high - reach + 1) : inferred.low;
  const max = inferred.high > UNBOUNDED ? Math.max(reach - 1, inferred.low + reach - 1) : inferred.high;
  return { min, max };
}

/** For each cell that threads write, those that its values are computed from. */
function sourcesOf(threads: readonly Graph[], usage: Usage): Map<Cell, Set<Cell>> {
  const sources = new Map<Cell, Set<Cell>>();
  for (const node of threads.flatMap((graph) => usage.nodesOf(graph))) {
    for (const cell of writesOf(node)) {
      const own = remembered(sources, cell, () => new Set<Cell>());
      for (const source of node.op === "assign" ? cellsOf(node.value) : readsOf(node)) own.add(source);
    }
  }
  return sources;
}

function feedsItself(cell: Cell, sources: ReadonlyMap<Cell, ReadonlySet<Cell>>): boolean {
  const found = new Set(sources.get(cell));
  for (const source of found) {
    if (source === cell) return true;
    for (const further of sources.get(source) ?? []) found.add(further);
  }
  return false;
}
