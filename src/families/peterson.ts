import { all, atMostOne, ifThenElse } from "../languages/builder/operators";
import { systems } from "./family";

/**
 * Peterson's filter lock: a process climbs `n - 1` levels, and waits at each while it was the last to arrive there and
 * another is as high. Each wait is one atomic test. In the faulty variant a process names itself the victim before it
 * raises its level, instead of after.
 */
export const peterson = systems("peterson", (s, n, { faulty }) => {
  const level = s.intArray("level", { length: n, min: 0, max: n - 1, init: 0 });
  const victim = s.intArray("victim", { length: n - 1, min: 1, max: n, init: 1 });
  const critical = s.processes("p", n, (p, i) => {
    const passed = p.int("passed", { min: 0, max: n - 2, init: 0 });
    const raise = { assign: [level[i].set(passed.add(1))] };
    const defer = { assign: [victim.at(passed).set(p.id)] };
    const highest = all(level.filter((_, j) => j !== i).map((other) => other.le(passed)));
    const atTop = passed.eq(n - 2);
    const pc = p.loop({
      idle: {},
      ...(faulty ? { defer, raise } : { raise, defer }),
      wait: {
        await: victim.at(passed).ne(p.id).or(highest),
        assign: [passed.set(ifThenElse(atTop, 0, passed.add(1)))],
        branch: atTop,
        else: faulty ? "defer" : "raise",
      },
      critical: { assign: [level[i].set(0)] },
    });
    return pc.eq("critical");
  });
  s.invariant("mutex", atMostOne(critical));
});
