import { program } from "../../languages/program/program";

export default program("lamport-bakery", (tools, n, { faulty, starvation, tickets = n }) => {
  const { threads, choose, invariant, leadsTo, at } = tools;
  const choosing = Array(n).fill(false);
  const number = Array(n).fill(0);

  const ps = threads("p", n, (me) => {
    while (true) {
      while (starvation && choose(true, false));
      choosing[me] = true;
      let highest = 0;
      for (let j = 0; j < n; j++) if (j !== me) highest = Math.max(highest, number[j]);
      // Tickets grow without end, and a model is finite.
      if (highest >= tickets) break;
      const mine = highest + 1;
      number[me] = mine;
      choosing[me] = false;
      wait: for (let j = 0; j < n; j++) {
        if (j === me) continue;
        if (!faulty) while (choosing[j]);
        let theirs;
        do theirs = number[j];
        while (theirs !== 0 && (theirs < mine || (theirs === mine && j < me)));
      }
      critical: number[me] = 0;
    }
    choosing[me] = false;
  });

  invariant("mutex", () => at("critical") <= 1);
  if (starvation)
    leadsTo(
      "no starvation",
      () => ps[0].at("wait"),
      () => ps[0].at("critical"),
    );
});
