import { any } from "../languages/builder/operators";
import { systems } from "./family";

/**
 * Dining philosophers, each taking the left fork and then the right; `fork1`…`forkN` are true when free. The invariant
 * is that no two neighbours eat (`l` = 3) at once. They can deadlock, which `withDeadlockFreedom` shows. In the faulty
 * variant a philosopher takes the right fork even when it is in use.
 */
export const dining = systems("dining", (s, n, { faulty }) => {
  const forks = Array.from({ length: n }, (_, i) => s.bool(`fork${i + 1}`, true));
  const eating = s.processes("p", n, (p, i) => {
    const [left, right] = [forks[i], forks[(i + 1) % n]];
    const l = p.int("l", { min: 0, max: 5, init: 0 });
    p.step("try", l.eq(0), [l.set(1)]);
    p.step("take-left", l.eq(1).and(left), [left.set(false), l.set(2)]);
    p.step("take-right", faulty ? l.eq(2) : l.eq(2).and(right), [right.set(false), l.set(3)]);
    p.step("leave", l.eq(3), [l.set(4)]);
    p.step("drop-left", l.eq(4), [left.set(true), l.set(5)]);
    p.step("drop-right", l.eq(5), [right.set(true), l.set(0)]);
    return l.eq(3);
  });
  s.invariant("mutex", any(eating.map((eats, i) => eats.and(eating[(i + 1) % n]))).not());
});
