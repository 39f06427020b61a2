import { domainSize, valueAt } from "../../model/domain";
import { toInputs, toState } from "../../model/interpreter";
import type { Model, Trace, TraceEntry } from "../../model/types";
import type { Limits } from "../../support/limits";
import { Machine } from "./machine";
import { StateStore } from "./store";

const WORK_BETWEEN_TICKS = 100_000;

/** Breadth-first search, one state at a time. */
export class Search {
  readonly machine: Machine;
  readonly store: StateStore;

  constructor(
    private readonly model: Model,
    limits: Limits,
    private readonly tick: () => void,
  ) {
    this.machine = new Machine(model);
    this.store = new StateStore(this.machine.layout.words, limits);
  }

  /** Reports a shortest trace for each invariant that fails, and stops early if there are some and all have failed. */
  run(onFailure: (invariant: number, trace: Trace) => void): void {
    const { machine, store, tick } = this;
    const { start, expand, flush, holds } = machine.connect({ take: (made, end) => store.add(made, end), tick });
    const between = Math.ceil(WORK_BETWEEN_TICKS / (machine.steps.length * machine.layout.words + 1));
    let open = [...holds.keys()];
    start();
    flush();
    for (let from = 0; from < store.size; flush()) {
      // A whole layer is tested before any of it is expanded, which would take far longer.
      const to = store.size;
      for (let state = from; state < to && open.length > 0; state++) {
        store.copy(state, machine.state);
        for (const invariant of open) {
          if (holds[invariant]()) continue;
          open = open.filter((other) => other !== invariant);
          onFailure(invariant, this.traceTo(state));
          if (open.length === 0) return;
          store.copy(state, machine.state);
        }
      }
      for (; from < to; from++) {
        store.copy(from, machine.state);
        expand(from);
        if (from % between === 0) tick();
      }
    }
  }

  /** Only parents are stored, so each step is found by expanding the parent again. */
  private traceTo(last: number): Trace {
    const { model, machine, store } = this;
    const { words } = machine.layout;
    const wanted = new Int32Array(words);
    let found: Omit<TraceEntry, "state"> | undefined;
    const take = (made: Int32Array): void => {
      if (found || !wanted.every((word, k) => word === made[k])) return;
      const { process, step } = machine.steps[made[words + 1]];
      // An input that the step does not read may have been left one past its last value.
      const inputs = model.inputs.map(({ domain }, k) => valueAt(domain, machine.inputs[k] % domainSize(domain)));
      found = { process, step: step.name, ...(inputs.length > 0 && { inputs: toInputs(model, inputs) }) };
    };
    const { expand } = machine.connect({ take, tick: this.tick }, true);
    const trace: TraceEntry[] = [];
    for (let state = last; state >= 0; state = store.parentOf(state)) {
      store.copy(state, wanted);
      found = undefined;
      if (store.parentOf(state) >= 0) {
        store.copy(store.parentOf(state), machine.state);
        expand(0);
      }
      trace.push({ ...found!, state: toState(model, machine.layout.unpack(wanted)) });
    }
    return trace.reverse();
  }
}
