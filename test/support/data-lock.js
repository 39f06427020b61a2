// A lock whose critical section also updates wide data, which diagrams cannot multiply.
const { atMostOne, constant, ifThenElse, system } = require("../../dist/src");

const MODULUS = 65521;

/**
 * - `data`: `"none"` for the bare lock, `"written"` if the data is only updated, and `"read"` if guards read it too.
 * - `bug`: `"lock"` lets a process in without waiting; a number does so only while `a` has that value.
 */
function dataLock(n, { data = "written", bug } = {}) {
  return system(`lock-${data}-${n}`, (s) => {
    const free = s.bool("free", true);
    const word = (name, init) => s.int(name, { min: 0, max: MODULUS - 1, init });
    const [a, b] = data === "none" ? [] : [word("a", 1), word("b", 3)];
    const critical = s.processes("p", n, (p) => {
      const l = p.int("l", { min: 0, max: 3, init: 0 });
      const mayEnter = bug === undefined ? free : bug === "lock" ? constant(true) : free.or(a.eq(bug));
      p.step("try", l.eq(0), [l.set(1)]);
      p.step("enter", l.eq(1).and(mayEnter), [free.set(false), l.set(2)]);
      const update = a
        ? [a.set(a.mul(b).add(p.id).mod(MODULUS)), b.set(ifThenElse(a.lt(b), a, b.add(2).mod(MODULUS)))]
        : [];
      p.step("work", l.eq(2), [...update, l.set(3)]);
      if (data === "read") p.step("again", l.eq(3).and(a.mul(b).mod(7).eq(0)), [l.set(2)]);
      p.step("leave", l.eq(3), [free.set(true), l.set(0)]);
      return l.ge(2);
    });
    s.invariant("mutex", atMostOne(critical));
  });
}

module.exports = { dataLock };
