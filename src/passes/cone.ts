import { markAbove, nodesUnder, operandsOf, stepsIn } from "../model/graph";
import type { ExprId, Model } from "../model/types";

/** The variables that can decide whether there is an initial state or a next one, which must never be hidden. */
export function pinnedVariables({ expressions, variables, initial, processes }: Model): Set<number> {
  const pinned = new Set<number>();
  const roots = [...initial];
  const isFixed = (id: ExprId): boolean => expressions[id].op === "const";
  if (!variables.every(({ init }) => init === undefined || isFixed(init))) {
    const readsState = markAbove(expressions, (node) => "variable" in node);
    variables.forEach(({ init }, variable) => {
      if (init === undefined || !readsState[init]) return;
      pinned.add(variable);
      roots.push(init);
    });
  }
  for (const { steps } of processes) for (const { constraints } of steps) constraints?.forEach((id) => roots.push(id));
  for (const node of nodesUnder(expressions, roots)) if ("variable" in node) pinned.add(node.variable);
  for (const node of expressions) if (node.op === "next") pinned.add(node.variable);
  return pinned;
}

/**
 * The variables outside the cone of influence: no invariant reads them, nor any step in working out whether and how it
 * writes a variable inside. With `forCoverage`, what decides whether any step or site runs is inside too.
 */
export function outsideCone(model: Model, pinned: ReadonlySet<number>, forCoverage: boolean): Set<number> {
  const { expressions, variables } = model;
  const pending = model.invariants.map(({ condition }) => condition);
  const decidedBy = variables.map((): ExprId[] => []);
  for (const { guard, assignments, visits } of stepsIn(model)) {
    for (const { variable, value = guard } of assignments) decidedBy[variable].push(guard, value);
    if (forCoverage) pending.push(guard, ...(visits ?? []).flatMap(({ when }) => when ?? []));
  }
  const isInside = new Uint8Array(variables.length);
  const include = (variable: number): void => {
    if (!isInside[variable]) for (const id of decidedBy[variable]) pending.push(id);
    isInside[variable] = 1;
  };
  pinned.forEach(include);
  const seen = new Uint8Array(expressions.length);
  for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
    if (seen[id]) continue;
    seen[id] = 1;
    const node = expressions[id];
    if ("variable" in node) include(node.variable);
    for (const operand of operandsOf(node)) pending.push(operand);
  }
  return new Set([...variables.keys()].filter((variable) => !isInside[variable]));
}
