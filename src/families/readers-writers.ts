import { any, atMostOne, max, min } from "../languages/builder/operators";
import { systems } from "./family";

/**
 * Readers and writers, after Courtois, Heymans and Parnas: a writer holds the semaphore `room`, which the first reader
 * in takes and the last one out returns. Each round a process chooses to read or to write. The invariant is that a
 * writer is alone. In the faulty variant readers do not wait for `gate`, the semaphore that guards their count.
 */
export const readersWriters = systems("readers-writers", (s, n, { faulty }) => {
  const room = s.bool("room", true);
  const gate = s.bool("gate", true);
  const readers = s.int("readers", { min: 0, max: n, init: 0 });
  const atGate = faulty ? {} : { await: gate };
  const counters = s.processes("p", n, (p) =>
    p.loop({
      idle: { goto: ["arrive", "request"] },
      // No run meets these bounds, but a step must stay in range from unreachable states too.
      arrive: { ...atGate, assign: [gate.set(false), readers.set(min(readers.add(1), n))] },
      first: { branch: readers.eq(1), else: "admit" },
      occupy: { await: room, assign: [room.set(false)] },
      admit: { assign: [gate.set(true)] },
      read: { ...atGate, assign: [gate.set(false), readers.set(max(readers.sub(1), 0))] },
      last: { branch: readers.eq(0), else: "depart" },
      vacate: { assign: [room.set(true)] },
      depart: { assign: [gate.set(true)], goto: "idle" },
      request: { await: room, assign: [room.set(false)] },
      write: { assign: [room.set(true)] },
    }),
  );
  const reading = counters.map((pc) => pc.eq("read"));
  const writing = counters.map((pc) => pc.eq("write"));
  s.invariant("mutex", atMostOne(writing, any(reading)));
});
