import { remembered } from "../support/remembered";
import { conditionsOfProperties } from "../model/faults";
import { conjunctsOf, markAbove } from "../model/graph";
import { mapRoots } from "../model/roots";
import { Totals } from "./totals";
import type { Assignment, ExprId, Model, Step, Variable } from "../model/types";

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
  return model.faults === "reachable" ? new FaultSearch(model).guard() : undefined;
}

/**
 * Just the parts that intervals do not show to be free of faults, in a model with no state to explore and at least one
 * invariant; nothing if there are none.
 */
export function suspectParts(model: Model): Model | undefined {
  return new FaultSearch(model).suspects();
}

class FaultSearch {
  private readonly totals: Totals;
  private readonly readsStep: Uint8Array;
  private readonly possible = new Map<ExprId, boolean>();

  constructor(private readonly model: Model) {
    this.totals = new Totals(model);
    this.readsStep = markAbove(model.expressions, ({ op }) => op === "next" || op === "input");
  }

  suspects(): Model | undefined {
    const { model, totals } = this;
    const isSuspect = (fault: ExprId): boolean => fault !== totals.never;
    const readAsNext = new Set(model.expressions.flatMap((node) => (node.op === "next" ? [node.variable] : [])));
    const suspectPart = (step: Step): Step[] => {
      const suspects = new Set(step.assignments.filter((assignment) => isSuspect(this.inAssignment(step, assignment))));
      const conditions = [step.guard, ...(step.constraints ?? [])];
      if (suspects.size === 0 && !conditions.some((id) => isSuspect(totals.fault(id)))) return [];
      // Whether a variable is assigned decides what its next value can be.
      const assignments = step.assignments.flatMap((assignment) =>
        suspects.has(assignment)
          ? assignment
          : readAsNext.has(assignment.variable)
            ? { variable: assignment.variable }
            : [],
      );
      return [{ ...step, assignments }];
    };
    const processes = model.processes.map((process) => ({ ...process, steps: process.steps.flatMap(suspectPart) }));
    const invariants = model.invariants.filter(({ condition }) => isSuspect(totals.fault(condition)));
    const found = invariants.length > 0 || processes.some(({ steps }) => steps.length > 0) || isSuspect(this.atStart());
    if (!found) return undefined;
    if (invariants.length === 0) invariants.push({ name: "encoded", condition: totals.always });
    return {
      ...model,
      processes,
      invariants,
      initial: [...model.initial, totals.never],
      expressions: totals.table.nodes,
    };
  }

  guard(): Guarded | undefined {
    const { model, totals } = this;
    const { table, never } = totals;
    const faults = conditionsOfProperties(model).flatMap(([, id]) => (this.readsStep[id] ? [] : totals.fault(id)));
    const inSteps = new Map<Step, ExprId>();
    for (const step of model.processes.flatMap(({ steps }) => steps)) {
      const [inGuard, inEffects] = [totals.fault(step.guard), this.inEffects(step)];
      if (inGuard === never && inEffects === never) continue;
      faults.push(inGuard, table.and([totals.condition(step.guard), inEffects]));
      inSteps.set(step, table.or([inGuard, inEffects]));
    }
    const faultless = table.not(table.or(faults));
    const atStart = this.atStart();
    if (faultless === totals.always && atStart === never) return undefined;

    const total = mapRoots(model, (id) => (this.readsStep[id] ? id : totals.condition(id)));
    const guardStep = (step: Step, totalStep: Step): Step => ({
      ...totalStep,
      guard: table.and([...conjunctsOf(table.nodes, totalStep.guard), table.not(inSteps.get(step) ?? never)]),
      assignments: step.assignments.map((assignment) => this.totalAssignment(assignment)),
    });
    const processes = model.processes.map((process, p) => ({
      ...process,
      steps: process.steps.map((step, s) => guardStep(step, total.processes[p].steps[s])),
    }));
    const variables = model.variables.map((variable) => this.totalVariable(variable));
    const initial = model.initial.map((id) => table.or([totals.fault(id), totals.condition(id)]));
    return {
      model: { ...total, variables, initial, processes, definitions: undefined, expressions: table.nodes },
      faultless,
      ...(atStart !== never && { soundStart: table.not(atStart) }),
    };
  }

  private atStart(): ExprId {
    const { model, totals } = this;
    const misfits = model.variables.flatMap(({ init, domain }) =>
      init === undefined ? [] : totals.misfit(init, domain),
    );
    const faults = [...misfits, ...model.initial.map((id) => totals.fault(id))];
    return totals.table.or(faults.filter((fault) => this.canHold(fault)));
  }

  private inEffects(step: Step): ExprId {
    const { totals, readsStep } = this;
    return totals.table.or([
      ...step.assignments.flatMap((assignment) =>
        assignment.value === undefined || readsStep[assignment.value] ? [] : this.inAssignment(step, assignment),
      ),
      ...(step.constraints ?? []).flatMap((id) => (readsStep[id] ? [] : totals.fault(id))),
    ]);
  }

  private inAssignment({ guard }: Step, { variable, value }: Assignment): ExprId {
    const { totals } = this;
    if (value === undefined) return totals.never;
    const misfit = totals.misfit(value, this.model.variables[variable].domain);
    return this.canHold(misfit) && totals.intervals.canHold(totals.condition(guard), misfit) ? misfit : totals.never;
  }

  private canHold(fault: ExprId): boolean {
    return fault !== this.totals.never && remembered(this.possible, fault, () => this.totals.intervals.canHold(fault));
  }

  private totalAssignment(assignment: Assignment): Assignment {
    const { variable, value } = assignment;
    if (value === undefined || this.readsStep[value]) return assignment;
    return { ...assignment, value: this.totals.offer(value, this.model.variables[variable].domain) };
  }

  private totalVariable(variable: Variable): Variable {
    const { init, domain } = variable;
    return init === undefined ? variable : { ...variable, init: this.totals.offerWithin(init, domain) };
  }
}
