import { program } from "../../languages/program/program";

export default program("mcs", ({ threads, atomic, choose, invariant, leadsTo, at }, n, { faulty, starvation }) => {
  const next: (number | null)[] = Array(n).fill(null);
  const locked = Array(n).fill(false);
  let tail: number | null = null;

  function swapTail(node: number): number | null {
    const old = tail;
    tail = node;
    return old;
  }

  function clearTailIf(node: number): boolean {
    if (tail !== node) return false;
    tail = null;
    return true;
  }

  const ps = threads("p", n, (me) => {
    while (true) {
      while (starvation && choose(true, false));
      wait: {
        next[me] = null;
        const before = faulty ? swapTail(me) : atomic(() => swapTail(me));
        if (before !== null) {
          locked[me] = true;
          next[before] = me;
          while (locked[me]);
        }
      }
      let after;
      critical: after = next[me];
      if (after === null && atomic(() => clearTailIf(me))) continue;
      while (after === null) after = next[me];
      locked[after] = false;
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
