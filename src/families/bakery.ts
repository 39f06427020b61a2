import { all, atMostOne, max } from "../languages/builder/operators";
import { systems } from "./family";

/**
 * Lamport's bakery, with tickets `y1`…`yN` that are drawn atomically and never exceed `n`. A process is in the
 * critical section at `l` = 3. In the faulty variant the highest ticket goes first instead of the lowest.
 */
export const bakery = systems("bakery", (s, n, { faulty }) => {
  const tickets = Array.from({ length: n }, (_, i) => s.int(`y${i + 1}`, { min: 0, max: n, init: 0 }));
  const highest = s.define("highest", max(tickets));
  const critical = s.processes("p", n, (p, i) => {
    const y = tickets[i];
    const others = tickets.filter((_, j) => j !== i);
    const turn = all(others.map((other) => other.eq(0).or(faulty ? y.gt(other) : y.lt(other))));
    const l = p.int("l", { min: 0, max: 4, init: 0 });
    p.step("try", l.eq(0), [l.set(1)]);
    p.step("draw", l.eq(1).and(highest.lt(n)), [y.set(highest.add(1)), l.set(2)]);
    p.step("enter", l.eq(2).and(turn), [l.set(3)]);
    p.step("leave", l.eq(3), [l.set(4)]);
    p.step("release", l.eq(4), [y.set(0), l.set(0)]);
    return l.eq(3);
  });
  s.invariant("mutex", atMostOne(critical));
});
