import type { Valuation } from "../evaluator";
import { toInputs, toState } from "../interpreter";
import type { Model, State, TraceEntry } from "../types";
import { Locations, positionsIn } from "./locations";
import { accessOf, type Move } from "./moves";

/** Writes states and moves as the entries of a trace, in the words of the model's source where it has one. */
export class Narrator {
  /** A program's counters are its compiler's. In other languages the user named their values. */
  private readonly isProgram: boolean;
  private readonly hidden: ReadonlySet<number>;
  private readonly locations = new Map<number, Locations>();

  constructor(private readonly model: Model) {
    this.isProgram = model.invariants.some(({ errors }) => errors);
    const temporaries = model.variables.flatMap(({ temporary }, variable) => (temporary ? variable : []));
    const counters = this.isProgram ? model.processes.flatMap(({ programCounter }) => programCounter ?? []) : [];
    this.hidden = new Set([...temporaries, ...counters]);
  }

  /** The entries of a whole run. */
  trace(first: Valuation, moves: readonly Move[]): TraceEntry[] {
    const { model } = this;
    const hidden = [...this.hidden].map((variable) => model.variables[variable].name);
    const entries: TraceEntry[] = [
      { state: toState(model, first), ...(hidden.length > 0 && { hidden }) },
      ...moves.map((move) => ({ ...this.step(move), state: toState(model, move.after) })),
    ];
    if (!this.isProgram) return entries;
    const positions = positionsIn(model, moves.at(-1)?.after ?? first, (process) => this.locationsOf(process));
    return entries.with(-1, { ...entries[moves.length], positions });
  }

  step(move: Move): Omit<TraceEntry, "state"> {
    const { model } = this;
    const { step, inputs, before, after } = move;
    const process = model.processes[move.process].name;
    const names = { process, step: step.name, ...(inputs.length > 0 && { inputs: toInputs(model, inputs) }) };
    const place = step.site === undefined ? undefined : model.sites?.[step.site].place;
    if (!place) return names;
    const { reads, writes } = accessOf(model, move);
    const isLocal = (variable: number): boolean => model.variables[variable].name.startsWith(`${process}.`);
    const isReset = (variable: number): boolean =>
      isLocal(variable) && this.locationsOf(move.process)?.isLive(variable, after) === false;
    const read = this.values(reads, before, isLocal);
    return { ...names, place, read, written: this.values(writes, after, isReset) };
  }

  private locationsOf(process: number): Locations | undefined {
    const thread = this.model.processes[process];
    if (!this.isProgram || thread.programCounter === undefined) return undefined;
    if (!this.locations.has(process))
      this.locations.set(process, new Locations(this.model, thread, thread.programCounter));
    return this.locations.get(process);
  }

  private values(variables: readonly number[], state: Valuation, isLeftOut: (variable: number) => boolean): State {
    const shown = variables.filter((variable) => !this.hidden.has(variable) && !isLeftOut(variable));
    return Object.fromEntries(shown.map((variable) => [this.model.variables[variable].name, state[variable]]));
  }
}
