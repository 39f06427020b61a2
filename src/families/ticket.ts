import { atMostOne } from "../languages/builder/operators";
import { systems } from "./family";

/**
 * A ticket lock: a process draws a ticket by fetch-and-increment and waits until it is served. Tickets count modulo
 * `n`. In the faulty variant the fetch and the increment are two steps, so two processes can draw the same ticket.
 */
export const ticket = systems("ticket", (s, n, { faulty }) => {
  const tickets = { min: 0, max: n - 1, init: 0 };
  const dispenser = s.int("dispenser", tickets);
  const serving = s.int("serving", tickets);
  const critical = s.processes("p", n, (p) => {
    const mine = p.int("mine", tickets);
    const fetch = mine.set(dispenser);
    const increment = dispenser.set(dispenser.add(1).mod(n));
    const pc = p.loop({
      idle: {},
      draw: { assign: faulty ? [fetch] : [fetch, increment] },
      ...(faulty ? { increment: { assign: [increment] } } : {}),
      wait: { await: serving.eq(mine), assign: [mine.set(0)] },
      critical: { assign: [serving.set(serving.add(1).mod(n))] },
    });
    return pc.eq("critical");
  });
  s.invariant("mutex", atMostOne(critical));
});
