import { nodesUnder } from "./graph";
import type { ExprId, ExprNode, Model } from "./types";

/** The nodes that are an expression's possible values, looking through `case` and `set`. */
export function choicesOf({ expressions }: Model, root: ExprId): ExprNode[] {
  const isChoice = ({ op }: ExprNode): boolean => op !== "case" && op !== "set";
  if (isChoice(expressions[root])) return [expressions[root]];
  const results = (id: ExprId): readonly ExprId[] => {
    const node = expressions[id];
    if (node.op === "case") return node.args.filter((_, at) => at % 2 === 1 || at === node.args.length - 1);
    return node.op === "set" ? node.args : [];
  };
  return [...nodesUnder(expressions, [root], results)].filter(isChoice);
}
