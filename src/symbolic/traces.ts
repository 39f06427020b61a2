import { type Edge, FALSE } from "../bdd/edge";
import type { Mover } from "../model/fairness";
import { isStep, toInputs, toState, type Valuation } from "../model/interpreter";
import type { Model, Trace, TraceEntry } from "../model/types";
import type { SymbolicSystem } from "./system";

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
  const { model } = system;
  return states.map((state, at) => {
    const taken = at > 0 && stepBetween(system, states[at - 1], state);
    if (taken === undefined)
      throw new Error("internal error: no step of the model joins two states of a counterexample");
    return { ...(taken && entryOf(model, taken)), state: toState(model, state) };
  });
}

/** A step by its indices, with the inputs that it is taken under if the model has any. */
export interface Taken extends Required<Mover> {
  readonly inputs?: Valuation;
}

export function entryOf(model: Model, { process, step, inputs }: Taken): Omit<TraceEntry, "state"> {
  const { name, steps } = model.processes[process];
  return { process: name, step: steps[step].name, ...(inputs && { inputs: toInputs(model, inputs) }) };
}

/** The first step of the movers that leads from one state to the other. */
export function stepBetween(
  system: SymbolicSystem,
  state: Valuation,
  next: Valuation,
  movers: readonly Mover[] = system.model.processes.map((_, process) => ({ process })),
): Taken | undefined {
  const { model } = system;
  const changed = [...state.keys()].filter((variable) => state[variable] !== next[variable]);
  for (const { process, step: only } of movers) {
    for (const [index, step] of model.processes[process].steps.entries()) {
      if ((only ?? index) !== index) continue;
      if (!changed.every((slot) => step.assignments.some(({ variable }) => variable === slot))) continue;
      const inputs = model.inputs.length > 0 ? system.inputsBetween(step, state, next) : undefined;
      if (inputs || (model.inputs.length === 0 && isStep(model, step, { state, next, inputs: [] })))
        return { process, step: index, inputs };
    }
  }
  return undefined;
}
