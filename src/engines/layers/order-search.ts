import type { Manager } from "../../bdd/manager";
import type { Model } from "../../model/types";
import { defaultOrder, type Order, type Style } from "../../symbolic/default-order";
import { SymbolicSystem } from "../../symbolic/system";
import { Restart, type Run } from "../run";

/** The operations of saturation that each rival gets in the first contest. */
const FIRST_BUDGET = 400_000;
/** A contest is held once the run has spent this many budgets, and that is the budget of the next. */
const PATIENCE = 8;
/** Starting again has a price, so a rival must have found this many times as many states. */
const MARGIN = 2;

/** Each changes one thing about a style. */
const VARIATIONS: readonly ((style: Style) => Style)[] = [
  (style) => ({ ...style, oneHot: !style.oneHot }),
  (style) => ({ ...style, hubs: style.hubs === "above" ? undefined : "above" }),
  (style) => ({ ...style, hubs: style.hubs === "below" ? undefined : "below" }),
  (style) => ({ ...style, reversed: !style.reversed }),
  (style) => ({ ...style, force: !style.force }),
  (style) => ({ ...style, settled: !style.settled }),
];

class OutOfBudget {
  constructor(readonly headway: number) {}
}

/**
 * Finds an order for saturation by trial. While a run takes long, variations of its order are each given a small budget
 * from time to time, and one that finds far more states than the run had with that budget takes over.
 */
export class OrderSearch {
  /** The variations that sit out the next contest. */
  private resting = new Set<(style: Style) => Style>();

  constructor(
    private readonly run: Run,
    public style: Style,
    private readonly mayBeOneHot: boolean,
    private budget = FIRST_BUDGET,
  ) {}

  /** Holds the contests from inside the operations of the run's manager, which so loses nothing if it wins. */
  watch(model: Model): void {
    const { bdd } = this.run;
    const measure = (start: number): void =>
      onceSaturating(bdd, start + this.budget, () => {
        const headway = bdd.headway();
        const spent = bdd.operations;
        onceSaturating(bdd, PATIENCE * spent, () => {
          const before = this.style;
          this.style = this.contest(model, headway, spent);
          this.budget = bdd.operations - start;
          if (this.style !== before) throw new Restart();
          measure(start);
        });
      });
    onceSaturating(bdd, 0, () => measure(bdd.operations));
  }

  private contest(model: Model, headway: number, setUp: number): Style {
    let best = { style: this.style, headway: headway * MARGIN };
    const tried = new Set([JSON.stringify(defaultOrder(model, this.style))]);
    const contestants = VARIATIONS.filter((vary) => !this.resting.has(vary));
    this.resting = new Set();
    for (const vary of contestants) {
      const style = vary(best.style);
      const order = defaultOrder(model, style);
      const key = JSON.stringify(order);
      if (tried.has(key) || (style.oneHot && !this.mayBeOneHot)) continue;
      tried.add(key);
      const found = this.run.aside((bdd) => headwayOf(bdd, model, order, setUp, this.budget));
      if (found > best.headway) best = { style, headway: found };
      // The same count means the same search under other names.
      if (Math.abs(found - headway) < headway / 100 || found * MARGIN < headway) this.resting.add(vary);
      if (found === Infinity) break;
    }
    return best.style;
  }
}

/** How many states saturation finds within the budget: infinity if all, and none if its relation takes over `setUp`. */
function headwayOf(bdd: Manager, model: Model, order: Order, setUp: number, budget: number): number {
  const stop = (): never => {
    throw new OutOfBudget(bdd.headway());
  };
  const awaitStart = (): void => {
    if (bdd.isSaturating) bdd.setAlarm(bdd.operations + budget, stop);
    else bdd.setAlarm(0, bdd.operations > setUp ? stop : awaitStart);
  };
  awaitStart();
  try {
    const system = new SymbolicSystem(bdd, model, [], order);
    system.transitions.closure(system.initial);
    return Infinity;
  } catch (thrown) {
    if (thrown instanceof OutOfBudget) return thrown.headway;
    throw thrown;
  }
}

function onceSaturating(bdd: Manager, operations: number, act: () => void): void {
  bdd.setAlarm(operations, () => (bdd.isSaturating ? act() : onceSaturating(bdd, operations, act)));
}
