import { suspectParts } from "../../passes/fault-free";
import { replay } from "../../traces/replay";
import type { Model } from "../../model/types";
import { InputError, LimitError } from "../../support/errors";
import { limitsOf, now } from "../../support/limits";
import { SymbolicSystem } from "../../symbolic/system";
import { Clock } from "../clock";
import { unreachedIn } from "../layers/coverage";
import { Run } from "../run";
import type { EngineHooks, EngineOptions, PropertyResult } from "../types";
import { obstacleIn } from "./obstacle";
import { Search } from "./search";

/** Decides a model's invariants by visiting its states one at a time, in compiled code and without BDDs. */
export function checkExplicitly(model: Model, options: EngineOptions, hooks: EngineHooks = {}): PropertyResult[] {
  if (options.certificate) throw new InputError("The engine explicit makes no certificates; use a symbolic one.");
  const startedAt = now();
  const results: PropertyResult[] = [];
  const finish = (index: number, answer: Pick<PropertyResult, "verdict"> & Partial<PropertyResult>): void => {
    if (results[index]) return;
    const seconds = now() - startedAt;
    results[index] = { property: model.invariants[index].name, kind: "invariant", seconds, peakNodes: 0, ...answer };
    hooks.onResult?.(results[index]);
  };
  try {
    const search = prepare(model, options, hooks);
    if (model.invariants.length === 0) return [];
    search.run((index, trace) => {
      const { caveat } = model.invariants[index];
      replay(model, trace, model.invariants[index]);
      finish(index, { verdict: "fail", trace, ...(caveat !== undefined && { caveat }) });
    });
    const { store, machine } = search;
    const unreached = unreachedIn(model, (step, when) => machine.hasRun(step, when));
    for (const index of model.invariants.keys()) {
      finish(index, {
        verdict: "pass",
        ...(store.size === 0 && { vacuous: true }),
        ...(options.count && { states: String(store.size) }),
        ...(options.coverage !== false && { coverage: { unreached, exact: true } }),
      });
    }
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    for (const index of model.invariants.keys())
      finish(index, { verdict: "limit", limit: error.limit, reason: error.message });
  }
  return results;
}

/** The number of reachable states, in decimal. A limit is thrown. */
export function countExplicitly(model: Model, options: EngineOptions, hooks: EngineHooks = {}): string {
  const search = prepare({ ...model, invariants: [] }, options, hooks);
  search.run(() => {});
  return String(search.store.size);
}

function prepare(model: Model, options: EngineOptions, hooks: EngineHooks): Search {
  const { mostStates = Infinity } = options;
  const phase = (): string => `${search.store.size.toLocaleString("en-US")} states`;
  const clock = new Clock(options, hooks, () => ({ phase: phase(), nodes: 0, peakNodes: 0 }));
  const obstacle = obstacleIn(model);
  if (obstacle) throw new LimitError("memory", `this model does not fit explicit search: ${obstacle}`);
  refuseFaults(model, options);
  const search: Search = new Search(model, options, () => {
    if (search.store.size > mostStates) throw new LimitError("memory", `no answer within ${mostStates} states`);
    clock.tick();
  });
  return search;
}

/** Faults that count in every state are beyond a search of the reachable ones, so those parts are compiled to BDDs. */
function refuseFaults(model: Model, options: EngineOptions): void {
  const readsStep = model.expressions.some(({ op }) => op === "next" || op === "input");
  const suspects = model.faults === "reachable" && !readsStep ? undefined : suspectParts(model);
  if (!suspects) return;
  const { bdd } = new Run({ engine: "afr", ...limitsOf(options) }, {}, undefined);
  new SymbolicSystem(bdd, suspects, suspects.invariants);
}
