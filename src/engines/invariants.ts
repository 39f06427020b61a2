import { type Edge, FALSE } from "../bdd/edge";
import type { ManagerOptions } from "../bdd/memory";
import { InputError, LimitError } from "../support/errors";
import type { Invariant, Model } from "../model/types";
import { namesOfOrder } from "../symbolic/named-order";
import { SymbolicSystem } from "../symbolic/system";
import type { Engine, Goal, Job, Outcome } from "./engine";
import { Run } from "./run";
import type { Algorithm, EngineHooks, EngineOptions, PropertyResult } from "./types";
import { lazy } from "../support/lazy";

const { toCertificate } = lazy<typeof import("../symbolic/certificate")>(() => require("../symbolic/certificate"));
const { replay } = lazy<typeof import("../model/replay")>(() => require("../model/replay"));
const { tmmc } = lazy<typeof import("./tmmc")>(() => require("./tmmc"));
const { tmmcir } = lazy<typeof import("./tmmcir")>(() => require("./tmmcir"));
const { afr } = lazy<typeof import("./afr")>(() => require("./afr"));
const { split } = lazy<typeof import("./split")>(() => require("./split"));
const { mono } = lazy<typeof import("./mono")>(() => require("./mono"));
const { saturation } = lazy<typeof import("./saturation")>(() => require("./saturation"));

const engines: Record<Algorithm, Engine> = { tmmc, tmmcir, afr, split, mono, saturation };

const INCONCLUSIVE =
  "the join holds a state that breaks the invariant but may not be reachable; the engine tmmcir refines until it knows";

type Answer = Pick<PropertyResult, "verdict"> & Partial<PropertyResult>;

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
  const results: PropertyResult[] = [];
  let goals: Goal[] = [];
  const finish = (index: number, { verdict, ...answer }: Answer, examine?: () => Partial<PropertyResult>): void => {
    results[index] = {
      property: invariants[index].name,
      kind: "invariant",
      verdict,
      seconds: run.seconds,
      peakNodes: run.bdd.peakNodes,
      operations: run.bdd.operations,
      ...goals[index]?.details,
      ...answer,
      ...settingsOf(options),
      ...(run.reorders && { reorderings: run.bdd.reorderings }),
      ...examine?.(),
    };
    hooks.onResult?.(results[index]);
  };

  try {
    const system = new SymbolicSystem(run.bdd, model, invariants, options.order);
    goals = system.violations.map((violation) => ({ violation, details: {} }));
    const count = lastCount(system);
    const decide = (goal: Goal, outcome: Outcome): void => {
      const index = goals.indexOf(goal);
      finish(
        index,
        {
          ...answerFor(system, invariants[index], outcome, options),
          ...(system.initial === FALSE && { vacuous: true }),
          ...(options.count && outcome.verdict !== "fail" && { states: count(outcome.states) }),
          ...(options.reportOrder && { order: namesOfOrder(model, system.encoding.currentOrder()) }),
        },
        () => (outcome.verdict === "pass" && hooks.examine?.(system, outcome.proof)) || {},
      );
    };
    if (goals.length > 0) engines[options.engine](jobFor(run, system, goals, options, hooks, decide));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    for (const index of invariants.keys()) {
      if (!results[index]) finish(index, { verdict: "limit", limit: error.limit, reason: error.message });
    }
  }
  return results;
}

/** The number of reachable states, in decimal. A limit is thrown. */
export function countStates(model: Model, options: EngineOptions, hooks: EngineHooks = {}): string {
  if (!["afr", "mono", "saturation"].includes(options.engine)) {
    throw new InputError(`${options.engine} does not compute the reachable states; use afr, mono, saturation or auto`);
  }
  const run = new Run(options, hooks, undefined);
  const system = new SymbolicSystem(run.bdd, model, [], options.order);
  let reached = FALSE;
  const decide = (_: Goal, outcome: Outcome): void => void ("states" in outcome && (reached = outcome.states));
  engines[options.engine](jobFor(run, system, [{ violation: FALSE, details: {} }], options, hooks, decide));
  return String(system.encoding.countStates(reached));
}

function jobFor(
  run: Run,
  system: SymbolicSystem,
  goals: readonly Goal[],
  options: EngineOptions,
  { choose }: EngineHooks,
  decide: Job["decide"],
): Job {
  return { bdd: run.bdd, system, goals, options, choose, phase: (description) => run.phase(description), decide };
}

function answerFor(system: SymbolicSystem, invariant: Invariant, outcome: Outcome, options: EngineOptions): Answer {
  const { verdict } = outcome;
  if (verdict === "unknown") return { verdict, spurious: outcome.spurious, reason: INCONCLUSIVE };
  if (verdict === "pass") {
    if (!options.certificate) return { verdict };
    return { verdict, certificate: toCertificate(system.encoding, invariant.name, outcome.proof) };
  }
  replay(system.model, outcome.trace, invariant);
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

function settingsOf({ engine, symmetry = true, strategy = "all" }: EngineOptions): Partial<PropertyResult> {
  return {
    ...((engine === "tmmc" || engine === "tmmcir") && { symmetry }),
    ...((engine === "tmmcir" || engine === "split") && { strategy }),
  };
}
