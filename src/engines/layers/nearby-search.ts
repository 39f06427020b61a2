// Bounded explicit searches among a few processes. They prove nothing, but find many counterexamples at a small cost.
import type { Model, Trace } from "../../model/types";
import { type Checker, resultsOf, verdictOnly } from "./layer";
import type { EngineOptions, PropertyResult } from "../types";
import { traitsOf } from "../traits";

/** How many states a search may store, times the variables and steps that each one costs. */
const EFFORT = { forRealBug: 30_000_000, forShallowBug: 2_000_000, forFalseAlarm: 50_000 };
const FEW_PROCESSES = 2;

/** The failures that the first few processes show by themselves. */
export function earlyFailures(explicit: Checker, model: Model, options: EngineOptions): PropertyResult[] {
  if (model.processes.length <= 2 * FEW_PROCESSES) return [];
  const few = new Set(model.processes.slice(0, FEW_PROCESSES).map(({ name }) => name));
  return searchAmong(few, explicit, model, options, EFFORT.forFalseAlarm).filter(({ trace }) => trace);
}

/** What a short search among all processes finds of the model's one invariant. */
export function shallowSearch(explicit: Checker, model: Model, options: EngineOptions): PropertyResult {
  const everyone = new Set(model.processes.map(({ name }) => name));
  return searchAmong(everyone, explicit, model, options, EFFORT.forShallowBug)[0];
}

/** A real counterexample to the model's one invariant, looked for first among the processes of a false one. */
export function realBugNear(
  falseAlarm: Trace,
  explicit: Checker,
  model: Model,
  options: EngineOptions,
): Trace | undefined {
  const among = (names: Iterable<string>, effort = EFFORT.forRealBug): Trace | undefined =>
    searchAmong(new Set(names), explicit, model, options, effort)[0]?.trace;
  const everyone = model.processes.map(({ name }) => name);
  const involved = new Set(falseAlarm.flatMap(({ process }) => process ?? []));
  const others = everyone.filter((name) => !involved.has(name));
  const near = among(involved);
  // No real counterexample is shorter than the shortest false one.
  if (others.length === 0 || (near && near.length <= falseAlarm.length)) return near;
  const mustBeShortest = options.abstractGlobals !== "wide" && !traitsOf(options.engine).refines;
  const shortest = among(everyone, near && !mustBeShortest ? EFFORT.forShallowBug : undefined);
  if (shortest || mustBeShortest) return shortest;
  return near ?? (others.length > FEW_PROCESSES ? among([...involved, ...others.slice(0, FEW_PROCESSES)]) : undefined);
}

function searchAmong(
  names: ReadonlySet<string>,
  explicit: Checker,
  model: Model,
  options: EngineOptions,
  effort: number,
): PropertyResult[] {
  const processes = model.processes.map((process) => (names.has(process.name) ? process : { ...process, steps: [] }));
  const costOfState = processes.reduce((sum, { steps }) => sum + steps.length, model.variables.length + 20);
  const bounded = { ...verdictOnly(options), coverage: false, mostStates: Math.ceil(effort / costOfState) };
  // The model's faults have been ruled out already.
  return resultsOf(explicit, { ...model, processes, faults: "reachable" }, bounded);
}
