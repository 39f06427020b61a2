import { Evaluator, type Valuation } from "../../model/evaluator";
import { toInputs, toState } from "../../model/interpreter";
import type { Position } from "../../model/trace";
import type { Model, Place, State, TraceEntry } from "../../model/types";
import { append } from "../../support/collections";
import { remembered } from "../../support/remembered";
import { Locations } from "./locations";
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
    const last = moves.at(-1)?.after ?? first;
    const movers = new Set(moves.map(({ process }) => process));
    const positions = positionsIn(model, last, (process) => this.standingOf(process, last, movers.has(process)));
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
    const isLocal = (variable: number): boolean => this.isLocal(move.process, variable);
    const isReset = (variable: number): boolean =>
      isLocal(variable) && this.locationsOf(move.process)?.isLive(variable, after) === false;
    const read = this.values(reads, before, isLocal);
    const chosen = this.chosenIn(move);
    const body = this.bodyOf(move, place);
    return {
      ...names,
      place,
      ...(body.length > 0 && { body }),
      ...(chosen && { chosen }),
      read,
      written: this.values(writes, after, isReset),
    };
  }

  /** A thread that has not moved goes without its locals, so that the idle ones are told together. */
  private standingOf(process: number, state: Valuation, hasMoved: boolean): Pick<Position, "place" | "locals"> {
    const { name, steps } = this.model.processes[process];
    const locations = this.locationsOf(process);
    const place = this.model.sites?.[locations?.next(state)[0]?.site ?? -1]?.place;
    const assigned = new Set(
      hasMoved ? steps.flatMap(({ assignments }) => assignments.map(({ variable }) => variable)) : [],
    );
    const isLeftOut = (variable: number): boolean =>
      !this.isLocal(process, variable) || !locations?.isLive(variable, state);
    const live = Object.entries(this.values([...assigned], state, isLeftOut));
    const locals = Object.fromEntries(live.map(([local, value]) => [local.slice(name.length + 1), value]));
    return { ...(place && { place }), ...(live.length > 0 && { locals }) };
  }

  /** A shared variable that one thread alone uses has an owner too, so it is the name that tells. */
  private isLocal(process: number, variable: number): boolean {
    return this.model.variables[variable].name.startsWith(`${this.model.processes[process].name}.`);
  }

  /** A program's step is named after the place that it leaves, and then its choices in brackets. */
  private chosenIn({ process, step, before }: Move): string | undefined {
    const opening = `${before[this.model.processes[process].programCounter ?? -1]} (`;
    return this.isProgram && step.name.startsWith(opening) ? step.name.slice(opening.length, -1) : undefined;
  }

  /** Sites have no extent, so a block is taken to end at the first that is indented no further than its opening. */
  private bodyOf({ step, before }: Move, opening: Place): Place[] {
    if (!/\batomic\(.*\{\s*$/.test(opening.text)) return [];
    const indent = ({ text }: Place): number => text.search(/\S/);
    const isLater = ({ file, line }: Place): boolean => file === opening.file && line > opening.line;
    const places = this.model.sites!.map(({ place }) => place);
    const outside = places.filter((place) => isLater(place) && indent(place) <= indent(opening));
    const end = outside.reduce((least, { line }) => Math.min(least, line), Infinity);
    const evaluator = new Evaluator(this.model, { state: before });
    const ran = (step.visits ?? [])
      .filter(({ when }) => when === undefined || evaluator.outcome(when) === true)
      .map(({ site }) => places[site])
      .filter((place) => isLater(place) && place.line < end)
      .sort((a, b) => a.line - b.line);
    return ran.filter(({ line }, at) => line !== ran[at - 1]?.line);
  }

  private locationsOf(process: number): Locations | undefined {
    const thread = this.model.processes[process];
    if (!this.isProgram || thread.programCounter === undefined) return undefined;
    return remembered(this.locations, process, () => new Locations(this.model, thread, thread.programCounter!));
  }

  private values(variables: readonly number[], state: Valuation, isLeftOut: (variable: number) => boolean): State {
    const shown = variables.filter((variable) => !this.hidden.has(variable) && !isLeftOut(variable));
    return Object.fromEntries(shown.map((variable) => [this.model.variables[variable].name, state[variable]]));
  }
}

/** Groups a program's threads by where they stand. */
function positionsIn(
  model: Model,
  state: Valuation,
  standingOf: (process: number) => Pick<Position, "place" | "locals">,
): Position[] {
  const evaluator = new Evaluator(model, { state });
  const labelsOf = new Map<number, string[]>();
  const finished = new Set<number>();
  for (const { at, value } of model.definitions ?? []) {
    if (!at || evaluator.outcome(value) !== true) continue;
    if (at.label === undefined) finished.add(at.process);
    else append(labelsOf, at.process, at.label);
  }
  const groups = new Map<string, Position & { processes: string[] }>();
  for (const [process, { name }] of model.processes.entries()) {
    const labels = labelsOf.get(process);
    const position = {
      ...standingOf(process),
      ...(labels && { labels }),
      ...(finished.has(process) && { finished: true as const }),
    };
    const key = JSON.stringify({ ...position, place: [position.place?.file, position.place?.line] });
    remembered(groups, key, () => ({ processes: [], ...position })).processes.push(name);
  }
  return [...groups.values()];
}
