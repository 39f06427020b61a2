// The program `mcs`, step for step, in the builder. A link is -1 where the program has null.
const { atMostOne, ifThenElse, max, system } = require("../../../dist/src");

module.exports = (n) =>
  system("mcs-builder", (s) => {
    const link = { min: -1, max: n - 1, init: -1 };
    const next = s.intArray("next", { length: n, ...link });
    const locked = s.boolArray("locked", { length: n, init: false });
    const tail = s.int("tail", link);
    const critical = s.processes("p", n, (p, me) => {
      const other = p.int("other", { min: 0, max: n - 1, init: 0 });
      const remember = (node) => other.set(max([node, 0]));
      const pc = p.loop({
        start: { assign: [next[me].set(-1)] },
        swap: { assign: [remember(tail), tail.set(me)], branch: tail.eq(-1), then: "critical" },
        lock: { assign: [locked[me].set(true)] },
        link: { assign: [next.at(other).set(me), other.set(0)] },
        spin: { await: locked[me].not() },
        critical: { assign: [remember(next[me])], branch: next[me].eq(-1), else: "pass" },
        clear: { assign: [tail.set(ifThenElse(tail.eq(me), -1, tail))], branch: tail.eq(me), then: "start" },
        find: { await: next[me].ne(-1), assign: [remember(next[me])] },
        pass: { assign: [locked.at(other).set(false), other.set(0)] },
      });
      return pc.eq("critical");
    });
    s.invariant("mutex", atMostOne(critical));
  });
