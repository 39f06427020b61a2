import { type Edge, FALSE, TRUE } from "../../bdd/edge";
import type { Manager } from "../../bdd/manager";
import type { Action } from "../../symbolic/action";
import { closureByLayers, layersFrom } from "../../symbolic/breadth-first";
import { conjoin } from "../../symbolic/clusters";
import { Time } from "../../symbolic/encoding";
import { Transitions } from "../../symbolic/transitions";

/** States and steps. Unlike the searches for invariants, it counts the steps that change nothing. */
export interface Graph {
  readonly bdd: Manager;
  /** Whether a closure is found by saturation, and not layer by layer. */
  readonly saturates: boolean;
  image(set: Edge): Edge;
  preimage(set: Edge): Edge;
  /** What `set` reaches or, `backwards`, is reached from, without leaving `within`, of which it is a part. */
  closure(set: Edge, within: Edge, backwards?: boolean): Edge;
}

/** A set as the intersection of these, which over all the values of the variables might be too large to build. */
export type Intersection = readonly Edge[];

/** Sets are merged up to this size. Each part that stays apart costs an operation in every image. */
const MERGED_NODES = 2000;
/** The depth at which a search by layers first looks for a cycle. */
const FIRST_DEPTH = 4;

/** The graph of some steps. It holds its nodes until discarded. */
export class StepGraph implements Graph {
  private constructor(
    readonly bdd: Manager,
    private readonly transitions: Transitions,
    /** Together, the states with a step to themselves that `transitions` leaves out. */
    private readonly loops: readonly Intersection[],
    readonly saturates: boolean,
  ) {
    for (const set of loops.flat()) bdd.keep(set);
  }

  static of(bdd: Manager, actions: readonly Action[], saturates: boolean): StepGraph {
    // A step that is kept in clusters loses no loops.
    const lossy = actions.filter(({ conjuncts, written }) => conjuncts.length === 1 || written.length === 0);
    const loopsOf = (action: Action): Intersection => [whereUnchanged(bdd, conjoin(bdd, action), action.written)];
    return bdd.briefly(
      () => new StepGraph(bdd, Transitions.of(bdd, actions), merged(bdd, lossy.map(loopsOf)), saturates),
    );
  }

  /** The parts must outlive the union. In the states of `resting`, nothing needs to move. */
  static union(
    bdd: Manager,
    parts: readonly StepGraph[],
    saturates: boolean,
    resting: Intersection = [FALSE],
  ): StepGraph {
    const steps = parts.map((part) => part.transitions);
    const loops = [resting, ...parts.flatMap((part) => part.loops)];
    return bdd.briefly(() => new StepGraph(bdd, Transitions.union(bdd, steps), merged(bdd, loops), saturates));
  }

  image(set: Edge): Edge {
    return this.bdd.scope(() => this.withLoops(this.transitions.image(set), set));
  }

  preimage(set: Edge): Edge {
    return this.bdd.scope(() => this.withLoops(this.transitions.preimage(set), set));
  }

  closure(set: Edge, within: Edge, backwards = false): Edge {
    const { bdd, transitions } = this;
    if (this.saturates) return bdd.scope(() => transitions.closure(set, within, backwards));
    return closureByLayers(bdd, set, within, (from) => transitions[backwards ? "preimage" : "image"](from));
  }

  discard(): void {
    this.transitions.discard();
    for (const set of this.loops.flat()) this.bdd.drop(set);
  }

  private withLoops(moved: Edge, set: Edge): Edge {
    const { bdd } = this;
    const looping = (parts: Intersection): Edge => parts.reduce((some, part) => bdd.and(some, part), set);
    return this.loops.reduce((sum, parts) => bdd.or(sum, looping(parts)), moved);
  }
}

/** The states that a relation, under which only these variables change, leads back to themselves. */
export function whereUnchanged(bdd: Manager, relation: Edge, written: readonly number[]): Edge {
  const unprimed = written.map((variable) => [variable + Time.Next, variable] as const);
  return bdd.rename(relation, unprimed);
}

/** Fewer sets with the same union. */
export function fewer(bdd: Manager, sets: readonly Edge[]): Edge[] {
  if (sets.length <= 1) return sets.filter((set) => set !== FALSE);
  const parts = [...fewer(bdd, sets.slice(0, sets.length >> 1)), ...fewer(bdd, sets.slice(sets.length >> 1))];
  if (parts.length !== 2) return parts;
  const most = Math.max(MERGED_NODES, bdd.size(parts[0]) + bdd.size(parts[1]));
  const union = bdd.within(20 * most, () => bdd.or(parts[0], parts[1]));
  return union !== undefined && bdd.size(union) <= most ? [union] : parts;
}

function merged(bdd: Manager, sets: readonly Intersection[]): Intersection[] {
  const whole = sets.filter((parts) => parts.length === 1).flat();
  return [...fewer(bdd, whole).map((set) => [set]), ...sets.filter((parts) => parts.length !== 1)];
}

/**
 * Ever larger sets of what `start` reaches, and all of it last. A search by layers can thus stop at a short cycle in a
 * system that it could not exhaust. Each set is held until the next is asked for.
 */
export function* regionsFrom(graph: Graph, start: Edge): Generator<Edge> {
  if (graph.saturates) return yield graph.closure(start, TRUE);
  let [all, due] = [start, FIRST_DEPTH];
  for (const { depth, reached } of layersFrom(graph.bdd, start, (set) => graph.image(set))) {
    all = reached;
    if (depth < due) continue;
    due *= 3;
    yield reached;
  }
  yield all;
}
