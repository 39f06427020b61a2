import { valueAt } from "../../model/domain";
import type { Domain, ExprId } from "../../model/types";
import { append } from "../../support/collections";
import { remembered } from "../../support/remembered";
import type { Assignments, Clause } from "./behaviour";
import { FAULT, STATE, variableOf } from "./graph";
import type { Typing } from "./typing";

/**
 * NuSMV conjoins all `init`s and INITs, and likewise all invariant assignments and INVARs, before it looks for faults.
 * So `init(y) := 1; init(x) := 6 / y;` is sound. A model is searched for faults one expression at a time, so each
 * expression of such a group that may fault is put under the others that bear on what it reads.
 *
 * Changes `assignments`, and returns the constraints, split into conjuncts.
 */
export function excuseFaults(
  { graph, source }: Typing,
  variables: readonly { readonly domain: Domain }[],
  assignments: Assignments,
  clauses: readonly Clause[],
): Clause[] {
  const constraints = clauses.flatMap(({ id, at }) => graph.conjuncts(id).map((part) => ({ id: part, at })));
  const mayFault = ({ id }: Clause): boolean => graph.has(id, FAULT);
  const original = new Map(assignments);
  if (!constraints.some(mayFault) && ![...original.values()].some(mayFault)) return constraints;

  const reads = new Map<ExprId, number[]>();
  const variablesOf = (id: ExprId): number[] => remembered(reads, id, () => graph.leaves(id, STATE).map(variableOf));
  const constraintsOn = new Map<number, ExprId[]>();
  for (const { id } of constraints) for (const variable of variablesOf(id)) append(constraintsOn, variable, id);

  const premises = ({ id, at }: Clause): ExprId[] => {
    const found = new Set<ExprId>();
    const involved = new Set(variablesOf(id));
    for (const variable of involved) {
      const value = original.get(variable);
      const others = constraintsOn.get(variable) ?? [];
      source.spend(1 + others.length, at);
      for (const other of others) found.add(other);
      if (!value) continue;
      found.add(graph.apply(value.isSet ? "in" : "eq", [graph.variable(variable), value.id]));
      for (const further of variablesOf(value.id)) involved.add(further);
    }
    return [...found];
  };

  for (const [variable, clause] of original) {
    if (!mayFault(clause)) continue;
    const premise = graph.and(premises(clause).filter((id) => !variablesOf(id).includes(variable)));
    // Where the premise is false there is no state anyway, so any value will do.
    const anyValue = graph.constant(valueAt(variables[variable].domain, 0));
    assignments.set(variable, { ...clause, id: graph.apply("case", [premise, clause.id, anyValue]) });
  }
  return constraints.map((clause) =>
    mayFault(clause) ? { ...clause, id: graph.and([clause.id, ...premises(clause)]) } : clause,
  );
}
