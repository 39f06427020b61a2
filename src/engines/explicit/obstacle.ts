import { isArithmetic } from "../../model/arithmetic";
import { BoundsTable } from "../../passes/bounds";
import { domainBits } from "../../model/domain";
import type { Domain, ExprNode, Model } from "../../model/types";
import { WORD_BITS } from "./layout";

/** Why a model's states cannot be enumerated in machine words, if they cannot. */
export function obstacleIn({ variables, inputs, expressions }: Model): string | undefined {
  const wide = variables.find(({ domain }) => domainBits(domain) > WORD_BITS);
  if (wide) return `${wide.name} needs more than ${WORD_BITS} bits`;
  const domainOf = (node: ExprNode): Domain => {
    if ("variable" in node) return variables[node.variable].domain;
    return node.op === "input" ? inputs[node.input].domain : { kind: "bool" };
  };
  const bounds = new BoundsTable(expressions, domainOf);
  const isInexact = (node: ExprNode, id: number): boolean =>
    "args" in node &&
    isArithmetic(node.op) &&
    Math.max(-bounds.of(id).low, bounds.of(id).high) > Number.MAX_SAFE_INTEGER;
  return expressions.some(isInexact) ? "its arithmetic could exceed 2^53" : undefined;
}
