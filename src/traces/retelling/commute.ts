import { append } from "../../support/collections";
import type { Model } from "../../model/types";
import { accessOf, type Move } from "./moves";

/** The search keeps as many partial schedules as make about this much work. Small traces get them all. */
const WORK = 2_000_000;
const MOST_SCHEDULES = 4000;

/** A move's thread, and how many of that thread's moves must be done first. */
type Need = readonly [thread: number, count: number];

interface Event {
  readonly move: Move;
  readonly needs: readonly Need[];
}

/** A partial schedule: an earlier one, after which one thread ran as far as it could. */
interface Schedule {
  readonly earlier?: Schedule;
  readonly thread: number;
  /** How many moves of each thread are done. */
  readonly done: readonly number[];
  readonly total: number;
}

/**
 * The same moves with the fewest switches between threads. Two moves keep their order if one changes a variable that
 * the other touches, or if both change `watched` variables; so each sees what it saw, and the last state is the same.
 */
export function commute(model: Model, moves: readonly Move[], watched: ReadonlySet<number> = new Set()): Move[] {
  const threads = eventsByThread(model, moves, watched);
  const width = Math.max(1, Math.min(MOST_SCHEDULES, Math.floor(WORK / (threads.length * moves.length))));
  let schedules: Schedule[] = [{ thread: -1, done: threads.map(() => 0), total: 0 }];
  while (schedules[0].total < moves.length) schedules = extend(threads, schedules, width);

  const runs: Event[][] = [];
  for (let last = schedules[0]; last.earlier; last = last.earlier) {
    runs.push(threads[last.thread].slice(last.earlier.done[last.thread], last.done[last.thread]));
  }
  let state = moves[0].before;
  return runs
    .reverse()
    .flat()
    .map(({ move }) => {
      const before = state;
      state = before.map((value, at) => (move.after[at] === move.before[at] ? value : move.after[at]));
      return { ...move, before, after: state };
    });
}

function eventsByThread(model: Model, moves: readonly Move[], watched: ReadonlySet<number>): Event[][] {
  const ALL_WATCHED = -1;
  const threads: Event[][] = [];
  const threadOf = new Map<number, number>();
  const changedBy = new Map<number, Need>();
  const seenBy = new Map<number, Need[]>();
  for (const move of moves) {
    if (!threadOf.has(move.process)) threadOf.set(move.process, threads.push([]) - 1);
    const thread = threadOf.get(move.process)!;
    const self: Need = [thread, threads[thread].length + 1];
    const { reads, writes } = accessOf(model, move);
    const changed = writes.filter((variable) => move.before[variable] !== move.after[variable]);
    if (changed.some((variable) => watched.has(variable))) changed.push(ALL_WATCHED);
    // A write that changes nothing only needs the value to be what it was, as a read does.
    const seen = [...reads, ...writes];
    const needs = [
      ...[...seen, ...changed].map((variable) => changedBy.get(variable)),
      ...changed.flatMap((variable) => seenBy.get(variable) ?? []),
    ];
    threads[thread].push({
      move,
      needs: needs.filter((need): need is Need => need !== undefined && need[0] !== thread),
    });
    for (const variable of seen) append(seenBy, variable, self);
    for (const variable of changed) {
      changedBy.set(variable, self);
      seenBy.delete(variable);
    }
  }
  return threads;
}

/** The schedules with one more run, the furthest first. Stopping a thread that could go on never saves a switch. */
function extend(threads: readonly Event[][], schedules: readonly Schedule[], width: number): Schedule[] {
  const runs = schedules.flatMap((earlier) => {
    const { done } = earlier;
    const possible = threads.flatMap((events, thread) => {
      let end = done[thread];
      while (events[end]?.needs.every(([other, count]) => done[other] >= count)) end++;
      return end > done[thread] ? { earlier, thread, end, total: earlier.total + end - done[thread] } : [];
    });
    // A thread that can finish needs a run in any case, and loses nothing by having it now.
    return possible.find(({ thread, end }) => end === threads[thread].length) ?? possible;
  });
  const kept = new Map<string, Schedule>();
  for (const { earlier, thread, end, total } of runs.sort((a, b) => b.total - a.total)) {
    if (kept.size === width) break;
    const done = earlier.done.with(thread, end);
    if (!kept.has(done.join())) kept.set(done.join(), { earlier, thread, done, total });
  }
  return [...kept.values()];
}
