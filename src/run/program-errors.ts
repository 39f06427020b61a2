// A thread that errs, or that would leave a guessed range, stops while the others go on. So no verdict on a program stands
// alone: one that a stop at a guess may have shaped is withdrawn, and any other says if a real error can be reached.
import { traitsOf } from "../engines/traits";
import type { PropertyResult } from "../engines/types";
import { describeFairness } from "../model/fairness";
import { describeOutgrowing, guessedStops, outgrownIn } from "../model/guesses";
import { modelHash } from "../model/hash";
import { propertiesOf } from "../model/properties";
import type { Guess, Model } from "../model/types";
import { blindToGuesses, provingGuesses, watchingGuesses, WITHIN_GUESSES } from "../passes/ranges/guessed-stops";
import { walk } from "../passes/ranges/scout";
import type { RunError } from "../traces/errors";
import { type Limits, limitsOf, now, timerAt } from "../support/limits";
import { variablesIn } from "../traces/retelling/moves";
import { forwardAbort } from "./live";
import type { RunOptions } from "./options";
import { STATE_COUNT } from "./protocol";

/** A search for errors that nobody asked for may go on as long again as the rest took, and this many seconds at least. */
const LEAST_GRACE = 1;

export type Checker = (
  model: Model,
  options: RunOptions,
  listeners: { readonly signal: AbortSignal; readonly onResult?: (result: PropertyResult) => void },
) => Promise<PropertyResult[]>;

type Results = Map<string, PropertyResult>;

/** The checks of one model of a program, within its ranges as they are. */
export class ProgramCheck {
  private readonly startedAt = now();
  private readonly hasGuesses: boolean;
  private readonly noErrors: string;
  private readonly mayErr: boolean;
  /** The guess that a run is known to leave. */
  private outgrown?: PropertyResult["outgrown"];

  constructor(
    private readonly checker: Checker,
    private readonly model: Model,
    private readonly options: RunOptions & Limits,
    private readonly signal: AbortSignal,
  ) {
    const { name, errors = [] } = model.invariants.find(({ errors }) => errors)!;
    const stops = guessedStops(model).length;
    [this.noErrors, this.hasGuesses, this.mayErr] = [name, stops > 0, errors.length > stops];
    this.outgrown = this.hasGuesses ? walk(model, "thorough").left?.guess : undefined;
  }

  async count(): Promise<PropertyResult[]> {
    const options = { ...this.options, count: true, coverage: false };
    const watched = this.outgrown
      ? undefined
      : await this.ask(watchingGuesses(this.model), [WITHIN_GUESSES], [], options);
    return [this.outgrown ? this.open(STATE_COUNT) : { ...watched!.get(WITHIN_GUESSES)!, property: STATE_COUNT }];
  }

  async decide(asked: readonly string[]): Promise<PropertyResult[]> {
    let found = this.outgrown ? undefined : await this.trusting(asked);
    if (!found || this.outgrown) found = await this.refuting(asked);
    const errors = found.get(this.noErrors);
    const isCutShort = this.mayErr && !asked.includes(this.noErrors) && errors?.verdict !== "pass";
    return asked.map((property) => {
      const result = found.get(property) ?? this.open(property);
      if (errors?.error) return besideError(result, errors.error);
      return isCutShort && (result.verdict === "pass" || result.verdict === "fail")
        ? { ...result, caveat: `the search for errors was cut short. To finish it, ask for "${this.noErrors}" too.` }
        : result;
    });
  }

  /** Asks as if the guesses held, and then makes sure of that. A pass of `no errors` does so at no cost. */
  private async trusting(asked: readonly string[]): Promise<Results> {
    const { model, options, noErrors } = this;
    const subject = this.hasGuesses && options.certificate ? provingGuesses(model) : model;
    // Where the reachable states are computed anyway, one more invariant costs little.
    const sharesRun =
      !traitsOf(options.engine ?? "auto").modular && model.invariants.some(({ name }) => asked.includes(name));
    const plain = { engine: options.engine, ...limitsOf(options), coverage: false };
    const found = await this.ask(subject, asked, sharesRun ? [noErrors] : []);
    if (!this.outgrown && this.mayErr && !sharesRun && !found.has(noErrors)) {
      for (const [name, result] of await this.ask(model, [], [noErrors], plain)) found.set(name, result);
    }
    const resting = asked.flatMap((name) => found.get(name) ?? []).filter((result) => this.restsOnGuesses(result));
    if (!this.outgrown && resting.length > 0 && found.get(noErrors)?.verdict !== "pass") {
      const watch = (await this.ask(watchingGuesses(model), [WITHIN_GUESSES], [], plain)).get(WITHIN_GUESSES)!;
      if (!this.outgrown && watch.verdict !== "pass")
        for (const result of resting) found.set(result.property, noBetterThan(watch, result, model));
    }
    return subject === model ? found : this.restated(found);
  }

  /** Once a run is known to leave a guess, only the runs that stay within count, and nothing can be proved. */
  private async refuting(asked: readonly string[]): Promise<Results> {
    const found: Results = new Map();
    // The strength of a thread-modular engine is in proofs, and it would spend the little time there is on those.
    const searching =
      traitsOf(this.options.engine ?? "auto").modular &&
      ({ engine: "auto", strategy: undefined, explain: false } as const);
    const options = { ...this.options, ...searching, certificate: false, count: false, coverage: false };
    // Both parts have `no errors`, which is what makes their traces those of a program.
    const unasked = new Set(this.mayErr ? [this.noErrors, ...asked] : asked.filter((name) => name !== this.noErrors));
    for (const part of blindToGuesses(this.model)) {
      const names = propertiesOf(part).flatMap(({ name }) => (unasked.delete(name) ? name : []));
      const [needed, wanted] = [true, false].map((is) => names.filter((name) => asked.includes(name) === is));
      if (names.length === 0) continue;
      for (const [name, result] of await this.ask(part, needed, wanted, options))
        if (result.trace) found.set(name, result);
    }
    return this.restated(found);
  }

  /** The `wanted` may be left without a result. So may all, when a run is first seen to leave a guess. */
  private async ask(
    model: Model,
    needed: readonly string[],
    wanted: readonly string[],
    options = this.options,
  ): Promise<Results> {
    const found: Results = new Map();
    const stopper = new AbortController();
    const unlink = forwardAbort(this.signal, stopper);
    let grace: NodeJS.Timeout | undefined;
    const startGrace = (): void => {
      const isOpen = (name: string): boolean =>
        !found.has(name) || (!this.outgrown && this.restsOnGuesses(found.get(name)!));
      if (!needed.some(isOpen))
        grace ??= timerAt(now() + Math.max(LEAST_GRACE, now() - this.startedAt), () => stopper.abort());
    };
    const onResult = (result: PropertyResult): void => {
      found.set(result.property, result);
      const trace = this.hasGuesses && !this.outgrown ? result.trace : undefined;
      const guess = trace && outgrownIn(model, trace.at(-1)!.state);
      if (!guess) return startGrace();
      this.outgrown = { ...guess, steps: trace.length - 1 };
      stopper.abort();
    };
    try {
      startGrace();
      const properties = [...new Set([...needed, ...wanted])];
      for (const result of await this.checker(model, { ...options, properties }, { signal: stopper.signal, onResult }))
        onResult(result);
    } catch (error) {
      if (this.signal.aborted || !stopper.signal.aborted) throw error;
    } finally {
      clearTimeout(grace);
      unlink();
    }
    return found;
  }

  /** A run that stays within the guesses shows what it shows, unless the formula also speaks of other runs. */
  private restsOnGuesses({ verdict, kind, trace }: PropertyResult): boolean {
    const isShown = verdict === "fail" && trace !== undefined && kind !== "ctl";
    return this.hasGuesses && (verdict === "pass" || verdict === "fail") && !isShown;
  }

  private open(property: string): PropertyResult {
    return undecided({ property, verdict: "unknown", seconds: now() - this.startedAt, peakNodes: 0 }, this.outgrown!);
  }

  /** Results for a rewritten model, as they are for the user's. */
  private restated(found: Results): Results {
    const { model } = this;
    const kinds = new Map(propertiesOf(model).map(({ name, kind }) => [name, kind]));
    for (const [name, result] of found) {
      const { certificate, reads } = result;
      const [kind, invariant] = [kinds.get(name)!, model.invariants.find((each) => each.name === name)];
      found.set(name, {
        ...result,
        kind,
        ...(kind !== "invariant" && { fairness: describeFairness(model, kind) }),
        ...(certificate && { certificate: { ...certificate, modelHash: modelHash(model) } }),
        ...(reads &&
          invariant && { reads: variablesIn(model, [invariant.condition]).map((at) => model.variables[at].name) }),
      });
    }
    return found;
  }
}

export function besideError<Result extends PropertyResult>(result: Result, threadError: RunError): Result {
  if (result.error) return result;
  const { message, process, place } = threadError;
  const what = `${place ? ` at line ${place.line}` : ""} (${message})`;
  const caveat =
    process === undefined
      ? `a property's condition can go wrong${what}, and counts as false there.`
      : `${process} can stop at an error${what}. In such a run the other threads go on without it.`;
  return { ...result, threadError, caveat };
}

// prettier-ignore
const SHAPED = [
  "limit", "trace", "loopStart", "reads", "value", "states", "spurious", "certificate", "coverage", "vacuous", "rounds",
  "untriggered",
] as const;

function bare<Result extends PropertyResult>(result: Result): Result {
  const rest = { ...result };
  for (const field of SHAPED) delete rest[field];
  return rest;
}

export function undecided<Result extends PropertyResult>(result: Result, outgrown: Guess, canWiden = true): Result {
  return { ...bare(result), verdict: "unknown", reason: describeOutgrowing(outgrown, canWiden), outgrown };
}

/** Where it is not known whether the guesses hold. */
function noBetterThan(
  { verdict, limit, reason, spurious }: PropertyResult,
  result: PropertyResult,
  model: Model,
): PropertyResult {
  if (limit) return { ...bare(result), verdict, limit, reason };
  const { variable } = (spurious && outgrownIn(model, spurious)) ?? guessedStops(model)[0].guess;
  const doubt = `the join holds a state in which ${variable} leaves the range guessed for it; the engine tmmcir refines until it knows`;
  return { ...bare(result), verdict, spurious, reason: doubt };
}
