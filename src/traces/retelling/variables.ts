import { nodesUnder } from "../../model/graph";
import type { ExprId, Model } from "../../model/types";

/** The variables that the expressions mention, in the order of their declaration. */
export function variablesIn(model: Model, ids: readonly ExprId[]): number[] {
  const nodes = [...nodesUnder(model.expressions, ids)];
  return [...new Set(nodes.flatMap((node) => ("variable" in node ? node.variable : [])))].sort((a, b) => a - b);
}
