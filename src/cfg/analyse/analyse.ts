// Gives every cell a finite range: inferred, or else guessed, with a check at each write that the guess holds.
import { readsOf, writesOf, type Graph } from "../graph";
import type { Cell } from "../heap";
import type { Program } from "../program";
import { cellsOf, type Limit } from "../terms";
import { Inference } from "./inference";
import { probe } from "./probe";
import { EMPTY, hasIntegers, union, type Range } from "./ranges";
import { observedBy, Usage } from "./usage";

const UNBOUNDED = 2 ** 48;
/** A range this wide is worth an attempt to see what it really is. */
const WIDE = 1024;
const GUESS = { least: 255, mostForConstant: 4096, most: 2 ** 20 };

export interface Analysis {
  readonly program: Program;
  readonly inference: Inference;
  readonly usage: Usage;
}

export function analyse(program: Program): Analysis {
  const { threads, conditions } = program;
  for (; ; program.rebuild()) {
    const observed = observedBy(conditions);
    const inference = new Inference(threads, conditions);
    const usage = new Usage(program, observed, inference);
    const sources = sourcesOf(threads, usage);
    const wide = [...sources.keys()].filter((cell) => {
      const { low, high } = inference.of(cell);
      if (cell.isFixed || cell.limit) return false;
      return isUnbounded(inference.of(cell)) || (high - low > WIDE && usage.isKept(cell));
    });
    if (wide.length === 0) return { program, inference, usage };
    const sample = probe(threads, new Usage(program, observed, inference, new Set(wide)));
    const open = sample.isComplete ? wide : wide.filter((cell) => isUnbounded(inference.of(cell)));
    // Once the cells that feed themselves have limits, those computed from them need none.
    const feeding = open.filter((cell) => feedsItself(cell, sources));
    const limited = feeding.length > 0 ? feeding : open.filter((cell) => isUnbounded(inference.of(cell)));
    if (limited.length === 0) return { program, inference, usage };
    for (const cell of limited) {
      const seen = union(sample.ranges.get(cell) ?? EMPTY, inference.initially(cell));
      const isExact = sample.isComplete && hasIntegers(seen);
      cell.limit = isExact ? { min: seen.low, max: seen.high } : guess(inference.of(cell), seen, inference, program);
    }
  }
}

const isUnbounded = ({ low, high }: Range): boolean => low < -UNBOUNDED || high > UNBOUNDED;

function guess(inferred: Range, seen: Range, { constants }: Inference, { handles }: Program): Limit {
  const named = constants.map(Math.abs).filter((size) => size <= GUESS.mostForConstant);
  const met = hasIntegers(seen) ? Math.min(Math.max(-seen.low, seen.high), GUESS.most) : 0;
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
      if (!sources.has(cell)) sources.set(cell, new Set());
      for (const source of node.op === "assign" ? cellsOf(node.value) : readsOf(node)) sources.get(cell)!.add(source);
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
