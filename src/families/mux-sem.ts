import type { ProcessBuilder, SystemBuilder } from "../languages/builder/builder-types";
import type { BoolVar, Update } from "../languages/builder/expression-types";
import { atMostOne } from "../languages/builder/operators";
import { type FamilyOptions, systems } from "./family";

export interface MuxSemCountOptions extends FamilyOptions {
  /** The number of values each counter runs through. Default: 4. */
  readonly modulus?: number;
}

/**
 * The paper's MUX-SEM: `n` processes share the semaphore `x`, and are in the critical section at `l` = 2 and 3.
 * In the faulty variant a process enters without waiting for the semaphore.
 */
export const muxSem = systems("mux-sem", (s, n, options) => contend(s, n, options, s.bool("x", true), () => []));

/** The paper's MUX-SEM-LAST: {@link muxSem} with a global `last` that records who entered most recently. */
export const muxSemLast = systems("mux-sem-last", (s, n, options) => {
  const x = s.bool("x", true);
  const last = s.int("last", { min: 0, max: n, init: 0 });
  contend(s, n, options, x, (p) => [last.set(p.id)]);
});

/** The paper's MUX-SEM-COUNT: {@link muxSem} in which each process counts its own entries, which matter to no one. */
export const muxSemCount = systems("mux-sem-count", countEntries, { modulus: "count" });

function countEntries(s: SystemBuilder, n: number, { faulty, modulus = 4 }: MuxSemCountOptions): void {
  contend(s, n, { faulty }, s.bool("x", true), (p) => {
    const counter = p.int("counter", { min: 0, max: modulus - 1, init: 0 });
    return [counter.set(counter.add(1).mod(modulus))];
  });
}

/** What else a process does as it takes the semaphore. */
type OnEntry = (p: ProcessBuilder) => Update[];

function contend(s: SystemBuilder, n: number, { faulty }: FamilyOptions, x: BoolVar, onEntry: OnEntry): void {
  const critical = s.processes("p", n, (p) => {
    const l = p.int("l", { min: 0, max: 3, init: 0 });
    p.step("try", l.eq(0), [l.set(1)]);
    p.step("request", faulty ? l.eq(1) : l.eq(1).and(x), [x.set(false), l.set(2), ...onEntry(p)]);
    p.step("leave", l.eq(2), [l.set(3)]);
    p.step("release", l.eq(3), [x.set(true), l.set(0)]);
    return l.ge(2);
  });
  s.invariant("mutex", atMostOne(critical));
}
