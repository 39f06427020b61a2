import { type Edge, FALSE } from "../bdd/edge";
import { isStep, toState } from "../model/interpreter";
import type { Trace, TraceEntry, Value } from "../model/types";
import type { SymbolicSystem } from "./system";

type Valuation = readonly Value[];

/** Finds shortest runs by breadth-first search, and keeps its layers for the next target. */
export class ShortestRuns {
  private readonly layers: Edge[];
  private reached: Edge;

  constructor(
    private readonly system: SymbolicSystem,
    private readonly image: (set: Edge) => Edge,
  ) {
    this.layers = [system.initial];
    this.reached = system.bdd.keep(system.initial);
  }

  /** `target` must be reachable. */
  traceTo(target: Edge): Trace {
    const { bdd, encoding, transitions } = this.system;
    let depth = 0;
    while (bdd.briefly(() => bdd.and(this.layer(depth), target)) === FALSE) {
      if (this.layers[depth++] === FALSE) throw new Error("internal error: a state that was found reachable is not");
    }
    const states = [bdd.briefly(() => encoding.pickState(bdd.and(this.layers[depth], target)))];
    while (depth-- > 0) {
      const before = (): Edge => transitions.preimage(encoding.encodeState(states[states.length - 1]));
      states.push(bdd.briefly(() => encoding.pickState(bdd.and(before(), this.layers[depth]))));
    }
    return traceThrough(this.system, states.reverse());
  }

  /** The states at this distance; those nearer must have been asked for. */
  layer(depth: number): Edge {
    const { bdd } = this.system;
    if (depth < this.layers.length) return this.layers[depth];
    const layer = bdd.keep(bdd.without(this.image(this.layers[depth - 1]), this.reached));
    const reached = bdd.keep(bdd.or(this.reached, layer));
    bdd.drop(this.reached);
    this.reached = reached;
    this.layers.push(layer);
    return layer;
  }
}

/** Names the process, the step and the inputs between each state and the next. */
export function traceThrough(system: SymbolicSystem, states: readonly Valuation[]): Trace {
  return states.map((state, at) => ({
    ...(at > 0 && stepBetween(system, states[at - 1], state)),
    state: toState(system.model, state),
  }));
}

function stepBetween(system: SymbolicSystem, state: Valuation, next: Valuation): Omit<TraceEntry, "state"> {
  const { model } = system;
  const changed = [...state.keys()].filter((variable) => state[variable] !== next[variable]);
  for (const process of model.processes) {
    for (const step of process.steps) {
      if (!changed.every((slot) => step.assignments.some(({ variable }) => variable === slot))) continue;
      const names = { process: process.name, step: step.name };
      if (model.inputs.length === 0) {
        if (isStep(model, step, { state, next, inputs: [] })) return names;
        continue;
      }
      const inputs = system.inputsBetween(step, state, next);
      if (inputs)
        return { ...names, inputs: Object.fromEntries(model.inputs.map(({ name }, at) => [name, inputs[at]])) };
    }
  }
  throw new Error("internal error: no step of the model joins two states of a counterexample");
}
