import { append } from "../../support/collections";
import { domainSize, positionOf, valueAt } from "../../model/domain";
import { ExpressionTable } from "../../model/expression-table";
import type { Domain, ExprId, Model, Step } from "../../model/types";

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
  const table = new ExpressionTable(model.expressions);
  const variables = model.variables.map((declared, at) => ({
    ...declared,
    domain: domains.get(at) ?? declared.domain,
  }));
  const [yes, no] = [table.constant(true), table.constant(false)];

  const fitting = (root: ExprId, domain: Domain): ExprId => {
    const known = new Map<ExprId, ExprId>();
    const fits = (id: ExprId): ExprId => known.get(id) ?? known.set(id, fitsAfresh(id)).get(id)!;
    const fitsAfresh = (id: ExprId): ExprId => {
      const node = table.nodes[id];
      if (node.op === "fault") return yes;
      if (node.op === "range") return includes(domain, { ...node, kind: "int" }) ? yes : no;
      if (node.op === "var" && includes(domain, variables[node.variable].domain)) return yes;
      if (node.op === "set") return table.and(node.args.map(fits));
      if (node.op !== "case") return table.apply("in", [id, setOf(table, domain)]);
      const isResult = (at: number): boolean => at % 2 === 1 || at === node.args.length - 1;
      const parts = node.args.map((arg, at) => (isResult(at) ? fits(arg) : arg));
      return parts.every((part, at) => !isResult(at) || part === yes) ? yes : table.apply("case", parts);
    };
    return fits(root);
  };

  const leaving = new Map<number, ExprId[]>();
  const confine = (step: Step): Step => {
    const conditions = step.assignments.flatMap(({ variable, value }) => {
      const fits = domains.has(variable) ? fitting(value!, domains.get(variable)!) : yes;
      if (fits === yes) return [];
      append(leaving, variable, table.and([step.guard, table.not(fits)]));
      return [fits];
    });
    return conditions.length === 0 ? step : { ...step, guard: table.and([step.guard, ...conditions]) };
  };
  const processes = model.processes.map((process) => ({ ...process, steps: process.steps.map(confine) }));
  const escapes = [...leaving].map(([variable, conditions]) => ({ variable, when: table.or(conditions) }));
  return { model: { ...model, variables, processes, expressions: table.nodes }, escapes };
}

function setOf(table: ExpressionTable, domain: Domain): ExprId {
  if (domain.kind === "int") return table.add({ op: "range", min: domain.min, max: domain.max });
  const members = Array.from({ length: domainSize(domain) }, (_, at) => table.constant(valueAt(domain, at)));
  return table.apply("set", members);
}

function includes(outer: Domain, inner: Domain): boolean {
  if (outer.kind === "int" && inner.kind === "int") return outer.min <= inner.min && inner.max <= outer.max;
  const size = domainSize(inner);
  if (size > domainSize(outer)) return false;
  return Array.from({ length: size }, (_, at) => valueAt(inner, at)).every((value) => positionOf(outer, value) >= 0);
}
