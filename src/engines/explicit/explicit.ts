import { suspectParts } from "../../passes/fault-free";
import { replay } from "../../traces/replay";
import type { Model } from "../../model/types";
import { InputError, LimitError } from "../../support/errors";
import { SymbolicSystem } from "../../symbolic/system";
import { unreachedIn } from "../layers/coverage";
import { Run } from "../run";
import type { EngineHooks, EngineOptions, PropertyResult } from "../types";
import { obstacleIn } from "./obstacle";
import { Search } from "./search";

const REPORT_EVERY_MS = 100;
const DEFAULT_MEMORY_MB = 2048;

export interface ExplicitOptions extends EngineOptions {
  /** Ends the search with a limit once it has stored more states than this. */
  readonly mostStates?: number;
}

/** Decides a model's invariants by visiting its states one at a time, in compiled code and without BDDs. */
export function checkExplicitly(model: Model, options: ExplicitOptions, hooks: EngineHooks = {}): PropertyResult[] {
  if (options.certificate) throw new InputError("The engine explicit makes no certificates; use a symbolic one.");
  const startedAt = performance.now();
  const results: PropertyResult[] = [];
  const finish = (index: number, answer: Pick<PropertyResult, "verdict"> & Partial<PropertyResult>): void => {
    if (results[index]) return;
    const seconds = (performance.now() - startedAt) / 1000;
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
export function countExplicitly(model: Model, options: ExplicitOptions, hooks: EngineHooks = {}): string {
  const search = prepare({ ...model, invariants: [] }, options, hooks);
  search.run(() => {});
  return String(search.store.size);
}

function prepare(model: Model, options: ExplicitOptions, { onProgress }: EngineHooks): Search {
  const { timeout = Infinity, memoryMb = DEFAULT_MEMORY_MB, mostStates = Infinity } = options;
  const startedAt = performance.now();
  const obstacle = obstacleIn(model);
  if (obstacle) throw new LimitError("memory", `this model does not fit explicit search: ${obstacle}`);
  refuseFaults(model, options);
  let reportedAt = startedAt;
  const search: Search = new Search(model, memoryMb, () => {
    if (search.store.size > mostStates) throw new LimitError("memory", `no answer within ${mostStates} states`);
    const now = performance.now();
    const seconds = (now - startedAt) / 1000;
    if (seconds <= timeout && now - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = now;
    const phase = `${search.store.size.toLocaleString("en-US")} states`;
    if (seconds > timeout) throw new LimitError("time", `no answer within ${timeout} s (${phase})`);
    onProgress?.({ phase, seconds, nodes: 0, peakNodes: 0 });
  });
  return search;
}

/** Faults that count in every state are beyond a search of the reachable ones, so those parts are compiled to BDDs. */
function refuseFaults(model: Model, { timeout, memoryMb }: EngineOptions): void {
  const readsStep = model.expressions.some(({ op }) => op === "next" || op === "input");
  const suspects = model.faults === "reachable" && !readsStep ? undefined : suspectParts(model);
  if (suspects)
    new SymbolicSystem(new Run({ engine: "afr", timeout, memoryMb }, {}, undefined).bdd, suspects, suspects.invariants);
}
