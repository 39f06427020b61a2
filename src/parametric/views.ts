// Invariants about a fixed number of threads at a time, the width: guessed from small instances, checked in windows.
import { type Edge, FALSE } from "../bdd/edge";
import type { ProtocolVariable, Safety } from "../model/protocol";
import { remembered } from "../support/remembered";
import { ClauseSearch, type Duty, type Setting, type View } from "./clauses";
import { arrangements, type Cube, subsets, upTo } from "./cubes";
import type { Fragment, Need } from "./fragment";
import type { SlotCell, Slots } from "./slots";
import { Window } from "./window";

/** No `threads` different threads, put in the first slots, are in the cube. */
export interface ViewClause {
  readonly threads: number;
  readonly cube: Cube<SlotCell>;
  /** It speaks only of threads in rising order. */
  readonly rising: boolean;
  /** It speaks only of this N. */
  readonly only?: number;
}

/** Why no invariant of this width exists: the property may fail, or a rule may take a variable out of its domain. */
export interface Obstacle {
  readonly overflow?: { readonly rule: Need; readonly variable: ProtocolVariable };
}

type SlotView = View<ViewClause, SlotCell>;
type SlotSetting = Setting<ViewClause, SlotCell>;

export class Views {
  /** One for each N below the width, and one of each size from the width up. */
  private readonly windows: Window[] = [];
  /** The reachable states of each N below the width, and at the width the views guessed to occur in any greater N. */
  private readonly guess: Edge[] = [];
  private readonly settings = new Map<number, SlotSetting>();
  private readonly seenSets = new Map<string, Edge>();

  constructor(
    private readonly slots: Slots,
    private readonly fragment: Fragment,
    private readonly from: number,
    private readonly width: number,
  ) {
    const { bdd } = slots;
    for (const size of this.sizes(0)) {
      this.guess[size] = bdd.keep(bdd.briefly(() => this.explore(size, this.window(size).initial())));
    }
  }

  /** There is no initial state, whatever N is. */
  get isEmpty(): boolean {
    return this.guess.every((states) => states === FALSE);
  }

  /**
   * Adds to the guess the views that its own views lead to, with the help of up to `helpers` more threads, until there
   * are no more. False if there were none. With enough helpers, the result is the strongest invariant of this width.
   */
  enlarge(helpers: number): boolean {
    const { slots, width, guess } = this;
    const { bdd } = slots;
    const most = width + Math.min(helpers, Math.max(0, ...this.fragment.rules.map(reach)));
    const start = bdd.hold(guess[width]);
    for (let size = width + 1; size <= most;) {
      const grew = bdd.briefly(() => {
        const before = bdd.hold(guess[width]);
        const views = subsets(upTo(size), width).map((view) => slots.place(before, view));
        this.absorb(size, this.explore(size, bdd.all([this.window(size).valid, ...views])));
        return guess[width] !== before;
      });
      size = grew ? width + 1 : size + 1;
    }
    return guess[width] !== start;
  }

  /** Inductive clauses that imply the property; an obstacle if no larger guess can help; nothing if one might. */
  prove({ name, violation }: Safety, bold: boolean): ViewClause[] | Obstacle | undefined {
    const { fragment, slots } = this;
    const search = new ClauseSearch(slots.cubes, (clause: ViewClause) => this.dutiesOf(clause), bold);
    for (const rule of [...fragment.alternatives(name, violation), ...fragment.rules]) {
      const isGoal = !fragment.rules.includes(rule);
      for (const size of this.sizes(reach(rule))) {
        const setting = this.setting(size);
        for (const { enabled, overflows } of this.window(size).movesOf(rule)) {
          if (isGoal && !search.exclude({ setting, states: enabled })) return {};
          const unsafe = overflows.find(({ states }) => !search.exclude({ setting, states }));
          if (unsafe) return { overflow: { rule, variable: unsafe.variable } };
        }
      }
    }
    const clauses = search.close();
    if (clauses && !this.holdInitially(clauses)) throw new Error("internal error: a clause fails in an initial state");
    return clauses;
  }

  /** Adds the views of these states to the guess, and all that they reach by themselves. */
  private absorb(size: number, states: Edge): void {
    const { slots, width, guess } = this;
    const { bdd } = slots;
    const before = guess[width];
    const views = subsets(upTo(size), width).slice(0, slots.ordered ? undefined : 1);
    const grown = bdd.any([before, ...views.map((view) => slots.project(states, view))]);
    if (grown === before) return;
    guess[width] = bdd.keep(this.explore(width, grown));
    for (const stale of [before, ...this.seenSets.values()]) bdd.drop(stale);
    this.seenSets.clear();
  }

  /** Each N below the width, and the sizes of window that show a view together with this many threads in all. */
  private sizes(threads: number): number[] {
    return upTo(Math.max(threads, this.width) + 1).slice(Math.min(this.from, this.width));
  }

  private window(size: number): Window {
    return (this.windows[size] ??= new Window(this.slots, this.fragment, size, size < this.width));
  }

  private explore(size: number, states: Edge): Edge {
    const { bdd } = this.slots;
    // A rule that needs fewer threads has had its effect in a smaller window.
    const rules = this.fragment.rules.filter((rule) => size <= this.width + Math.max(1, reach(rule)));
    const steps = bdd.union(rules.flatMap((rule) => this.window(size).movesOf(rule)).map(({ relation }) => relation));
    const reached = bdd.saturate(states, steps);
    bdd.discard(steps);
    return reached;
  }

  private holdInitially(clauses: readonly ViewClause[]): boolean {
    const { bdd, cubes } = this.slots;
    return this.sizes(0).every((size) => {
      const initial = this.window(size).initial();
      const ruledOut = clauses.flatMap((clause) => this.setting(size).cubesOf(clause));
      return ruledOut.every((cube) => bdd.and(initial, cubes.edge(cube)) === FALSE);
    });
  }

  /** The small-model theorem: a step that breaks a clause shows in a window on the clause's threads and the rule's. */
  private *dutiesOf(clause: ViewClause): Iterable<Duty<ViewClause, SlotCell>> {
    const { slots, width } = this;
    for (const rule of this.fragment.rules) {
      for (const size of this.sizes(clause.threads + reach(rule))) {
        const window = this.window(size);
        // Without an order, one placement is like any other.
        for (const placement of placements(clause, size).slice(0, slots.ordered ? undefined : 1)) {
          const cube = slots.moveCube(clause.cube, placement);
          const fills = (parameters: readonly number[]): boolean =>
            size <= width || new Set([...placement, ...parameters]).size + rule.witnesses >= size;
          for (const { relation, writes } of window.movesOf(rule, fills)) {
            if (!cube.some(({ cell }) => writes.has(cell))) continue;
            yield { setting: this.setting(size), states: slots.bdd.preimage(slots.cubes.edge(cube), relation) };
          }
        }
      }
    }
  }

  private setting(size: number): SlotSetting {
    const { slots, width } = this;
    let setting = this.settings.get(size);
    if (setting) return setting;
    const { cells, valid, closed } = this.window(size);
    const viewsOf = (threads: number, rising: boolean): SlotView[] =>
      subsets(upTo(size), threads).map((view) => this.view(view, () => this.seen(view, rising), { rising }));
    const views = upTo(Math.min(size, width) + 1).flatMap((threads) =>
      slots.ordered && threads > 1 ? [viewsOf(threads, false), viewsOf(threads, true)] : [viewsOf(threads, false)],
    );
    if (closed) views.push([this.view(upTo(size), () => this.guess[size], { rising: slots.ordered, only: size })]);
    const cubesOf = (clause: ViewClause): Cube<SlotCell>[] =>
      placements(clause, size).map((to) => slots.moveCube(clause.cube, to));
    this.settings.set(size, (setting = { cells, valid, views, cubesOf }));
    return setting;
  }

  private view(own: readonly number[], seen: () => Edge, form: Pick<ViewClause, "rising" | "only">): SlotView {
    const { slots } = this;
    const back = upTo(Math.max(-1, ...own) + 1).map((slot) => own.indexOf(slot));
    return {
      has: (cell) => cell.slots.every((slot) => own.includes(slot)),
      seen,
      clauseOf: (cube) => ({ threads: own.length, cube: slots.moveCube(cube, back), ...form }),
    };
  }

  /** What the guess says of the threads in these slots, in any N. */
  private seen(own: readonly number[], rising: boolean): Edge {
    const { slots, seenSets } = this;
    const { bdd } = slots;
    const ofFirstSlots = (): Edge[] =>
      this.sizes(0).flatMap((size) => {
        const views = (rising ? subsets : arrangements)(upTo(size), own.length);
        return views.slice(0, slots.ordered ? undefined : 1).map((view) => slots.project(this.guess[size], view));
      });
    const make = (): Edge =>
      own.every((slot, at) => slot === at)
        ? bdd.any(ofFirstSlots())
        : slots.place(this.seen(upTo(own.length), rising), own);
    return remembered(seenSets, `${own} ${rising}`, () => bdd.keep(bdd.briefly(make)));
  }
}

/** How many threads a rule involves. */
function reach({ parameters, witnesses }: Need): number {
  return parameters.length + witnesses;
}

function placements({ threads, rising, only }: ViewClause, size: number): number[][] {
  return (only ?? size) === size ? (rising ? subsets : arrangements)(upTo(size), threads) : [];
}
