import type { Strength } from "../../model/types";

/** So that `let x = choose(0, 1)` can later be 2. Strings stay the enumeration that they are. */
type Widened<T> = T extends number ? number : T extends boolean ? boolean : T;

/** A thread that a program has started. */
export interface Thread {
  /** Whether it is inside the statement with this label. */
  at(label: string): boolean;
  /** Whether it has finished. */
  readonly done: boolean;
}

/** What a program is written with, beside JavaScript itself. Conditions count as JavaScript's `if` counts them. */
export interface Tools {
  /** Starts the threads `name0`, `name1`, …, with `me` from 0. */
  threads(name: string, count: number, body: (me: number) => unknown): Thread[];
  /** Starts one thread. */
  thread(name: string, body: () => unknown): Thread;
  /** Blocks until the condition holds, reading it in one step. It may open an `atomic`. */
  until(condition: () => unknown): void;
  /** Runs the body as one step, and returns its value. */
  atomic<T>(body: () => T): T;
  /** Any one of the values. At the top of a program, it gives a choice of initial states. */
  choose<const T extends readonly unknown[]>(...values: T): Widened<T[number]>;
  /** Fails `no errors` if the condition is false. */
  assert(condition: unknown, message?: string): void;
  /** The initial value of a variable, or of an array or record of them, that must stay within `min..max`. */
  bounded<T>(initial: T, min: number, max: number): T extends number ? number : T;
  /** The condition holds in every reachable state. */
  invariant(name: string, condition: () => unknown): void;
  /** Some thread can always move, until all have finished. */
  deadlockFree(name?: string): void;
  /** Whenever `trigger` holds, `response` holds then or later. */
  leadsTo(name: string, trigger: () => unknown, response: () => unknown): void;
  /** How fairly every thread is scheduled (by default, weakly) or, with a label, each step of that statement. */
  fairness(strength: Strength, label?: string): void;
  /** How many threads are inside the statement with this label. */
  at(label: string): number;
}
