import type { Valuation } from "../../model/evaluator";
import type { Model } from "../../model/types";
import { append } from "../../support/collections";
import { type Move, retaken, switchesIn } from "./moves";

/** The search gives up after copying about this many values, or trying this many steps. */
const WORK = 300_000;
const MOST_STEPS = 5000;

interface Visit {
  readonly earlier?: Visit;
  readonly move?: Move;
  readonly state: Valuation;
  /** How many moves of each thread are done. */
  readonly done: readonly number[];
}

/**
 * Looks for an order of the same steps with fewer switches and the same last state, by running them again. Unlike
 * `commute` it may let a step see other values, as when two increments change places. The steps may not read `next`.
 */
export function rerun(model: Model, moves: readonly Move[]): Move[] | undefined {
  const byProcess = new Map<number, Move[]>();
  for (const move of moves) append(byProcess, move.process, move);
  const threads = [...byProcess.values()];
  const keyOf = ({ done, state }: Pick<Visit, "done" | "state">): string => JSON.stringify([done, state]);
  const goal = keyOf({ done: threads.map(({ length }) => length), state: moves[moves.length - 1].after });
  let budget = Math.min(MOST_STEPS, WORK / (model.variables.length + threads.length));
  let frontier: Visit[] = [{ state: moves[0].before, done: threads.map(() => 0) }];
  const seen = new Set<string>();
  for (let runs = switchesIn(moves); runs > 0; runs--) {
    const starts = frontier;
    frontier = [];
    for (const start of starts) {
      const unfinished = threads.filter(({ length }, thread) => start.done[thread] < length).length;
      if (unfinished > runs) continue;
      for (const [thread, own] of threads.entries()) {
        if (own[0].process === start.move?.process) continue;
        for (let visit = advance(model, start, thread, own); visit; visit = advance(model, visit, thread, own)) {
          if (--budget < 0) return undefined;
          const key = keyOf(visit);
          if (key === goal) return pathTo(visit);
          if (!seen.has(key)) frontier.push(visit);
          seen.add(key);
        }
      }
    }
  }
  return undefined;
}

/** Takes a thread's next step. */
function advance(model: Model, earlier: Visit, thread: number, own: readonly Move[]): Visit | undefined {
  const count = earlier.done[thread];
  const move = own[count] && retaken(model, own[count], earlier.state);
  return move && { earlier, move, state: move.after, done: earlier.done.with(thread, count + 1) };
}

function pathTo(last: Visit): Move[] {
  const moves: Move[] = [];
  for (let visit = last; visit.earlier; visit = visit.earlier) moves.push(visit.move!);
  return moves.reverse();
}
