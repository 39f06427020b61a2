import { type Edge, FALSE } from "../bdd/edge";
import type { Handle } from "../bdd/handles";
import type { Manager } from "../bdd/manager";
import { InputError } from "../support/errors";
import { didYouMean } from "../support/suggest";
import type { State, Value } from "../model/types";
import type { Column, Space } from "./space";
import { formatRow, type StateListing } from "./state-graph";

/** A set of states over some variables. It comes from {@link explore}, and may be far too large to list. */
export class StateSet {
  readonly #space: Space;
  readonly #columns: readonly Column[];
  readonly #handle: Handle;

  /** @internal */
  constructor(space: Space, columns: readonly Column[], edge: Edge) {
    this.#space = space;
    this.#columns = space.arrange(columns);
    this.#handle = space.handles.handle(edge);
  }

  /** @internal */
  static open(space: Space, set: StateSet): { columns: readonly Column[]; edge: Edge } {
    if (!(set instanceof StateSet)) throw new InputError(`expected a StateSet, not ${String(set)}`);
    if (set.#space !== space) throw new InputError("these sets come from different calls of explore()");
    return { columns: set.#columns, edge: space.handles.edgeOf(set.#handle) };
  }

  /** Globals first, then auxiliary variables, named like `u(p1.l = 2)`, then locals. */
  get variables(): string[] {
    return this.#columns.map(({ name }) => name);
  }

  get isEmpty(): boolean {
    return this.#use((_, set) => set === FALSE);
  }

  count(): bigint {
    const bits = this.#columns.flatMap((column) => column.bits);
    return this.#use((bdd, set) => bdd.count(set, bits));
  }

  /** The state is a row such as `"(1,0|2)"`, or values by name; those of other variables are ignored. */
  has(state: State | string): boolean {
    const values = this.#space.read(this.#columns, state);
    return this.#use((bdd, set) => bdd.and(set, this.#space.encode(this.#columns, values)) !== FALSE);
  }

  /** The states as rows in the paper's style, `(1,0,0,0,0|0)`. Without a limit, more than 100,000 are refused. */
  list(limit?: number): string[] {
    return this.#first(limit).map((values) => formatRow(this.#columns, values));
  }

  /** The states as values by name. Without a limit, more than 100,000 are refused. */
  states(limit?: number): State[] {
    return this.#first(limit).map((values) =>
      Object.fromEntries(this.#columns.map(({ name }, at) => [name, values[at]])),
    );
  }

  /** The paper's ⋈: the states over both sets' variables that lie in both. */
  join(other: StateSet): StateSet {
    return this.#combine(other, (bdd, a, b) => bdd.and(a, b));
  }

  union(other: StateSet): StateSet {
    return this.#combine(other, (bdd, a, b) => bdd.or(a, b));
  }

  minus(other: StateSet): StateSet {
    return this.#combine(other, (bdd, a, b) => bdd.without(a, b));
  }

  equals(other: StateSet): boolean {
    return this.#combine(other, (bdd, a, b) => bdd.xor(a, b)).isEmpty;
  }

  /** The paper's ↓: the states with only these variables kept. */
  project(variables: readonly string[]): StateSet {
    const byName = new Map(this.#columns.map((column) => [column.name, column]));
    const columns = [...new Set(variables)].map((name) => {
      const column = byName.get(name);
      if (!column) throw new InputError(`the set has no variable "${name}".${didYouMean(name, byName.keys())}`);
      return column;
    });
    const bits = columns.flatMap((column) => column.bits);
    return this.#use((bdd, set) => new StateSet(this.#space, columns, bdd.project(set, bdd.cube(bits))));
  }

  toListing(limit = 100): StateListing {
    const globals = this.#columns.filter(({ isLocal }) => !isLocal).length;
    const total = String(this.count());
    return { format: "tmmc-states", columns: this.variables, globals, total, rows: this.list(limit) };
  }

  #first(limit: number | undefined): Value[][] {
    if (limit === undefined && this.count() > 100_000n) {
      throw new InputError("the set has more than 100,000 states; say how many to list");
    }
    return this.#use((_, set) => this.#space.enumerate(this.#columns, set, limit ?? Infinity));
  }

  #use<T>(body: (bdd: Manager, set: Edge) => T): T {
    return this.#space.handles.use((bdd) => body(bdd, this.#space.handles.edgeOf(this.#handle)));
  }

  #combine(other: StateSet, operation: (bdd: Manager, a: Edge, b: Edge) => Edge): StateSet {
    const { columns, edge } = StateSet.open(this.#space, other);
    const both = [...this.#columns, ...columns];
    const inRange = (bdd: Manager, set: Edge): Edge => bdd.and(set, this.#space.everything(both));
    return this.#use((bdd, set) => new StateSet(this.#space, both, inRange(bdd, operation(bdd, set, edge))));
  }
}
