import { append } from "../../support/collections";
import type { Domain, ExprId, Model, Step } from "../../model/types";
import { Totals } from "../totals";

/** A model with smaller domains. Up to a state in which an escape holds, it runs exactly as the original does. */
export interface Narrowed {
  readonly model: Model;
  /** For some of the variables, the states in which the original has a step that would leave the smaller domain. */
  readonly escapes: readonly { readonly variable: number; readonly when: ExprId }[];
}

/**
 * Gives variables smaller domains, and disables each step where it would leave one. Variables, steps and expressions
 * keep their indices. The variables' initial values must fit, and their new values may read only the current state.
 */
export function narrow(model: Model, domains: ReadonlyMap<number, Domain>): Narrowed {
  if (domains.size === 0) return { model, escapes: [] };
  const variables = model.variables.map((each, at) => ({ ...each, domain: domains.get(at) ?? each.domain }));
  const totals = new Totals({ ...model, variables }, false);
  const { table, never } = totals;
  const leaving = new Map<number, ExprId[]>();
  const confine = (step: Step): Step => {
    const conditions = step.assignments.flatMap(({ variable, value }) => {
      const strays = domains.has(variable) ? totals.strays(value!, domains.get(variable)!) : never;
      if (strays === never) return [];
      append(leaving, variable, table.and([step.guard, strays]));
      return table.not(strays);
    });
    return conditions.length === 0 ? step : { ...step, guard: table.and([step.guard, ...conditions]) };
  };
  const processes = model.processes.map((process) => ({ ...process, steps: process.steps.map(confine) }));
  const escapes = [...leaving].map(([variable, conditions]) => ({ variable, when: table.or(conditions) }));
  return { model: { ...model, variables, processes, expressions: table.nodes }, escapes };
}
