import { conditionsOfProperties } from "../model/faults";
import { conjunctsOf, markAbove, stepsIn } from "../model/graph";
import { mapRoots } from "../model/roots";
import { Totals } from "./totals";
import type { Assignment, ExprId, Model, Step } from "../model/types";

/** A model that cannot fault, and where the model that it was made from does. */
export interface Guarded {
  /** A step that would fault is disabled. Until a fault happens, its runs are those of the original. */
  readonly model: Model;
  /** Holds in the states where no step and no property faults. */
  readonly faultless: ExprId;
  /** Holds in those initial states of `model` that owe nothing to a fault; absent if all do. */
  readonly soundStart?: ExprId;
}

/**
 * Nothing if the model's faults count in every state, or if intervals rule them all out. A fault that depends on inputs
 * or on the next state is no condition on one state, so it stays in the model.
 */
export function guardFaults(model: Model): Guarded | undefined {
  if (model.faults !== "reachable") return undefined;
  const totals = new Totals(model);
  const { table, never } = totals;
  const readsStep = markAbove(model.expressions, ({ op }) => op === "next" || op === "input");
  const isOfState = (id: ExprId | undefined): id is ExprId => id !== undefined && !readsStep[id];
  const faultInEffects = (step: Step): ExprId =>
    table.or([
      ...step.assignments.flatMap((each) => (isOfState(each.value) ? inAssignment(model, totals, step, each) : [])),
      ...(step.constraints ?? []).filter(isOfState).map((id) => totals.fault(id)),
    ]);

  const faults = conditionsOfProperties(model).flatMap(([, id]) => (readsStep[id] ? [] : totals.fault(id)));
  const inSteps = new Map<Step, ExprId>();
  for (const step of stepsIn(model)) {
    const [inGuard, inEffects] = [totals.fault(step.guard), faultInEffects(step)];
    if (inGuard === never && inEffects === never) continue;
    faults.push(inGuard, table.and([totals.condition(step.guard), inEffects]));
    inSteps.set(step, table.or([inGuard, inEffects]));
  }
  const faultless = table.not(table.or(faults));
  const inStart = atStart(model, totals);
  if (faultless === totals.always && inStart === never) return undefined;

  const total = mapRoots(model, (id) => (readsStep[id] ? id : totals.condition(id)));
  const totalAssignment = (each: Assignment): Assignment =>
    isOfState(each.value) ? { ...each, value: totals.offer(each.value, model.variables[each.variable].domain) } : each;
  const guardStep = (step: Step, totalStep: Step): Step => ({
    ...totalStep,
    guard: table.and([...conjunctsOf(table.nodes, totalStep.guard), table.not(inSteps.get(step) ?? never)]),
    assignments: step.assignments.map(totalAssignment),
  });
  const processes = model.processes.map((process, p) => ({
    ...process,
    steps: process.steps.map((step, s) => guardStep(step, total.processes[p].steps[s])),
  }));
  const variables = model.variables.map((each) =>
    each.init === undefined ? each : { ...each, init: totals.offerWithin(each.init, each.domain) },
  );
  const initial = model.initial.map((id) => table.or([totals.fault(id), totals.condition(id)]));
  return {
    model: { ...total, variables, initial, processes, definitions: undefined, expressions: table.nodes },
    faultless,
    ...(inStart !== never && { soundStart: table.not(inStart) }),
  };
}

/**
 * Just the parts that intervals do not show to be free of faults, in a model with no state to explore and at least one
 * invariant; nothing if there are none.
 */
export function suspectParts(model: Model): Model | undefined {
  const totals = new Totals(model);
  const isSuspect = (fault: ExprId): boolean => fault !== totals.never;
  const readAsNext = new Set(model.expressions.flatMap((node) => (node.op === "next" ? [node.variable] : [])));
  const suspectPart = (step: Step): Step[] => {
    const suspects = new Set(step.assignments.filter((each) => isSuspect(inAssignment(model, totals, step, each))));
    const conditions = [step.guard, ...(step.constraints ?? [])];
    if (suspects.size === 0 && !conditions.some((id) => isSuspect(totals.fault(id)))) return [];
    // Whether a variable is assigned decides what its next value can be.
    const assignments = step.assignments
      .filter((each) => suspects.has(each) || readAsNext.has(each.variable))
      .map((each) => (suspects.has(each) ? each : { variable: each.variable }));
    return [{ ...step, assignments }];
  };
  const processes = model.processes.map((process) => ({ ...process, steps: process.steps.flatMap(suspectPart) }));
  const invariants = model.invariants.filter(({ condition }) => isSuspect(totals.fault(condition)));
  const found =
    invariants.length > 0 || processes.some(({ steps }) => steps.length > 0) || isSuspect(atStart(model, totals));
  if (!found) return undefined;
  if (invariants.length === 0) invariants.push({ name: "encoded", condition: totals.always });
  const initial = [...model.initial, totals.never];
  return { ...model, processes, invariants, initial, expressions: totals.table.nodes };
}

/** Where a variable's initial value or an initial condition faults. */
function atStart({ variables, initial }: Model, totals: Totals): ExprId {
  const misfits = variables.flatMap(({ init, domain }) => (init === undefined ? [] : totals.misfit(init, domain)));
  return totals.table.or([...misfits, ...initial.map((id) => totals.fault(id))].filter(totals.isPossible));
}

/** Where an assignment faults, unless its guard shows that it never does. */
function inAssignment(model: Model, totals: Totals, { guard }: Step, { variable, value }: Assignment): ExprId {
  const misfit = value === undefined ? totals.never : totals.misfit(value, model.variables[variable].domain);
  return totals.isPossible(misfit) && totals.intervals.canHold(totals.condition(guard), misfit) ? misfit : totals.never;
}
