const { check } = require("../../../dist/src/engines/check");
const { any, system } = require("../../../dist/src/languages/builder");

/** MUX-SEM with two questions: whether p1's wait lets someone in, and whether it lets p1 in. */
function contended(n, { counts = false } = {}) {
  return system(`mux-sem ${n}`, (s) => {
    const x = s.bool("x", true);
    const places = s.processes("p", n, (p) => {
      const l = p.int("l", { min: 0, max: 3, init: 0 });
      const entries = counts ? p.int("entries", { min: 0, max: 2, init: 0 }) : undefined;
      p.step("try", l.eq(0), [l.set(1)]);
      p.step("request", l.eq(1).and(x), [
        x.set(false),
        l.set(2),
        ...(counts ? [entries.set(entries.add(1).mod(3))] : []),
      ]);
      p.step("leave", l.eq(2), [l.set(3)]);
      p.step("release", l.eq(3), [x.set(true), l.set(0)]);
      return l;
    });
    s.leadsTo("someone enters", places[0].eq(1), any(places.map((l) => l.eq(2))));
    s.leadsTo("p1 enters", places[0].eq(1), places[0].eq(2));
  });
}

/** One process that counts from 0 to `last`, where it stops or, with `back`, goes back to that value. */
function counter(last, back) {
  return system("counter", (s) => {
    const x = s.int("x", { min: 0, max: last, init: 0 });
    s.process("p", (p) => {
      p.step("up", x.lt(last), [x.set(x.add(1))]);
      if (back !== undefined) p.step("back", x.eq(last), [x.set(back)]);
    });
  });
}

/** The result for a model's last property, or for the one named. */
function resultOf(model, options = {}, name = undefined) {
  const results = check(model, { engine: "saturation", ...options });
  return name === undefined ? results.at(-1) : results.find(({ property }) => property === name);
}

module.exports = { contended, counter, resultOf };
