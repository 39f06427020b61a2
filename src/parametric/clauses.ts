// Turns a guess at the reachable states into a few clauses that are inductive. The guess only steers the search: what
// makes the clauses a proof is that every duty is covered by them.
import { type Edge, FALSE } from "../bdd/edge";
import { remembered } from "../support/remembered";
import type { Cell, Cube, Cubes } from "./cubes";

const MOST_CASES = 100;
/** Pruning only tidies, so it gives up after this many operations. */
const PRUNING_WORK = 10_000_000;

/** A few threads with the globals, or a whole instance. */
export interface Setting<Clause, C extends Cell> {
  readonly cells: readonly C[];
  /** The bit patterns that are states. */
  readonly valid: Edge;
  /** The parts that a clause may speak of, in groups from the most wanted down. */
  readonly views: readonly (readonly View<Clause, C>[])[];
  /** What a clause rules out here. */
  cubesOf(clause: Clause): Cube<C>[];
}

export interface View<Clause, C extends Cell> {
  has(cell: C): boolean;
  /** The states of this part that are guessed to occur. */
  seen(): Edge;
  clauseOf(cube: Cube<C>): Clause;
}

/** States that the clauses must rule out. */
export interface Duty<Clause, C extends Cell> {
  readonly setting: Setting<Clause, C>;
  readonly states: Edge;
}

interface Covered<Clause, C extends Cell> extends Duty<Clause, C> {
  /** The clause that these states would break in a step; absent if they break the property. */
  readonly owner: Clause | undefined;
  by: Set<Clause>;
}

interface Instance<Clause, C extends Cell> {
  readonly clause: Clause;
  readonly cube: Cube<C>;
}

export class ClauseSearch<Clause, C extends Cell> {
  private readonly clauses: Clause[] = [];
  private readonly dropped = new Set<Clause>();
  private readonly covered: Covered<Clause, C>[] = [];
  private readonly instances = new Map<Setting<Clause, C>, { clauses: number; list: Instance<Clause, C>[] }>();

  constructor(
    private readonly cubes: Cubes,
    /** The states from which one step breaks a clause. */
    private readonly dutiesOf: (clause: Clause) => Iterable<Duty<Clause, C>>,
    /** Bold clauses say all that the guess allows. They are fewer, but more likely to be false. */
    private readonly bold = true,
  ) {}

  /** Adds clauses that rule out these states. False if the guess holds one of them. */
  exclude({ setting, states }: Duty<Clause, C>, owner?: Clause): boolean {
    const by = this.cover({ setting, states }, true);
    if (by?.size) this.covered.push({ setting, states: this.cubes.bdd.keep(states), owner, by });
    return by !== undefined;
  }

  /** Adds clauses until they are inductive, and returns those that are needed. Nothing if the guess is too small. */
  close(): Clause[] | undefined {
    const keptUp = (clause: Clause): boolean => {
      for (const duty of this.dutiesOf(clause)) if (!this.exclude(duty, clause)) return false;
      return true;
    };
    for (const clause of this.clauses) if (!this.cubes.bdd.briefly(() => keptUp(clause))) return undefined;
    this.prune();
    return this.clauses.filter((clause) => !this.dropped.has(clause));
  }

  /** The clauses that together rule out the duty's states. It makes new ones only if it `learns`. */
  private cover({ setting, states }: Duty<Clause, C>, learns: boolean): Set<Clause> | undefined {
    const { cubes } = this;
    const { bdd } = cubes;
    const used = new Set<Clause>();
    if (states === FALSE) return used;
    const support = new Set(bdd.support(states));
    const cells = setting.cells.filter(({ bits }) => bits.some((bit) => support.has(bit)));
    return bdd.briefly(() => {
      for (let left = bdd.and(states, setting.valid); left !== FALSE;) {
        const cube = cubes.pick(left, cells);
        const one = this.known(setting, cube);
        const found =
          one ?? this.byCases(setting, left, cube) ?? (learns ? this.learnFrom(setting, left, cube) : undefined);
        if (!found) return undefined;
        for (const instance of [found].flat()) {
          used.add(instance.clause);
          left = bdd.without(left, cubes.edge(instance.cube));
        }
      }
      return used;
    });
  }

  /** Known clauses that rule out a cube between them, though none does alone. */
  private byCases(setting: Setting<Clause, C>, left: Edge, cube: Cube<C>): Instance<Clause, C>[] | undefined {
    const { cubes } = this;
    const { bdd } = cubes;
    const cases: Instance<Clause, C>[] = [];
    return bdd.briefly(() => {
      for (let rest = bdd.and(left, cubes.edge(cube)); rest !== FALSE;) {
        const instance = cases.length < MOST_CASES && this.known(setting, cubes.pick(rest, setting.cells));
        if (!instance) return undefined;
        cases.push(instance);
        rest = bdd.without(rest, cubes.edge(instance.cube));
      }
      return cases;
    });
  }

  private learnFrom(setting: Setting<Clause, C>, left: Edge, cube: Cube<C>): Instance<Clause, C> | undefined {
    const { cubes } = this;
    const learnt = this.learn(setting, cube);
    if (learnt) return learnt;
    // Each view has seen the cube, so look at a whole state of it that as many views as possible have seen.
    let likely = cubes.bdd.and(left, cubes.edge(cube));
    for (const view of setting.views.flat()) {
      const narrower = cubes.bdd.and(likely, view.seen());
      if (narrower !== FALSE) likely = narrower;
      else {
        const others = setting.cells.filter((cell) => !cube.some((literal) => literal.cell === cell));
        const state = [...cubes.pick(likely, others), ...cube];
        return this.known(setting, state) ?? this.learn(setting, state);
      }
    }
    return undefined;
  }

  /** Makes a clause of the shortest part of the cube that some view has never seen. */
  private learn(setting: Setting<Clause, C>, cube: Cube<C>): Instance<Clause, C> | undefined {
    for (const group of setting.views) {
      const parts = group.flatMap((view) => {
        const visible = cube.filter(({ cell }) => view.has(cell));
        const part = this.cubes.shrink(visible, view.seen());
        return part ? { view, part } : [];
      });
      if (parts.length === 0) continue;
      const { view, part } = parts.reduce((best, next) => (next.part.length < best.part.length ? next : best));
      const wide = this.bold ? this.cubes.widen(part, view.seen()) : part;
      const clause = view.clauseOf(wide);
      this.clauses.push(clause);
      return { clause, cube: wide };
    }
    return undefined;
  }

  /** A clause that rules out the whole of a cube, in which each cell has one position. */
  private known(setting: Setting<Clause, C>, cube: Cube<C>): Instance<Clause, C> | undefined {
    const made = remembered(this.instances, setting, () => ({ clauses: 0, list: [] }));
    for (const clause of this.clauses.slice(made.clauses)) {
      for (const own of setting.cubesOf(clause)) made.list.push({ clause, cube: own });
    }
    made.clauses = this.clauses.length;
    const held = new Map(cube.map(({ cell, positions }) => [cell, positions[0]]));
    return made.list.find(
      ({ clause, cube: own }) =>
        own.every(({ cell, positions }) => positions.includes(held.get(cell) ?? -1)) && !this.dropped.has(clause),
    );
  }

  /** Drops each clause whose duties the others can cover. */
  private prune(): void {
    const { table } = this.cubes.bdd;
    const deadline = table.work + PRUNING_WORK;
    this.dropUnused();
    for (let before = -1; this.dropped.size > before;) {
      before = this.dropped.size;
      for (const clause of this.clauses) {
        if (table.work > deadline) return;
        if (this.dropped.has(clause)) continue;
        this.dropped.add(clause);
        if (this.coverWithout(clause)) this.dropUnused();
        else this.dropped.delete(clause);
      }
    }
  }

  private coverWithout(clause: Clause): boolean {
    return this.covered.every((duty) => {
      if (!duty.by.has(clause) || this.dropped.has(duty.owner!)) return true;
      const by = this.cover(duty, false);
      if (by) duty.by = by;
      return by !== undefined;
    });
  }

  private dropUnused(): void {
    const needed = new Set<Clause | undefined>([undefined]);
    for (let before = 0; needed.size > before;) {
      before = needed.size;
      for (const { owner, by } of this.covered) if (needed.has(owner)) by.forEach((clause) => needed.add(clause));
    }
    for (const clause of this.clauses) if (!needed.has(clause)) this.dropped.add(clause);
  }
}
