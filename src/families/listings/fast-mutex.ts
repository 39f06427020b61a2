import { program } from "../../languages/program/program";

export default program("fast-mutex", ({ threads, choose, invariant, leadsTo, at }, n, { faulty, starvation }) => {
  const b = Array(n).fill(false);
  let x = 0;
  let y: number | null = null;

  threads("p", n, (me) => {
    while (true) {
      while (starvation && choose(true, false));
      wait: while (true) {
        b[me] = true;
        x = me;
        if (y !== null) {
          b[me] = false;
          while (y !== null);
          continue;
        }
        y = me;
        if (x === me) break;
        b[me] = false;
        if (!faulty) for (let j = 0; j < n; j++) while (b[j]);
        if (y === me) break;
        while (y !== null);
      }
      critical: y = null;
      b[me] = false;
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
