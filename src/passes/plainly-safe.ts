import { once } from "../support/once";
import { positionOf } from "../model/domain";
import { assignmentsIn, choicesOf } from "../model/graph";
import type { Domain, ExprId, ExprNode, Model } from "../model/types";
import { Intervals } from "./intervals";

/** A quick test that spares many models the search for faults: nothing is partial, and every value fits in any state. */
export function isPlainlySafe(model: Model): boolean {
  const { expressions, variables } = model;
  const intervals = once(() => new Intervals(model, expressions));
  const isTotal = (node: ExprNode): boolean => {
    if (node.op !== "div" && node.op !== "mod") return node.op !== "fault";
    const divisor = expressions[node.args[1]];
    return divisor.op === "const" && divisor.value !== 0;
  };
  const fits = (id: ExprId | undefined, domain: Domain): boolean => {
    if (id === undefined || domain.kind === "bool") return true;
    const node = expressions[id];
    if (node.op === "const") return positionOf(domain, node.value) >= 0;
    if (node.op === "case" || node.op === "set") return choicesOf(expressions, id).every((one) => fits(one, domain));
    const { low, high, symbol } = intervals().of(id);
    return domain.kind === "int" && !symbol && domain.min <= low && high <= domain.max;
  };
  return (
    expressions.every(isTotal) &&
    variables.every(({ init, domain }) => fits(init, domain)) &&
    assignmentsIn(model).every(({ variable, value }) => fits(value, variables[variable].domain))
  );
}
