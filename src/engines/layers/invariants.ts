import { type Edge, FALSE } from "../../bdd/edge";
import type { ManagerOptions } from "../../bdd/memory";
import type { Invariant, Model, Trace } from "../../model/types";
import { InputError, LimitError } from "../../support/errors";
import { toCertificate } from "../../symbolic/certificate";
import { namesOfOrder } from "../../symbolic/named-order";
import type { SymbolicSystem } from "../../symbolic/system";
import { replay } from "../../traces/replay";
import type { Answer, Goal, Job, Outcome } from "../engine";
import { type Encoded, withEncoding } from "./preparation";
import { Restart, Run } from "../run";
import { EXACT_ENGINES, traitsOf } from "../traits";
import type { EngineHooks, EngineOptions, PropertyResult } from "../types";
import { probe } from "./probe";

/** Runs of fewer operations are the paper's algorithm and nothing else. */
const PROBE_AFTER = 1_000_000;
const ALL_DECIDED = Symbol("all decided");

const INCONCLUSIVE =
  "the join holds a state that breaks the invariant but may not be reachable; the engine tmmcir refines until it knows";

export interface InvariantHooks extends EngineHooks {
  /** Adds to a `pass`, given a set that holds every reachable state. Its work is no part of the result's figures. */
  readonly examine?: (system: SymbolicSystem, states: Edge) => Partial<PropertyResult>;
}

/** Decides a model's invariants on this thread. A limit is a verdict; a mistake in the model is thrown. */
export function checkInvariants(
  model: Model,
  options: EngineOptions,
  hooks: InvariantHooks = {},
  stress?: ManagerOptions["stress"],
): PropertyResult[] {
  const invariants = model.invariants.filter(({ name }) => options.properties?.includes(name) ?? true);
  const run = new Run(options, hooks, stress);
  const results = new Map<Invariant, PropertyResult>();
  const goals = new Map<Invariant, Goal>();
  const undecided = (): Invariant[] => invariants.filter((invariant) => !results.has(invariant));
  const finish = (invariant: Invariant, { verdict, ...answer }: Answer, examine?: () => object | undefined): void => {
    results.set(invariant, {
      property: invariant.name,
      kind: "invariant",
      verdict,
      seconds: run.seconds,
      peakNodes: run.peakNodes,
      operations: run.operations,
      ...goals.get(invariant)?.details,
      ...answer,
      ...settingsOf(options),
      ...(run.reorders && { reorderings: run.bdd.reorderings }),
      ...examine?.(),
    });
    hooks.onResult?.(results.get(invariant)!);
  };

  const attempt = (encoded: Encoded): void => {
    const { system, exits } = encoded;
    const { bdd, encoding } = system;
    const open = undecided();
    const count = lastCount(system);
    const violations = open.map((invariant) => system.violations[invariants.indexOf(invariant)]);
    const aims = violations.map((violation) => ({
      violation: bdd.or(violation, exits?.states ?? FALSE),
      details: {},
    }));
    open.forEach((invariant, at) => goals.set(invariant, aims[at]));
    const decide = (goal: Goal, outcome: Outcome): void => {
      const at = aims.indexOf(goal);
      if (outcome.verdict === "fail") exits?.guardEnd(outcome.trace, violations[at]);
      const answer = {
        ...answerFor(model, system, open[at], outcome, options),
        ...(system.initial === FALSE && { vacuous: true }),
        ...(options.count && outcome.verdict !== "fail" && { states: count(outcome.states) }),
        ...(options.reportOrder && { order: namesOfOrder(model, encoding.currentOrder()) }),
      };
      finish(open[at], answer, () => (outcome.verdict === "pass" ? hooks.examine?.(system, outcome.proof) : undefined));
    };
    const onBug = (invariant: Invariant, trace: Trace): never => {
      finish(invariant, {
        ...answerFor(model, system, invariant, { verdict: "fail", trace }, options),
        answeredBy: "afr",
      });
      throw undecided().length > 0 ? new Restart() : ALL_DECIDED;
    };
    if (probes(options) && encoded.isSmall) bdd.setAlarm(PROBE_AFTER, () => probe(run, system, undecided, onBug));
    if (aims.length > 0) runEngine(run, encoded, aims, options, hooks, decide);
  };

  try {
    withEncoding(run, model, invariants, options, attempt);
  } catch (error) {
    if (error !== ALL_DECIDED && !(error instanceof LimitError)) throw error;
    for (const invariant of undecided()) {
      const { limit, message } = error as LimitError;
      finish(invariant, { verdict: "limit", limit, reason: message });
    }
  }
  return invariants.map((invariant) => results.get(invariant)!);
}

/** The number of reachable states, in decimal. A limit is thrown. */
export function countStates(model: Model, options: EngineOptions, hooks: EngineHooks = {}): string {
  if (traitsOf(options.engine).modular) {
    throw new InputError(`${options.engine} does not compute the reachable states; use ${EXACT_ENGINES.join(", ")}`);
  }
  const run = new Run(options, hooks, undefined);
  return withEncoding(run, model, [], options, (encoded) => {
    const { system, exits } = encoded;
    let reached = FALSE;
    const decide = (_: Goal, outcome: Outcome): void => {
      if (outcome.verdict === "fail") exits?.guardEnd(outcome.trace, FALSE);
      else reached = outcome.states;
    };
    runEngine(run, encoded, [{ violation: exits?.states ?? FALSE, details: {} }], options, hooks, decide);
    return String(system.encoding.countStates(reached));
  });
}

function runEngine(
  run: Run,
  { system, exits }: Encoded,
  goals: readonly Goal[],
  options: EngineOptions,
  { choose }: EngineHooks,
  decide: Job["decide"],
): void {
  const phase = (description: string): void => run.phase(description);
  const reached = (states: Edge): void => exits?.guard(states);
  const traits = traitsOf(options.engine);
  const engine = traits.algorithm!();
  engine({ bdd: run.bdd, system, goals, options, traits, choose, phase, reached, decide });
}

function answerFor(
  model: Model,
  { encoding }: SymbolicSystem,
  invariant: Invariant,
  outcome: Outcome,
  options: EngineOptions,
): Answer {
  const { verdict } = outcome;
  if (verdict === "unknown") return { verdict, spurious: outcome.spurious, reason: INCONCLUSIVE };
  if (verdict === "pass") {
    if (!options.certificate) return { verdict };
    return { verdict, certificate: toCertificate(encoding, invariant.name, outcome.proof, model) };
  }
  replay(model, outcome.trace, invariant);
  return { verdict, trace: outcome.trace, ...(invariant.caveat !== undefined && { caveat: invariant.caveat }) };
}

/** Invariants that pass often share one set, which is then counted once. */
function lastCount({ bdd, encoding }: SymbolicSystem): (states: Edge) => string {
  let last = { states: FALSE, count: "0" };
  return (states) => {
    if (states !== last.states) last = { states: bdd.keep(states), count: String(encoding.countStates(states)) };
    return last.count;
  };
}

/** Rounds, strategies and orders are about refinement itself, so it is then left to finish. */
function probes({ engine, probe = true, explain, reportOrder, strategy }: EngineOptions): boolean {
  return !!traitsOf(engine).probes && probe && !explain && !reportOrder && strategy !== "custom";
}

function settingsOf(options: EngineOptions): Partial<PropertyResult> {
  const { engine, symmetry = true, strategy = "all" } = options;
  const traits = traitsOf(engine);
  return {
    ...(traits.staticGuarantees && { symmetry }),
    ...(traits.refines && { strategy }),
    ...(traits.probes && { probe: probes(options) }),
  };
}
