import type { BoolExpr, IntVar } from "../languages/builder/expression-types";
import { all, any, atMostOne } from "../languages/builder/operators";
import { systems } from "./family";

/** What a process's flag says. */
const [IDLE, OUTSIDE, WAITING, IN_DOORWAY, DOOR_CLOSED] = [0, 1, 2, 3, 4];

/**
 * Szymanski's lock: processes gather in a waiting room, close its door, and enter the critical section in the order of
 * their numbers. Each test of the flags is atomic. In the faulty variant a process gives way only to lower ones that
 * have closed the door, and overlooks those still in the doorway or the room.
 */
export const szymanski = systems("szymanski", (s, n, { faulty }) => {
  const flag = s.intArray("flag", { length: n, min: IDLE, max: DOOR_CLOSED, init: IDLE });
  const doorOpen = all(flag.map((f) => f.le(WAITING)));
  const someoneOutside = any(flag.map((f) => f.eq(OUTSIDE)));
  const doorClosed = any(flag.map((f) => f.eq(DOOR_CLOSED)));
  const isOutOfTheWay = (f: IntVar): BoolExpr => (faulty ? f.ne(DOOR_CLOSED) : f.le(OUTSIDE));
  const critical = s.processes("p", n, (p, i) => {
    const pc = p.loop({
      idle: { assign: [flag[i].set(OUTSIDE)] },
      knock: { await: doorOpen },
      enter: { assign: [flag[i].set(IN_DOORWAY)] },
      look: { branch: someoneOutside, else: "close" },
      sit: { assign: [flag[i].set(WAITING)] },
      wait: { await: doorClosed },
      close: { assign: [flag[i].set(DOOR_CLOSED)] },
      queue: { await: all(flag.slice(0, i).map(isOutOfTheWay)) },
      critical: { await: all(flag.slice(i + 1).map((f) => f.in(IDLE, OUTSIDE, DOOR_CLOSED))) },
      release: { assign: [flag[i].set(IDLE)] },
    });
    return pc.eq("critical");
  });
  s.invariant("mutex", atMostOne(critical));
});
