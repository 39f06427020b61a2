import { type Edge, FALSE, not, TRUE } from "../../bdd/edge";
import type { Manager } from "../../bdd/manager";
import type { Mover } from "../../model/fairness";
import { toState } from "../../model/interpreter";
import type { Trace, Value } from "../../model/types";
import { Time } from "../../symbolic/encoding";
import { entryOf, stepBetween, type Taken } from "../../symbolic/traces";
import type { Graph } from "./graph";
import type { PathSystem } from "./path-system";

/** One state, as the BDD variables that are true in it. */
export type Point = ReadonlySet<number>;

/** A state, and the step into it. The first state of a path has none, and nor has a dead end that repeats. */
export interface Stop {
  readonly point: Point;
  readonly mover?: Taken;
}

/** Gives the states of a set at which a search may end. */
export type Goal = (states: Edge) => Edge;

/** Undefined if none was found. */
type Path = Stop[] | undefined;

/** The work that any search for a short path may do, however little the verdict took. */
const LEAST_BUDGET = 1_000_000;

/** Finds paths through a graph, one state at a time. */
export class Walker {
  readonly bdd: Manager;
  private readonly bits: readonly number[];

  constructor(
    private readonly paths: PathSystem,
    private readonly graph: Graph,
    private readonly observerBits: readonly number[] = [],
  ) {
    this.bdd = paths.bdd;
    this.bits = [...observerBits, ...paths.system.encoding.stateVariables];
  }

  /** A path is worth about as much work as the verdict. */
  get budget(): number {
    return Math.max(LEAST_BUDGET, this.bdd.operations);
  }

  setOf(point: Point, bits = this.bits): Edge {
    return this.bdd.minterm(bits.map((variable) => [variable, point.has(variable)]));
  }

  isIn(point: Point, set: Edge): boolean {
    return this.bdd.evaluate(set, (variable) => point.has(variable));
  }

  into(target: Edge): Goal {
    return (states) => this.bdd.and(states, target);
  }

  /** A shortest path within a set, from its first state on; undefined if there is none. */
  shortest(from: Edge, goal: Goal, within: Edge): Path {
    const { bdd, graph } = this;
    return bdd.briefly(() => {
      const layers = [bdd.and(from, within)];
      let [reached, arrived] = [layers[0], goal(layers[0])];
      for (let mark = bdd.mark(); arrived === FALSE; mark++) {
        const layer = bdd.without(bdd.and(graph.image(layers[layers.length - 1]), within), reached);
        if (layer === FALSE) return undefined;
        layers.push(layer);
        [reached, arrived] = [bdd.or(reached, layer), goal(layer)];
        bdd.release(mark, [layer, reached, arrived]);
      }
      const points = [bdd.pick(arrived)];
      for (const layer of layers.slice(0, -1).reverse()) {
        const before = (): Edge => bdd.and(graph.preimage(this.setOf(points[points.length - 1])), layer);
        points.push(bdd.briefly(() => bdd.pick(before())));
      }
      return points.reverse().map((point, at) => (at === 0 ? { point } : this.stepBetween(points[at - 1], point)));
    });
  }

  /** A search that takes more than `work` is given up, for `otherwise` or for nothing. */
  shortestIfCheap(from: Edge, goal: Goal, within: Edge, work: number, otherwise?: () => Path): Path {
    let path: Path;
    const search = (): Edge => ((path = this.shortest(from, goal, within)), TRUE);
    return this.bdd.within(work, search) === undefined ? otherwise?.() : path;
  }

  /** Some path, and a shortest one unless that is costly to find. */
  path(from: Edge, goal: Goal, within: Edge): Path {
    const byWaypoints = (): Path => this.bdd.briefly(() => this.byWaypoints(from, goal, within));
    return this.shortestIfCheap(from, goal, within, this.budget, byWaypoints);
  }

  /** One step from a state into a set, by one of `movers` if `steps` is theirs. */
  step(point: Point, into: Edge, steps = this.graph, movers?: readonly Mover[]): Stop | undefined {
    const { bdd } = this;
    return bdd.briefly(() => {
      const next = bdd.and(steps.image(this.setOf(point)), into);
      return next === FALSE ? undefined : this.stepBetween(point, bdd.pick(next), movers);
    });
  }

  /** In the model's own variables. Where a dead end repeats there is no entry. */
  traceOf(stops: readonly Stop[]): Trace {
    const { model } = this.paths;
    return stops.flatMap(({ point, mover }, at) => {
      const state = toState(model, this.valuesAt(point));
      return at === 0 ? { state } : mover ? { ...entryOf(model, mover), state } : [];
    });
  }

  /**
   * Layers grow with the number of processes that have to move, as they count who has. So this picks a state to end
   * in, and gives its variables their values one after another, each by a short search.
   */
  private byWaypoints(from: Edge, goal: Goal, within: Edge): Path {
    const { bdd, graph } = this;
    const reached = graph.closure(bdd.and(from, within), within);
    const arrived = goal(reached);
    if (arrived === FALSE) return undefined;
    const end = bdd.pick(arrived);
    const corridor = graph.closure(this.setOf(end), reached, true);
    const stops: Stop[] = [{ point: bdd.pick(bdd.and(from, corridor)) }];
    const { variablesOf } = this.paths.system.encoding;
    const settled: number[] = [];
    for (const bits of [...variablesOf.slice(0, this.paths.system.model.variables.length), this.observerBits]) {
      const { point } = stops[stops.length - 1];
      settled.push(...bits);
      if (bits.every((variable) => point.has(variable) === end.has(variable))) continue;
      const leg = bdd.briefly(() => this.shortest(this.setOf(point), this.into(this.setOf(end, settled)), corridor)!);
      for (const stop of leg.slice(1)) stops.push(stop);
      if (bdd.briefly(() => bdd.and(this.setOf(leg[leg.length - 1].point), not(arrived))) === FALSE) break;
    }
    return stops;
  }

  private stepBetween(from: Point, point: Point, movers?: readonly Mover[]): Stop {
    // The process that records at a dead end is none of the model's.
    const among = movers ?? this.paths.model.processes.map((_, process) => ({ process }));
    return { point, mover: stepBetween(this.paths.system, this.valuesAt(from), this.valuesAt(point), among) };
  }

  private valuesAt(point: Point): Value[] {
    return this.paths.system.encoding.decodeState(point, Time.Now);
  }
}
