import type { PropertyResult, Verification } from "../engines/types";
import { Evaluator, type Valuation } from "../model/evaluator";
import { replay } from "../traces/replay";
import { Narrator } from "../traces/retelling/annotate";
import { movesOf, valuationOf, type Move } from "../traces/retelling/moves";
import { toState } from "../model/interpreter";
import { describeOutgrowing, guessedStops, outgrownIn } from "../model/guesses";
import { hasVariants, widenedBy } from "../model/recompile";
import { roomiest, type Stage } from "../passes/ranges/scout";
import { errorAtEnd, withQuotedValues } from "../traces/errors";
import type { Model, State, Trace, TraceEntry, Widening } from "../model/types";
import { InputError, ModelError } from "../support/errors";
import * as is from "../support/rules";
import { checkNames, choicesAt, firstState, type Choice } from "./choices";

/** A step that can be taken now. A step with several outcomes is listed once for each. */
export interface EnabledStep extends Omit<TraceEntry, "state"> {
  readonly process: string;
  readonly step: string;
  /** The variables that it changes, with their new values. */
  readonly changes: State;
  /** Why taking it would be a `ModelError`. */
  readonly fault?: string;
  /** The step has more outcomes than are listed; `take` reaches them by their values. */
  readonly hasMore?: true;
}

/** What a cell shows of a simulator. */
export interface Simulation {
  readonly format: "tmmc-simulation";
  readonly model: string;
  readonly trace: Trace;
  /** How many steps `forward` could take. */
  readonly ahead: number;
  readonly enabled: readonly EnabledStep[];
  readonly broken: readonly { readonly property: string; readonly message?: string }[];
}

/**
 * Runs a model one step at a time, on this thread. It starts in an initial state, in one that has the values `from`, or
 * at step `at` (by default the last) of a trace or of a result's trace.
 */
export function simulate(
  given: Model,
  from: Trace | PropertyResult | Verification | State = {},
  at?: number,
): Simulator {
  if (given?.format !== "tmmc-model") throw new InputError(`simulate needs a model, not ${is.show(given)}.`);
  const found = traceIn(from);
  const widening = found?.[0]?.widening;
  const own = { model: widenedBy(given, widening), widening };
  let problem: unknown;
  // A trace goes on in wider ranges than its own, if it is a run there too.
  for (const { model, widening } of new Set([roomiest(given, own), own])) {
    const trace = found ?? [{ state: toState(model, firstState(model, from as State)) }];
    try {
      replay(model, trace);
    } catch (error) {
      problem = error;
      continue;
    }
    return new Simulator({ model, widening }, trace, given).goTo(at ?? trace.length - 1);
  }
  throw new InputError(`simulate: this is not a trace of ${given.name}. ${(problem as Error).message}`);
}

function traceIn(from: unknown): Trace | undefined {
  if (Array.isArray(from)) return from;
  if (!is.isRecord(from) || typeof from.then === "function") {
    const hint = is.isRecord(from) ? "a promise. Is an await missing?" : `${is.show(from)}.`;
    throw new InputError(`simulate starts from a trace, a result or initial values, not ${hint}`);
  }
  if (!Array.isArray(from.results) && !("verdict" in from && "property" in from)) return undefined;
  const traced = ((from.results ?? [from]) as PropertyResult[]).filter(({ trace }) => trace);
  if (traced.length === 0) throw new InputError("simulate: the result has no trace to start from.");
  return (traced.find(({ verdict }) => verdict === "fail") ?? traced[0]).trace;
}

/** A run that can be extended and taken back. Its methods return it, so that a cell shows where it has got to. */
export class Simulator {
  readonly #model: Model;
  readonly #given: Model;
  readonly #widening?: Widening;
  readonly #narrator: Narrator;
  readonly #first: Valuation;
  #moves: Move[];
  #position = 0;
  #choices?: readonly Choice[];

  /** @internal */
  constructor({ model, widening }: Stage, trace: Trace, given: Model) {
    this.#model = model;
    this.#narrator = new Narrator(model);
    this.#given = given;
    this.#widening = widening;
    this.#first = valuationOf(model, trace[0]);
    this.#moves = movesOf(model, trace)!;
  }

  /** How many steps lead to the present state. */
  get position(): number {
    return this.#position;
  }

  get state(): State {
    return toState(this.#model, this.#now);
  }

  /** The run so far. */
  get trace(): Trace {
    const trace = this.#narrator.trace(this.#first, this.#moves.slice(0, this.#position));
    return this.#widening ? trace.with(0, { ...trace[0], widening: this.#widening }) : trace;
  }

  get enabled(): EnabledStep[] {
    return this.#offered.map((choice) => this.#describe(choice));
  }

  /** The names of the invariants that the present state breaks. */
  get broken(): string[] {
    return this.#broken().map(({ property }) => property);
  }

  /** Takes the step with this index in `enabled`. */
  take(index: number): this;
  /** Takes a process's step. If it has a choice, name the step, or give `values` for inputs or the next state. */
  take(process: string, step?: string, values?: State): this;
  take(which: number | string, step?: string, values?: State): this {
    const choice = typeof which === "string" ? this.#named(which, step, values) : this.#numbered(which);
    const { process, step: taken, inputs, fault } = choice;
    if (fault) throw new ModelError(fault.reason, fault.place, this.trace);
    const move = { process, step: taken, inputs, before: this.#now, after: this.#after(choice) };
    this.#moves = [...this.#moves.slice(0, this.#position), move];
    return this.goTo(this.#moves.length);
  }

  /** Takes steps back. `forward` takes them again, until another step is taken. */
  back(steps = 1): this {
    return this.goTo(this.#position - this.#count("back", steps, this.#position));
  }

  forward(steps = 1): this {
    return this.goTo(this.#position + this.#count("forward", steps, this.#moves.length - this.#position));
  }

  /** Goes to the state after this many steps of the run. */
  goTo(position: number): this {
    if (!Number.isInteger(position) || position < 0 || position > this.#moves.length) {
      throw new InputError(`The run has the positions 0 to ${this.#moves.length}, and not ${is.show(position)}.`);
    }
    this.#position = position;
    this.#choices = undefined;
    return this;
  }

  toSimulation(): Simulation {
    const { trace, enabled } = this;
    const ahead = this.#moves.length - this.#position;
    return { format: "tmmc-simulation", model: this.#model.name, trace, ahead, enabled, broken: this.#broken() };
  }

  get #now(): Valuation {
    return this.#moves[this.#position - 1]?.after ?? this.#first;
  }

  get #offered(): readonly Choice[] {
    return (this.#choices ??= this.#choicesAt());
  }

  /** A step that would leave a guessed range cannot be shown, and must not pass for an error of the program's. */
  #choicesAt(wanted?: Parameters<typeof choicesAt>[2]): Choice[] {
    const model = this.#model;
    const choices = choicesAt(model, this.#now, wanted);
    if (guessedStops(model).length === 0) return choices;
    return choices.map((choice) => {
      const guess = outgrownIn(model, toState(model, this.#after(choice)));
      return guess ? { ...choice, fault: new ModelError(describeOutgrowing(guess, hasVariants(this.#given))) } : choice;
    });
  }

  #after({ changes }: Choice): Valuation {
    const after = this.#now.slice();
    for (const [variable, value] of changes) after[variable] = value;
    return after;
  }

  #describe(choice: Choice): EnabledStep {
    const { process, step, inputs, fault, hasMore } = choice;
    const { processes, variables } = this.#model;
    const changes = Object.fromEntries(choice.changes.map(([variable, value]) => [variables[variable].name, value]));
    const names = { process: processes[process].name, step: step.name, changes };
    if (fault) return { ...names, fault: fault.reason };
    const told = this.#narrator.step({ process, step, inputs, before: this.#now, after: this.#after(choice) });
    return { ...told, ...names, ...(hasMore && { hasMore }) };
  }

  #broken(): Simulation["broken"] {
    const evaluator = new Evaluator(this.#model, { state: this.#now });
    return this.#model.invariants
      .filter(({ condition }) => evaluator.outcome(condition) !== true)
      .map(({ name, errors }) => ({ property: name, message: errors && this.#errorMessage() }));
  }

  #errorMessage(): string | undefined {
    const { trace } = this;
    const error = errorAtEnd(this.#model, trace);
    return error && withQuotedValues(this.#given, trace, error).message;
  }

  #count(method: string, steps: number, most: number): number {
    is.wholeFrom(0)(steps, `The argument of ${method}`);
    if (steps <= most) return steps;
    throw new InputError(`The run goes only ${most} ${most === 1 ? "step" : "steps"} ${method} from here.`);
  }

  #numbered(index: number): Choice {
    const { length } = this.#offered;
    if (Number.isInteger(index) && index >= 0 && index < length) return this.#offered[index];
    throw new InputError(
      length === 0 ? "No step is enabled." : `The enabled steps are 0 to ${length - 1}, and not ${is.show(index)}.`,
    );
  }

  #named(name: string, step?: string, values: State = {}): Choice {
    const { processes, variables, inputs } = this.#model;
    const process = is.indexNamed("process", name, processes);
    if (step !== undefined) is.indexNamed(`step of ${name}`, step, processes[process].steps);
    checkNames(values, [...variables, ...inputs]);
    const found = this.#choicesAt({ process, step, values });
    if (found.length === 1) return found[0];
    const what = `${step === undefined ? "" : `The step ${step} of `}${name}`;
    if (found.length === 0)
      throw new InputError(`${what} cannot move${Object.keys(values).length > 0 ? " to those values" : " now"}.`);
    throw new InputError(
      `${what} has a choice. Take one of the enabled steps by its number, or give the step and the values.`,
    );
  }
}
