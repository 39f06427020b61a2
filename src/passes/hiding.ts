import { Approximation } from "./approximation";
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
  return new Hider(model, hidden).hide();
}

class Hider {
  private readonly totals: Totals;
  private readonly approximation: Approximation;
  private readonly tainted: boolean[] = [];
  private keepsGuards = true;

  constructor(
    private readonly model: Model,
    private readonly hidden: ReadonlySet<number>,
  ) {
    this.totals = new Totals(model);
    this.approximation = new Approximation(this.totals, this.readsHidden);
  }

  hide(): Hidden {
    const { model, hidden } = this;
    const variables = model.variables.map((variable, index) =>
      hidden.has(index) ? { ...variable, domain: oneValueOf(variable.domain), init: undefined } : variable,
    );
    const processes = model.processes.map((process) => ({
      ...process,
      steps: process.steps.flatMap((step) => this.stepsFor(step)),
    }));
    const invariants = model.invariants.map((invariant) => this.invariantFor(invariant));
    const parts = { variables, processes, invariants, expressions: this.totals.table.nodes };
    const rest = { temporal: undefined, fairness: undefined, definitions: undefined };
    return { model: withoutUnusedNodes({ ...model, ...parts, ...rest }), keepsGuards: this.keepsGuards };
  }

  private readonly readsHidden = (id: ExprId | undefined): boolean => {
    if (id === undefined) return false;
    const { tainted, hidden } = this;
    while (tainted.length <= id) {
      const node = this.totals.table.nodes[tainted.length];
      tainted.push("variable" in node ? hidden.has(node.variable) : operandsOf(node).some((arg) => tainted[arg]));
    }
    return tainted[id];
  };

  private invariantFor(invariant: Invariant): Invariant {
    const { totals } = this;
    // The causes of an error are read on the real model; here they only mark the invariant.
    const marked = invariant.errors ? { ...invariant, errors: [] } : invariant;
    if (!this.readsHidden(invariant.condition)) return marked;
    const condition = totals.condition(invariant.condition);
    const cases = this.casesOf(this.unknownsIn(condition));
    return { ...marked, condition: totals.table.and(cases.map((approximation) => approximation.must(condition))) };
  }

  private stepsFor(step: Step): Step[] {
    const { model, totals, hidden } = this;
    const assignments = step.assignments.filter(({ variable }) => !hidden.has(variable));
    const kept = assignments.length === step.assignments.length ? step : { ...step, assignments };
    const guardReadsHidden = this.readsHidden(step.guard) || step.visits?.some(({ when }) => this.readsHidden(when));
    if (!guardReadsHidden && !assignments.some(({ value }) => this.readsHidden(value))) return [kept];
    this.keepsGuards &&= !guardReadsHidden;

    const guard = totals.condition(step.guard);
    const values = assignments.map(({ variable, value }) =>
      value === undefined ? undefined : totals.offer(value, model.variables[variable].domain),
    );
    // Where two parts of a step turn on one unknown condition, they must agree about it.
    const unknowns = [guard, ...values].flatMap((id) => (id === undefined ? [] : this.unknownsIn(id)));
    const seen = new Set<ExprId>();
    const repeated = new Set(unknowns.filter((id) => seen.size === seen.add(id).size));
    return this.casesOf([...repeated]).map((approximation) => ({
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
  private unknownsIn(root: ExprId): ExprId[] {
    const { table, intervals, always, never } = this.totals;
    const isAtom = (id: ExprId): boolean => {
      const node = table.nodes[id];
      return node.op === "var" ? intervals.domainOf(node).kind === "bool" : ["eq", "lt", "le", "in"].includes(node.op);
    };
    const isUnknown = (id: ExprId): boolean =>
      isAtom(id) && this.approximation.may(id) === always && this.approximation.must(id) === never;
    const below = (id: ExprId): ExprId[] => (isUnknown(id) ? [] : operandsOf(table.nodes[id]).filter(this.readsHidden));
    return this.readsHidden(root) ? [...idsUnder([root], below)].filter(isUnknown) : [];
  }

  /** One approximation for each way in which the first few of these conditions can turn out. */
  private casesOf(unknowns: readonly ExprId[]): Approximation[] {
    const chosen = unknowns.slice(0, MOST_CASES);
    if (chosen.length === 0) return [this.approximation];
    return Array.from({ length: 2 ** chosen.length }, (_, truths) => {
      const assumed = new Map(chosen.map((id, at) => [id, ((truths >> at) & 1) === 1]));
      return new Approximation(this.totals, this.readsHidden, assumed);
    });
  }
}

function oneValueOf(domain: Domain): Domain {
  const value = valueAt(domain, 0);
  return typeof value === "string" ? { kind: "enum", values: [value] } : { kind: "int", min: +value, max: +value };
}
