import { program } from "../../languages/program/program";

export default program("barrier", ({ threads, atomic, until, bounded, invariant, deadlockFree, at }, n, { faulty }) => {
  let arrived = bounded(0, 0, n);
  let sense = false;

  function barrier(mine: boolean): void {
    if (atomic(() => ++arrived) < n) return until(() => sense === mine);
    if (faulty) sense = mine;
    arrived = 0;
    if (!faulty) sense = mine;
  }

  threads("p", n, () => {
    while (true) {
      even:;
      barrier(true);
      odd:;
      barrier(false);
    }
  });

  invariant("in step", () => at("even") === 0 || at("odd") === 0);
  deadlockFree();
});
