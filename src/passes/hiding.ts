import { approximate, Approximation } from "./approximation";
import { valueAt } from "../model/domain";
import { idsUnder, operandsOf } from "../model/graph";
import { withoutUnusedNodes } from "../model/roots";
import { Totals } from "./totals";
import type { Domain, ExprId, Invariant, Model, Step } from "../model/types";

/** A step is split, and an invariant expanded, on at most this many unknown conditions. */
const MOST_CASES = 3;

export interface Hidden {
  readonly model: Model;
  /** Whether every step is enabled, and visits its sites, just where it was before. */
  readonly keepsGuards: boolean;
}

/**
 * A model with every run of this one, in which the variables given are never written and every read of one may give any
 * value. They keep their places, with one value each. Its invariants fail wherever they might. The model must be free of
 * faults, and no variable may be one that `pinnedVariables` lists.
 */
export function hide(model: Model, hidden: ReadonlySet<number>): Hidden {
  const totals = new Totals(model);
  const { table, intervals, always, never } = totals;
  const tainted: boolean[] = [];
  const plainly = approximate(totals, readsHidden);
  let keepsGuards = true;

  const variables = model.variables.map((variable, index) =>
    hidden.has(index) ? { ...variable, domain: oneValueOf(variable.domain), init: undefined } : variable,
  );
  const processes = model.processes.map((process) => ({ ...process, steps: process.steps.flatMap(stepsFor) }));
  const invariants = model.invariants.map(invariantFor);
  const parts = { variables, processes, invariants, expressions: table.nodes };
  const rest = { temporal: undefined, fairness: undefined, definitions: undefined };
  return { model: withoutUnusedNodes({ ...model, ...parts, ...rest }), keepsGuards };

  function readsHidden(id: ExprId | undefined): boolean {
    if (id === undefined) return false;
    while (tainted.length <= id) {
      const node = table.nodes[tainted.length];
      tainted.push("variable" in node ? hidden.has(node.variable) : operandsOf(node).some((arg) => tainted[arg]));
    }
    return tainted[id];
  }

  function invariantFor(invariant: Invariant): Invariant {
    // The causes of an error are read on the real model; here they only mark the invariant.
    const marked = invariant.errors ? { ...invariant, errors: [] } : invariant;
    if (!readsHidden(invariant.condition)) return marked;
    const condition = totals.condition(invariant.condition);
    const cases = casesOf(unknownsIn(condition));
    return { ...marked, condition: table.and(cases.map((approximation) => approximation.must(condition))) };
  }

  function stepsFor(step: Step): Step[] {
    const assignments = step.assignments.filter(({ variable }) => !hidden.has(variable));
    const kept = assignments.length === step.assignments.length ? step : { ...step, assignments };
    const guardReadsHidden = readsHidden(step.guard) || step.visits?.some(({ when }) => readsHidden(when));
    if (!guardReadsHidden && !assignments.some(({ value }) => readsHidden(value))) return [kept];
    keepsGuards &&= !guardReadsHidden;

    const guard = totals.condition(step.guard);
    const values = assignments.map(({ variable, value }) =>
      value === undefined ? undefined : totals.offer(value, model.variables[variable].domain),
    );
    // Where two parts of a step turn on one unknown condition, they must agree about it.
    const unknowns = [guard, ...values].flatMap((id) => (id === undefined ? [] : unknownsIn(id)));
    const seen = new Set<ExprId>();
    const repeated = new Set(unknowns.filter((id) => seen.size === seen.add(id).size));
    return casesOf([...repeated]).map((approximation) => ({
      ...step,
      guard: approximation.may(guard),
      assignments: assignments.map((assignment, at) => {
        const value = values[at];
        return value === undefined
          ? assignment
          : { ...assignment, value: approximation.offer(value, model.variables[assignment.variable].domain) };
      }),
      ...(step.constraints && { constraints: step.constraints.map((id) => totals.condition(id)) }),
      ...(step.visits && {
        visits: step.visits.map(({ site, when }) =>
          when === undefined ? { site } : { site, when: approximation.may(totals.condition(when)) },
        ),
      }),
    }));
  }

  /** The comparisons and flags under an expression of which nothing is known, outermost first. */
  function unknownsIn(root: ExprId): ExprId[] {
    const isAtom = (id: ExprId): boolean => {
      const node = table.nodes[id];
      return node.op === "var" ? intervals.domainOf(node).kind === "bool" : ["eq", "lt", "le", "in"].includes(node.op);
    };
    const isUnknown = (id: ExprId): boolean => isAtom(id) && plainly.may(id) === always && plainly.must(id) === never;
    const below = (id: ExprId): ExprId[] => (isUnknown(id) ? [] : operandsOf(table.nodes[id]).filter(readsHidden));
    return readsHidden(root) ? [...idsUnder([root], below)].filter(isUnknown) : [];
  }

  /** One approximation for each way in which the first few of these conditions can turn out. */
  function casesOf(unknowns: readonly ExprId[]): Approximation[] {
    const chosen = unknowns.slice(0, MOST_CASES);
    if (chosen.length === 0) return [plainly];
    return Array.from({ length: 2 ** chosen.length }, (_, truths) => {
      const assumed = new Map(chosen.map((id, at) => [id, ((truths >> at) & 1) === 1]));
      return approximate(totals, readsHidden, assumed);
    });
  }
}

function oneValueOf(domain: Domain): Domain {
  const value = valueAt(domain, 0);
  return typeof value === "string" ? { kind: "enum", values: [value] } : { kind: "int", min: +value, max: +value };
}
