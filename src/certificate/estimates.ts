import { isArithmetic } from "../model/arithmetic";
import { calculate, hasIntegers, hull, type Interval, interval, magnitude } from "../model/interval";
import type { Domain, ExprId, ExprNode, Model } from "../model/types";

/** A product or a quotient is too costly to work out bit by bit if its operands have more combinations than this. */
const MOST_COMBINATIONS = 4096;

/**
 * An interval for each costly piece of arithmetic on variables of which the certificate says nothing. Letting it be any
 * value in its interval only adds steps, so a set that is closed under those is closed under the real ones.
 */
export function estimatesOf(model: Model, isLoose: (variable: number) => boolean): Map<ExprId, Interval> {
  const estimates = new Map<ExprId, Interval>();
  if (!model.expressions.some(({ op }) => op === "mul" || op === "div" || op === "mod")) return estimates;
  const intervals: (Interval | undefined)[] = [];
  const readsLoose: boolean[] = [];
  model.expressions.forEach((node, id) => {
    const bounds = (intervals[id] = intervalOf(model, node, intervals));
    readsLoose[id] =
      "args" in node ? node.args.some((arg) => readsLoose[arg]) : "variable" in node && isLoose(node.variable);
    if (!bounds || !readsLoose[id] || !("args" in node) || !isArithmetic(node.op)) return;
    const combinations = node.args.reduce((all, arg) => all * (intervals[arg]!.high - intervals[arg]!.low + 1), 1);
    const isCostly = ["mul", "div", "mod"].includes(node.op) && combinations > MOST_COMBINATIONS;
    if (isCostly || node.args.some((arg) => estimates.has(arg))) estimates.set(id, bounds);
  });
  return estimates;
}

/** Nothing unless the node is an integer wherever it has a value. */
function intervalOf(model: Model, node: ExprNode, known: readonly (Interval | undefined)[]): Interval | undefined {
  const ofDomain = (domain: Domain): Interval | undefined =>
    domain.kind === "int" ? interval(domain.min, domain.max) : undefined;
  if (node.op === "const") return typeof node.value === "number" ? interval(node.value, node.value) : undefined;
  if (node.op === "input") return ofDomain(model.inputs[node.input].domain);
  if ("variable" in node) return ofDomain(model.variables[node.variable].domain);
  if (!("args" in node)) return undefined;
  const { op, args } = node;
  if (op === "count") return interval(0, args.length);
  const isValue = (arg: ExprId, at: number): boolean =>
    op !== "case" || ((at % 2 === 1 || at === args.length - 1) && model.expressions[arg].op !== "fault");
  const operands = args.filter(isValue).map((arg) => known[arg]);
  if (operands.length === 0 || !operands.every((operand) => operand !== undefined)) return undefined;
  const found = op === "case" ? operands.reduce(hull) : isArithmetic(op) && calculate(op, operands[0], operands[1]);
  return found && hasIntegers(found) && magnitude(found) < Infinity ? found : undefined;
}
