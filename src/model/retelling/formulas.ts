import { nodesUnder } from "../graph";
import type { ExprId, Formula, Model, TemporalProperty } from "../types";

/** A formula and all those inside it. */
export function partsOf(formula: Formula): Formula[] {
  const parts = new Set([formula]);
  for (const part of parts) if ("args" in part) for (const operand of part.args) parts.add(operand);
  return [...parts];
}

export function conditionsIn(formulas: readonly Formula[]): ExprId[] {
  return formulas.flatMap(partsOf).flatMap((part) => (part.op === "holds" ? part.condition : []));
}

export function conditionsOf(property: TemporalProperty): ExprId[] {
  if (property.kind === "never") return property.automaton.transitions.map(({ guard }) => guard);
  return conditionsIn(property.kind === "compute" ? [property.from, property.to] : [property.formula]);
}

/** Whether the expressions read neither inputs nor the next state. */
export function readOneState(model: Model, ids: readonly ExprId[]): boolean {
  return [...nodesUnder(model.expressions, ids)].every(({ op }) => op !== "next" && op !== "input");
}

/** In the order of declaration. */
export function variablesIn(model: Model, ids: readonly ExprId[]): number[] {
  const nodes = [...nodesUnder(model.expressions, ids)];
  return [...new Set(nodes.flatMap((node) => ("variable" in node ? node.variable : [])))].sort((a, b) => a - b);
}
