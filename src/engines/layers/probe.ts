import { type Edge, FALSE } from "../../bdd/edge";
import type { Invariant, Trace } from "../../model/types";
import type { Order } from "../../symbolic/default-order";
import { SymbolicSystem } from "../../symbolic/system";
import { ShortestRuns } from "../../symbolic/traces";
import { Transitions } from "../../symbolic/transitions";
import type { Run } from "../run";

/** How many of the run's operations lie between two turns. */
const INTERVAL = 1_000_000;
/** The probe's share of them is small at first, and larger once a run is long enough to keep its user waiting. */
const allowance = (operations: number): number => Math.max(operations / 16, operations / 4 - INTERVAL);

/**
 * Spends a small share of a long run on breadth-first search, in a manager of its own. Refinement cannot fail before it
 * has a whole join, and the states behind a shallow bug may be beyond any join.
 */
export function probe(
  run: Run,
  { model, encoding }: SymbolicSystem,
  open: () => readonly Invariant[],
  onBug: (invariant: Invariant, trace: Trace) => never,
): void {
  const { bdd: main } = run;
  const order: Order = { bits: encoding.bits, settled: true };
  const search = layers();
  let spent = 0;

  function* layers(): Generator<number> {
    const [bdd, invariants] = [run.helper(), open()];
    const system = new SymbolicSystem(bdd, model, invariants, order);
    const runs = new ShortestRuns(system, Transitions.imageUnderEach(bdd, system.byProcess));
    const mark = bdd.mark();
    for (let depth = 0, layer: Edge; (layer = runs.layer(depth)) !== FALSE; depth++) {
      for (const invariant of open()) {
        const violation = system.violations[invariants.indexOf(invariant)];
        if (bdd.and(layer, violation) !== FALSE) onBug(invariant, runs.traceTo(violation));
      }
      bdd.release(mark);
      yield bdd.operations;
    }
  }

  const takeTurn = (): void => {
    while (spent < allowance(main.operations)) spent = search.next().value ?? Infinity;
    main.setAlarm(main.operations + INTERVAL, takeTurn);
  };
  takeTurn();
}
