// The program `fast-mutex`, step for step, in the builder. `y` is -1 where the program has null.
const { atMostOne, ifThenElse, system } = require("../../../dist/src");

module.exports = (n) =>
  system("fast-mutex-builder", (s) => {
    const b = s.boolArray("b", { length: n, init: false });
    const x = s.int("x", { min: 0, max: n - 1, init: 0 });
    const y = s.int("y", { min: -1, max: n - 1, init: -1 });
    const critical = s.processes("p", n, (p, me) => {
      const j = p.int("j", { min: 0, max: n - 1, init: 0 });
      const isLast = j.eq(n - 1);
      const pc = p.loop({
        start: { assign: [b[me].set(true)] },
        claim: { assign: [x.set(me)] },
        look: { branch: y.eq(-1), then: "take" },
        yield: { assign: [b[me].set(false)] },
        pause: { await: y.eq(-1), goto: "start" },
        take: { assign: [y.set(me)] },
        check: { branch: x.eq(me), then: "critical" },
        lower: { assign: [b[me].set(false)] },
        scan: { await: b.at(j).not(), assign: [j.set(ifThenElse(isLast, 0, j.add(1)))], branch: isLast, else: "scan" },
        recheck: { branch: y.eq(me), then: "critical" },
        retreat: { await: y.eq(-1), goto: "start" },
        critical: { assign: [y.set(-1)] },
        leave: { assign: [b[me].set(false)] },
      });
      return pc.eq("critical");
    });
    s.invariant("mutex", atMostOne(critical));
  });
