import { program } from "../../languages/program/program";

export default program("filter", ({ threads, choose, invariant, leadsTo, at }, n, { faulty, starvation }) => {
  const level = Array(n).fill(0);
  const victim = Array(n).fill(0);

  const ps = threads("p", n, (me) => {
    while (true) {
      while (starvation && choose(true, false));
      wait: for (let l = 1; l < n; l++) {
        if (faulty) victim[l] = me;
        level[me] = l;
        if (!faulty) victim[l] = me;
        for (let k = 0; k < n; k++) while (k !== me && level[k] >= l && victim[l] === me);
      }
      critical: level[me] = 0;
    }
  });

  invariant("mutex", () => at("critical") <= 1);
  if (starvation)
    leadsTo(
      "no starvation",
      () => ps[0].at("wait"),
      () => ps[0].at("critical"),
    );
});
