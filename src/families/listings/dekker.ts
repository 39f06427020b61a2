import { program } from "../../languages/program/program";

export default program("dekker", ({ threads, choose, invariant, leadsTo, at }, n, { faulty }) => {
  const wants = [false, false];
  let turn = 0;

  const ps = threads("p", n, (me) => {
    const other = 1 - me;
    while (true) {
      idle: while (choose(true, false));
      wait: {
        wants[me] = true;
        while (wants[other]) {
          if (turn === me) continue;
          wants[me] = false;
          while (turn !== me);
          wants[me] = true;
        }
      }
      critical: if (!faulty) turn = other;
      wants[me] = false;
    }
  });

  invariant("mutex", () => at("critical") <= 1);
  leadsTo(
    "no starvation of p0",
    () => ps[0].at("wait"),
    () => ps[0].at("critical"),
  );
  leadsTo(
    "no starvation of p1",
    () => ps[1].at("wait"),
    () => ps[1].at("critical"),
  );
});
