// The program `burns`, step for step, in the builder.
const { atMostOne, ifThenElse, system } = require("../../../dist/src");

module.exports = (n) =>
  system("burns-builder", (s) => {
    const flag = s.boolArray("flag", { length: n, init: false });
    const critical = s.processes("p", n, (p, me) => {
      const pc = p.enum("pc", { values: ["lower", "look", "raise", "again", "await", "critical"], init: "lower" });
      const j = p.int("j", { min: 0, max: n - 1, init: 0 });
      const at = (label) => pc.eq(label);
      const onwards = me + 1 < n ? [pc.set("await"), j.set(me + 1)] : [pc.set("critical"), j.set(0)];
      const scan = (label, after) => {
        p.step(`${label} finds one`, at(label).and(flag.at(j)), [pc.set("lower"), j.set(0)]);
        p.step(`${label} goes on`, at(label).and(flag.at(j).not(), j.lt(me - 1)), [j.set(j.add(1))]);
        p.step(`${label} ends`, at(label).and(flag.at(j).not(), j.eq(me - 1)), after);
      };
      p.step("lower", at("lower"), [flag[me].set(false), pc.set(me > 0 ? "look" : "raise")]);
      if (me > 0) scan("look", [pc.set("raise"), j.set(0)]);
      p.step("raise", at("raise"), [flag[me].set(true), ...(me > 0 ? [pc.set("again")] : onwards)]);
      if (me > 0) scan("again", onwards);
      const isLast = j.eq(n - 1);
      p.step("await", at("await").and(flag.at(j).not()), [
        pc.set(ifThenElse(isLast, "critical", "await")),
        j.set(ifThenElse(isLast, 0, j.add(1))),
      ]);
      p.step("leave", at("critical"), [flag[me].set(false), pc.set("lower")]);
      return at("critical");
    });
    s.invariant("mutex", atMostOne(critical));
  });
