import { ExpressionTable } from "../model/expression-table";
import { type Guarded, guardFaults } from "../model/fault-free";
import { faultAt, initialFault } from "../model/faults";
import { fromState } from "../model/interpreter";
import { propertiesOf } from "../model/properties";
import type { Invariant, Model, Trace } from "../model/types";
import { LimitError, ModelError } from "../support/errors";
import { lazy } from "../support/lazy";
import { type Checker, omit, resultsOf, verdictOnly } from "./layer";
import type { EngineOptions, PropertyResult } from "./types";

const { replay } = lazy<typeof import("../model/replay")>(() => require("../model/replay"));
const { retellTrace } = lazy<typeof import("../model/retell")>(() => require("../model/retell"));

/**
 * Checks a model whose faults count only where they are reachable. The steps that would fault are disabled, one more
 * invariant says that no such step is ever due, and every other result waits until that one is known.
 */
export function withReachableFaults(next: Checker): Checker {
  return (model, options, report) => {
    const guarded = guardFaults(model);
    if (!guarded) return next(model, options, report);
    checkGuarded(next, model, guarded, options, (result, faults) => report(qualified(model, result, faults)));
  };
}

/** The number of reachable states; nothing if there is no fault to guard against, or the engine cannot count them. */
export function countWithFaults(next: Checker, model: Model, options: EngineOptions): string | undefined {
  const guarded = guardFaults(model);
  if (!guarded || ["tmmc", "tmmcir", "split"].includes(options.engine)) return undefined;
  const counting = { ...options, properties: undefined, count: true, coverage: false };
  const { limit, reason, states } = checkGuarded(next, model, guarded, counting, () => {});
  if (limit) throw new LimitError(limit, reason!);
  return states;
}

/** Returns what is known of the faults, and gives it with each other result. A reachable fault is thrown. */
function checkGuarded(
  next: Checker,
  model: Model,
  guarded: Guarded,
  options: EngineOptions,
  report: (result: PropertyResult, faults: PropertyResult) => void,
): PropertyResult {
  const name = unusedName(model);
  const held: PropertyResult[] = [];
  let faults = checkStart(next, model, guarded, options);
  next(withFaultInvariant(guarded, name, options), options, (result) => {
    if (result.property !== name) held.push(result);
    else if (result.verdict === "fail") throw faultAtEnd(model, result.trace!);
    else faults ??= result;
    if (faults) for (const waiting of held.splice(0)) report(waiting, faults);
  });
  return faults!;
}

function unusedName(model: Model): string {
  const taken = new Set(propertiesOf(model).map(({ name }) => name));
  let name = "no faults";
  while (taken.has(name)) name += "'";
  return name;
}

/** A certificate must prove that there is no fault too, so then each invariant says so as well. */
function withFaultInvariant({ model, faultless }: Guarded, name: string, { certificate }: EngineOptions): Model {
  const own: Invariant = { name, condition: faultless, errors: [] };
  if (!certificate) return { ...model, invariants: [own, ...model.invariants] };
  const table = new ExpressionTable(model.expressions);
  const stronger = model.invariants.map((each) => ({ ...each, condition: table.and([each.condition, faultless]) }));
  return { ...model, expressions: table.nodes, invariants: [own, ...stronger] };
}

/** Throws if an initial state comes from a fault. Returns a result only if a limit left that open. */
function checkStart(next: Checker, model: Model, guarded: Guarded, options: EngineOptions): PropertyResult | undefined {
  if (guarded.soundStart === undefined) return undefined;
  const still: Model = {
    ...guarded.model,
    processes: guarded.model.processes.map((process) => ({ ...process, steps: [] })),
    invariants: [{ name: "start", condition: guarded.soundStart }],
    temporal: undefined,
    fairness: undefined,
  };
  const [result] = resultsOf(next, still, { ...verdictOnly(options), engine: "afr", simplify: false });
  if (result.trace) throw initialFault(model, fromState(model, result.trace[0].state));
  return result.verdict === "pass" ? undefined : result;
}

function faultAtEnd(model: Model, trace: Trace): Error {
  replay(model, trace);
  const fault = faultAt(model, fromState(model, trace.at(-1)!.state));
  if (!fault) return new Error(`internal error: the interpreter does not confirm a fault in ${model.name}`);
  return new ModelError(fault.reason, fault.place, retellTrace(model, trace));
}

/** While a fault is not ruled out, only a run that breaks an invariant shows anything. */
function qualified(model: Model, result: PropertyResult, faults: PropertyResult): PropertyResult {
  if (faults.verdict === "pass") return result;
  if (result.verdict === "fail" && result.kind === "invariant") {
    if (faultAt(model, fromState(model, result.trace!.at(-1)!.state))) throw faultAtEnd(model, result.trace!);
    return result;
  }
  if (result.verdict === "limit") return result;
  const open = omit(result, "certificate", "coverage", "trace", "loopStart", "value", "spurious");
  if (faults.verdict === "limit") {
    return { ...omit(open, "states"), verdict: "limit", limit: faults.limit, reason: faults.reason };
  }
  const fault = faults.spurious && faultAt(model, fromState(model, faults.spurious));
  if (!fault) return { ...open, verdict: "unknown", reason: faults.reason };
  const reason = `the join holds a fault that may not be reachable (${fault.reason}); the engine tmmcir refines until it knows`;
  return { ...open, verdict: "unknown", spurious: faults.spurious, reason };
}
