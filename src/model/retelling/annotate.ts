import type { Valuation } from "../evaluator";
import { toInputs, toState } from "../interpreter";
import type { Model, State, TraceEntry } from "../types";
import { accessOf, type Move } from "./moves";

/** Writes states and moves as the entries of a trace, in the words of the model's source where it has one. */
export class Narrator {
  private readonly hidden: ReadonlySet<number>;

  constructor(private readonly model: Model) {
    const temporaries = model.variables.flatMap(({ temporary }, variable) => (temporary ? variable : []));
    const withLines = model.processes.filter(({ steps }) => steps.some(({ site }) => site !== undefined));
    this.hidden = new Set([...temporaries, ...withLines.flatMap(({ programCounter }) => programCounter ?? [])]);
  }

  /** The entries of a whole run. */
  trace(first: Valuation, moves: readonly Move[]): TraceEntry[] {
    const hidden = [...this.hidden].map((variable) => this.model.variables[variable].name);
    const start = { state: toState(this.model, first), ...(hidden.length > 0 && { hidden }) };
    return [start, ...moves.map((move) => this.entry(move))];
  }

  entry(move: Move): TraceEntry {
    const { model } = this;
    const { step, inputs, before, after } = move;
    const process = model.processes[move.process].name;
    const entry: TraceEntry = {
      process,
      step: step.name,
      ...(inputs.length > 0 && { inputs: toInputs(model, inputs) }),
      state: toState(model, after),
    };
    const place = step.site === undefined ? undefined : model.sites?.[step.site].place;
    if (!place) return entry;
    const { reads, writes } = accessOf(model, move);
    // A shared variable that only one thread uses has an owner too, but keeps its name.
    const shared = reads.filter((variable) => !model.variables[variable].name.startsWith(`${process}.`));
    return { ...entry, place, read: this.values(shared, before), written: this.values(writes, after) };
  }

  private values(variables: readonly number[], state: Valuation): State {
    const shown = variables.filter((variable) => !this.hidden.has(variable));
    return Object.fromEntries(shown.map((variable) => [this.model.variables[variable].name, state[variable]]));
  }
}
