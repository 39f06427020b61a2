import { atMostOne } from "../languages/builder/operators";
import { systems } from "./family";

/**
 * A token ring: the process that holds the token may enter the critical section, and then passes the token on. In the
 * faulty variant the first process may tire of waiting and make a new token, though the old one is not lost.
 */
export const tokenRing = systems("token-ring", (s, n, { faulty }) => {
  const token = s.boolArray("token", { length: n, init: (i) => i === 0 });
  const critical = s.processes("p", n, (p, i) => {
    const pc = p.loop({
      receive: { await: token[i], goto: ["critical", "pass"] },
      critical: {},
      pass: { assign: [token[i].set(false), token[(i + 1) % n].set(true)] },
    });
    if (faulty && i === 0) p.step("time-out", pc.eq("receive").and(token[i].not()), [token[i].set(true)]);
    return pc.eq("critical");
  });
  s.invariant("mutex", atMostOne(critical));
});
