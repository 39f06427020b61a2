import { valueAt } from "../model/domain";
import { fairMovers, fairnessFor, type Mover } from "../model/fairness";
import { evaluate, type Transition } from "../model/interpreter";
import { remembered } from "../support/remembered";
import { accepts, type Atom, type Periodic, truthAlong } from "./periodic";
import { replay } from "./replay";
import { successors } from "../model/successors";
import type { Fairness, Formula, TemporalProperty } from "../model/temporal";
import type { Model, Step, Trace } from "../model/types";
import { movesOf, valuationOf } from "./retelling/moves";

/** A run whose last state is the one at `loopStart`. If that is the last entry itself, it is a dead end that repeats. */
export interface Lasso {
  readonly trace: Trace;
  readonly loopStart: number;
}

/** A state and the step that leaves it, which at a dead end is nobody's. */
export class Moment {
  private readonly known = new Map<number | Step, boolean>();

  constructor(
    private readonly model: Model,
    readonly transition: Transition,
    readonly mover?: Required<Mover>,
  ) {}

  satisfies(atom: Atom): boolean {
    if (atom.op === "moves") return isMoveOf(atom, this.mover);
    return remembered(this.known, atom.condition, () => evaluate(this.model, atom.condition, this.transition) === true);
  }

  enables({ process, step }: Mover): boolean {
    const { model, transition } = this;
    const { name, steps } = model.processes[process];
    const canTake = (one: Step): boolean =>
      one.constraints?.length || model.inputs.length > 0
        ? !successors({ ...model, processes: [{ name, steps: [one] }] }, transition.state).next().done
        : evaluate(model, one.guard, transition) === true;
    return (step === undefined ? steps : [steps[step]]).some((one) => remembered(this.known, one, () => canTake(one)));
  }
}

/** One for each step of a trace and, if it ends in a dead end, one for that. There each input has its first value. */
export function momentsOf(model: Model, { trace, loopStart }: Lasso): Moment[] {
  const moments = movesOf(model, trace)!.map(({ process, step, inputs, before: state, after: next }) => {
    return new Moment(model, { state, next, inputs }, { process, step: model.processes[process].steps.indexOf(step) });
  });
  if (loopStart < moments.length) return moments;
  const state = valuationOf(model, trace[loopStart]);
  const inputs = model.inputs.map(({ domain }) => valueAt(domain, 0));
  return [...moments, new Moment(model, { state, next: state, inputs })];
}

/** Where an LTL formula holds along the path that repeats the moments from `loopStart` on. */
export function truthOn(formula: Formula, moments: readonly Moment[], loopStart: number): Periodic {
  return truthAlong(formula, atomsOn(moments, loopStart), moments.length - loopStart);
}

function atomsOn(moments: readonly Moment[], loopStart: number): (atom: Atom) => Periodic {
  return (atom) => ({ values: moments.map((moment) => moment.satisfies(atom)), loopStart });
}

/** Why the path is no counterexample, if it is not. Of a CTL property only the fairness is looked at. */
export function flawOf(
  model: Model,
  property: TemporalProperty,
  moments: readonly Moment[],
  loopStart: number,
): string | undefined {
  const fairness = fairnessFor(model, property.kind === "never" ? "ltl" : property.kind);
  const unfairness = unfairnessOf(model, fairness, moments.slice(loopStart));
  if (unfairness) return unfairness;
  const isSatisfied =
    property.kind === "never"
      ? !accepts(property.automaton, atomsOn(moments, loopStart), moments.length, loopStart)
      : property.kind === "ltl" && truthOn(property.formula, moments, loopStart).values[0];
  return isSatisfied ? `it satisfies ${property.name}` : undefined;
}

function unfairnessOf(model: Model, fairness: Fairness, loop: readonly Moment[]): string | undefined {
  if (loop[0].mover === undefined) {
    if (fairness.deadEnds === "discard") return "it ends in a dead end, which lies on no path";
    if (model.processes.some((_, process) => loop[0].enables({ process }))) return "it stops where a process can move";
  }
  for (const mover of fairMovers(model, fairness)) {
    if (loop.some((moment) => isMoveOf(mover, moment.mover))) continue;
    const isOwed = loop[mover.strength === "weak" ? "every" : "some"]((moment) => moment.enables(mover));
    if (isOwed) return `its loop is unfair to ${model.processes[mover.process].name}`;
  }
  const recurs = (formula: Formula): boolean =>
    "args" in formula
      ? truthOn(formula, loop, 0).values.includes(true)
      : loop.some((moment) => moment.satisfies(formula));
  if (fairness.justice?.some((often) => !recurs(often))) return "its loop breaks a justice constraint";
  if (fairness.compassion?.some(([often, then]) => recurs(often) && !recurs(then)))
    return "its loop breaks a compassion constraint";
  return undefined;
}

/** Throws unless the lasso is a run of the model whose loop closes, is fair, and breaks the property. */
export function replayLasso(model: Model, property: TemporalProperty, lasso: Lasso): void {
  replay(model, lasso.trace);
  const [entry, last] = [lasso.trace[lasso.loopStart], lasso.trace[lasso.trace.length - 1]];
  const closes = entry !== undefined && model.variables.every(({ name }) => entry.state[name] === last.state[name]);
  const flaw = closes ? flawOf(model, property, momentsOf(model, lasso), lasso.loopStart) : "its loop does not close";
  if (flaw) throw new Error(`The lasso does not replay: ${flaw}.`);
}

export function isMoveOf({ process, step }: Mover, taken: Mover | undefined): boolean {
  return taken?.process === process && (step ?? taken.step) === taken.step;
}
