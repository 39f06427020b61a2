import { ExpressionTable } from "../../model/expression-table";
import { type Guarded, guardFaults } from "../../passes/fault-free";
import { faultAt, initialFault } from "../../model/faults";
import { evaluate, fromState } from "../../model/interpreter";
import { propertiesOf } from "../../model/properties";
import type { Invariant, Model, Trace } from "../../model/types";
import { omit } from "../../support/collections";
import { LimitError, ModelError } from "../../support/errors";
import { once } from "../../support/once";
import { replay } from "../../traces/replay";
import { retellTrace } from "../../traces/retell";
import { type Checker, resultsOf, verdictOnly } from "./layer";
import type { EngineOptions, PropertyResult } from "../types";
import { traitsOf } from "../traits";
import { shallowSearch } from "./nearby-search";

const CUT_SHORT =
  "the search for faults (a value out of range, a zero divisor) was cut short when this failure was found. " +
  "There is none on the way to it, and a property that passes rules out any further on.";

/** Ends a run in which every property has failed, so that only the question of faults is left. */
class AllAnswered extends Error {}

/**
 * Checks a model whose faults count only where they are reachable. The steps that would fault are disabled, and one
 * more invariant says that no such step is ever due. A result waits until that one is known, unless it is a run that
 * breaks an invariant: that stands by itself, and waits only for a short search, of which it tells.
 */
export function withReachableFaults(next: Checker, explicit: Checker): Checker {
  return (model, options, report) => {
    const guarded = guardFaults(model);
    if (!guarded) return next(model, options, report);
    const noFaults = faultInvariant(model, guarded);
    const isRuledOutBriefly = once(() => {
      const { verdict, trace } = shallowSearch(explicit, { ...guarded.model, invariants: [noFaults] }, options);
      if (trace) refuseFaultAtEnd(model, trace);
      return verdict === "pass";
    });
    const held: PropertyResult[] = [];
    let unanswered = propertiesOf(model).length;
    let faults = checkStart(next, model, guarded, options);
    try {
      next(withInvariant(guarded.model, noFaults, options), options, (result) => {
        if (result.property === noFaults.name) {
          if (result.trace) refuseFaultAtEnd(model, result.trace);
          faults ??= result;
        } else if (result.verdict === "fail" && result.kind === "invariant") {
          const isCutShort = faults?.verdict !== "pass" && !isRuledOutBriefly();
          if (isCutShort) refuseFaultAlong(model, guarded, result.trace!);
          report(isCutShort ? { ...result, caveat: [result.caveat ?? [], CUT_SHORT].flat().join(" Also, ") } : result);
          if (--unanswered === 0) throw new AllAnswered();
        } else held.push(result);
        if (faults) for (const waiting of held.splice(0)) report(qualified(model, waiting, faults));
      });
    } catch (error) {
      if (!(error instanceof AllAnswered)) throw error;
    }
  };
}

/** The number of reachable states; nothing if there is no fault to guard against, or the engine cannot count them. */
export function countWithFaults(next: Checker, model: Model, options: EngineOptions): string | undefined {
  const guarded = guardFaults(model);
  if (!guarded || traitsOf(options.engine).modular) return undefined;
  const counting = { ...options, properties: undefined, count: true, coverage: false };
  const watched = { ...guarded.model, invariants: [faultInvariant(model, guarded)] };
  const { trace, limit, reason, states } =
    checkStart(next, model, guarded, options) ?? resultsOf(next, watched, counting)[0];
  if (trace) refuseFaultAtEnd(model, trace);
  if (limit) throw new LimitError(limit, reason!);
  return states;
}

function faultInvariant(model: Model, { faultless }: Guarded): Invariant {
  const taken = new Set(propertiesOf(model).map(({ name }) => name));
  let name = "no faults";
  while (taken.has(name)) name += "'";
  return { name, condition: faultless, errors: [] };
}

/** A certificate must prove that there is no fault too, so then each invariant says so as well. */
function withInvariant(model: Model, noFaults: Invariant, { certificate }: EngineOptions): Model {
  if (!certificate) return { ...model, invariants: [...model.invariants, noFaults] };
  const table = new ExpressionTable(model.expressions);
  const stronger = model.invariants.map((each) => ({
    ...each,
    condition: table.and([each.condition, noFaults.condition]),
  }));
  return { ...model, expressions: table.nodes, invariants: [...stronger, noFaults] };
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

function refuseFaultAlong(model: Model, guarded: Guarded, trace: Trace): void {
  const at = trace.findIndex(
    ({ state }) => !evaluate(guarded.model, guarded.faultless, { state: fromState(model, state) }),
  );
  if (at >= 0) refuseFaultAtEnd(model, trace.slice(0, at + 1));
}

function refuseFaultAtEnd(model: Model, trace: Trace): void {
  const fault = faultAt(model, fromState(model, trace.at(-1)!.state));
  if (!fault) return;
  const told = retellTrace(model, trace);
  replay(model, told);
  throw new ModelError(fault.reason, fault.place, told);
}

/** A verdict is worth no more than what is known of the faults. */
function qualified(model: Model, result: PropertyResult, faults: PropertyResult): PropertyResult {
  if (faults.verdict === "fail")
    throw new Error(`internal error: the interpreter does not confirm a fault in ${model.name}`);
  if (faults.verdict === "pass" || result.verdict === "limit") return result;
  const open = omit(result, "certificate", "coverage", "trace", "loopStart", "value", "spurious");
  if (faults.verdict === "limit") {
    return { ...omit(open, "states"), verdict: "limit", limit: faults.limit, reason: faults.reason };
  }
  const { spurious } = faults;
  const fault = spurious && faultAt(model, fromState(model, spurious));
  const reason = fault
    ? `the join holds a fault that may not be reachable (${fault.reason}); the engine tmmcir refines until it knows`
    : faults.reason;
  return { ...open, verdict: "unknown", spurious, reason };
}
