import { program } from "../../languages/program/program";

export default program("burns", ({ threads, choose, invariant, leadsTo, at }, n, { faulty, starvation }) => {
  const flag = Array(n).fill(false);

  threads("p", n, (me) => {
    while (true) {
      while (starvation && choose(true, false));
      wait: while (true) {
        flag[me] = false;
        for (let j = 0; j < me; j++) if (flag[j]) continue wait;
        flag[me] = true;
        if (!faulty) for (let j = 0; j < me; j++) if (flag[j]) continue wait;
        for (let j = me + 1; j < n; j++) while (flag[j]);
        break;
      }
      critical: flag[me] = false;
    }
  });

  invariant("mutex", () => at("critical") <= 1);
  // Any thread may starve, but some thread gets in.
  if (starvation)
    leadsTo(
      "progress",
      () => at("wait") > 0,
      () => at("critical") > 0,
    );
});
