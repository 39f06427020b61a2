import type { Edge } from "../bdd/edge";
import type { Manager } from "../bdd/manager";
import type { Relation } from "../bdd/relation";
import type { State, Value } from "../model/types";
import { type Action, flatten } from "../symbolic/action";
import type { Space } from "./space";
import { formatRow, type StateGraph } from "./state-graph";
import { StateSet } from "./state-set";

/** @internal */
export interface LabelledAction {
  readonly label: string;
  readonly environment: boolean;
  readonly action: Action;
}

/** A process in the paper's sense, ⟨X, L, I, T⟩: one of the model's, its guarantee, or a component. */
export class ProcessView {
  /** `p1`, `G(p1)`, `A(p1) ‖ G(A(p2))`. */
  readonly name: string;
  readonly initial: StateSet;
  readonly #space: Space;
  readonly #actions: () => LabelledAction[];

  /** @internal */
  constructor(space: Space, name: string, initial: StateSet, actions: () => LabelledAction[]) {
    this.name = name;
    this.initial = initial;
    this.#space = space;
    this.#actions = actions;
  }

  get variables(): string[] {
    return this.initial.variables;
  }

  /** Re[P]; for a component, R̄ⱼ. */
  reachable(): StateSet {
    return this.#follow(this.initial, (bdd, set, steps) => bdd.saturate(set, steps));
  }

  /** Where one step leads from a set, or from a state given as a row or by name. */
  successors(from: StateSet | State | string): StateSet {
    return this.#follow(from, (bdd, set, steps) => bdd.image(set, steps));
  }

  predecessors(of: StateSet | State | string): StateSet {
    return this.#follow(of, (bdd, set, steps) => bdd.preimage(set, steps));
  }

  /** Whether T holds of the two states. */
  allows(from: State | string, to: State | string): boolean {
    return this.successors(from).has(to);
  }

  /** The reachable states and steps; past `limit` states, those nearest the initial ones. */
  toGraph(limit = 100): StateGraph {
    const space = this.#space;
    const { columns, edge: initial } = StateSet.open(space, this.initial);
    const { globals, total } = this.reachable().toListing(0);
    return this.#withSteps((bdd, relations, actions) => {
      const queue = space.enumerate(columns, initial, limit);
      const states = queue.map((values) => ({ label: formatRow(columns, values), initial: true }));
      const indexOf = new Map(queue.map((values, index) => [JSON.stringify(values), index]));
      const find = (values: Value[]): number | undefined => {
        const key = JSON.stringify(values);
        if (!indexOf.has(key) && queue.length < limit) {
          indexOf.set(key, queue.push(values) - 1);
          states.push({ label: formatRow(columns, values), initial: false });
        }
        return indexOf.get(key);
      };
      const edges = new Map<string, StateGraph["edges"][number]>();
      for (let from = 0; from < queue.length; from++) {
        const mark = bdd.mark();
        const source = space.encode(columns, queue[from]);
        actions.forEach(({ label, environment }, at) => {
          for (const to of space.enumerate(columns, bdd.image(source, relations[at]), limit).map(find)) {
            if (to !== undefined) edges.set(`${from} ${to} ${label}`, { from, to, label, environment });
          }
        });
        bdd.release(mark);
      }
      const heading = { name: this.name, columns: this.variables, globals, total };
      return { format: "tmmc-state-graph", ...heading, states, edges: [...edges.values()] };
    });
  }

  #follow(from: StateSet | State | string, take: (bdd: Manager, set: Edge, steps: Relation) => Edge): StateSet {
    const space = this.#space;
    const own = StateSet.open(space, this.initial).columns;
    return this.#withSteps((bdd, relations) => {
      const start =
        from instanceof StateSet
          ? StateSet.open(space, from)
          : { columns: own, edge: space.encode(own, space.read(own, from)) };
      const columns = [...own, ...start.columns];
      const inRange = space.everything(columns);
      const steps = bdd.union(relations);
      try {
        return new StateSet(space, columns, bdd.and(take(bdd, bdd.and(start.edge, inRange), steps), inRange));
      } finally {
        bdd.discard(steps);
      }
    });
  }

  #withSteps<T>(body: (bdd: Manager, relations: readonly Relation[], actions: readonly LabelledAction[]) => T): T {
    return this.#space.handles.use((bdd) => {
      const actions = this.#actions();
      const relations = actions.map(({ action }) => bdd.relation(flatten(bdd, action).conjuncts[0], action.written));
      try {
        return body(bdd, relations, actions);
      } finally {
        for (const relation of relations) bdd.discard(relation);
      }
    });
  }
}
