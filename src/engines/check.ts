// The way into all engines: model → rewritten model → engine → results in the user's own variables.
import type { ManagerOptions } from "../bdd/memory";
import { modelHash } from "../model/hash";
import { isPlainlySafe } from "../passes/plainly-safe";
import { propertiesOf } from "../model/properties";
import { speaksOfPaths } from "../model/temporal";
import type { Model } from "../model/types";
import { started } from "../support/limits";
import { checkExplicitly, countExplicitly } from "./explicit/explicit";
import { withAskedCoverage } from "./layers/coverage";
import { checkInvariants, countStates as countSymbolically, type InvariantHooks } from "./layers/invariants";
import type { Checker } from "./layers/layer";
import { withTraceTold } from "./layers/present";
import { countWithFaults, withReachableFaults } from "./layers/reachable-faults";
import { withSimplification } from "./layers/simplifying";
import { coverageOf } from "./layers/symbolic-coverage";
import { WorkTotals } from "./layers/work-totals";
import { withPaths } from "./temporal/layer";
import { traitsOf } from "./traits";
import type { EngineHooks, EngineOptions, PropertyResult } from "./types";

type Stress = ManagerOptions["stress"];

/** Decides a model's properties on this thread. A limit is a verdict; a mistake in the model is thrown. */
export function check(model: Model, given: EngineOptions, hooks: EngineHooks = {}, stress?: Stress): PropertyResult[] {
  const options = started(given);
  const totals = new WorkTotals(hooks);
  const explicit = totals.including((...given) => checkExplicitly(...given));
  let checker = engineOf(totals, stress);
  if (options.simplify !== false || options.abstractGlobals) checker = withSimplification(checker, explicit);
  if (speaksOfPaths(model)) checker = withPaths(checker, totals, stress);
  if (options.coverage) checker = withAskedCoverage(checker);
  if (mayFault(model)) checker = withReachableFaults(checker, explicit);

  const asked = withOnly(model, options.properties);
  const results = new Map<string, PropertyResult>();
  checker(asked, { ...options, properties: undefined }, (found) => {
    const result = totals.stamp(forTheUser(model, options, found));
    results.set(result.property, result);
    hooks.onResult?.(result);
  });
  return propertiesOf(asked).flatMap(({ name }) => results.get(name) ?? []);
}

/** The number of reachable states of the model as written, in decimal. A limit is thrown. */
export function countStates(model: Model, given: EngineOptions, hooks: EngineHooks = {}): string {
  const options = started(given);
  const totals = new WorkTotals(hooks);
  const bare = withOnly(model, []);
  const count = mayFault(bare) ? countWithFaults(engineOf(totals), bare, options) : undefined;
  return count ?? (traitsOf(options.engine).algorithm ? countSymbolically : countExplicitly)(bare, options, hooks);
}

function engineOf(totals: WorkTotals, stress?: Stress): Checker {
  return totals.including((model, options, hooks) =>
    traitsOf(options.engine).algorithm
      ? checkInvariants(model, options, { ...hooks, examine: examiner(options) }, stress)
      : checkExplicitly(model, options, hooks),
  );
}

/** Any set that proves an invariant holds the reachable states, so the first serves for the coverage of all. */
function examiner(options: EngineOptions): InvariantHooks["examine"] {
  if (options.coverage === false) return undefined;
  let found: Partial<PropertyResult> | undefined;
  return (system, states) => {
    const coverage = found ? undefined : coverageOf(system, states, options);
    return (found ??= coverage ? { coverage } : {});
  };
}

function mayFault(model: Model): boolean {
  return model.faults === "reachable" && !isPlainlySafe(model);
}

function withOnly(model: Model, names: readonly string[] | undefined): Model {
  if (!names) return model;
  const wanted = new Set(names);
  const isWanted = ({ name }: { name: string }): boolean => wanted.has(name);
  return { ...model, invariants: model.invariants.filter(isWanted), temporal: model.temporal?.filter(isWanted) };
}

function forTheUser(
  model: Model,
  { simplify, abstractGlobals }: EngineOptions,
  result: PropertyResult,
): PropertyResult {
  const { trace, certificate } = result;
  return {
    ...(trace ? withTraceTold(model, result) : result),
    ...(certificate && { certificate: { ...certificate, modelHash: modelHash(model) } }),
    ...(simplify !== undefined && { simplify }),
    ...(abstractGlobals !== undefined && { abstractGlobals }),
  };
}
