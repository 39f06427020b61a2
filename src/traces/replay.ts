import { evaluate, fromInputs, fromState, isInitial, isStep } from "../model/interpreter";
import type { Invariant, Model, Trace } from "../model/types";

/** Throws unless the trace is a run of the model and, if an invariant (or its name) is given, ends by breaking it. */
export function replay(model: Model, trace: Trace, invariant?: Invariant | string): void {
  if (trace.length === 0) refuse("it is empty");
  let state = fromState(model, trace[0].state);
  if (!isInitial(model, state)) refuse("its first state is not initial");
  const processes = new Map(model.processes.map((process) => [process.name, process]));
  for (let at = 1; at < trace.length; at++) {
    const entry = trace[at];
    // A rewrite may split a step into several of one name.
    const steps = processes.get(entry.process as string)?.steps.filter(({ name }) => name === entry.step) ?? [];
    const title = `step ${at} (${entry.step} of ${entry.process})`;
    if (steps.length === 0) refuse(`${title} is not in the model`);
    const next = fromState(model, entry.state);
    const inputs = fromInputs(model, entry.inputs);
    const transition = { state, next, inputs };
    if (!steps.some((step) => isStep(model, step, transition))) refuse(`${title} does not lead to the state shown`);
    state = next;
  }
  if (invariant === undefined) return;
  const broken = typeof invariant === "string" ? model.invariants.find(({ name }) => name === invariant) : invariant;
  if (!broken) refuse(`the model has no invariant ${invariant as string}`);
  if (evaluate(model, broken.condition, { state })) refuse(`its last state satisfies ${broken.name}`);
}

function refuse(reason: string): never {
  throw new Error(`The trace does not replay: ${reason}.`);
}
