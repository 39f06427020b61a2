import type { Domain, ExprId, ExprNode, Model } from "../model/types";

/** The least and the greatest value of an integer. */
export type Interval = readonly [low: bigint, high: bigint];

/** A product or a quotient is too costly to work out bit by bit if its operands have more combinations than this. */
const MOST_COMBINATIONS = 4096n;
const ARITHMETIC = new Set(["add", "sub", "mul", "div", "mod", "min", "max"]);

const least = (values: readonly bigint[]): bigint => values.reduce((a, b) => (b < a ? b : a));
const greatest = (values: readonly bigint[]): bigint => values.reduce((a, b) => (b > a ? b : a));
const hull = (values: readonly bigint[]): Interval => [least(values), greatest(values)];
const magnitude = ([low, high]: Interval): bigint => greatest([-low, high]);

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
    const interval = (intervals[id] = intervalOf(model, node, intervals));
    readsLoose[id] =
      "args" in node ? node.args.some((arg) => readsLoose[arg]) : "variable" in node && isLoose(node.variable);
    if (!interval || !readsLoose[id] || !("args" in node) || !ARITHMETIC.has(node.op)) return;
    const combinations = node.args.reduce((all, arg) => all * (intervals[arg]![1] - intervals[arg]![0] + 1n), 1n);
    const isCostly = ["mul", "div", "mod"].includes(node.op) && combinations > MOST_COMBINATIONS;
    if (isCostly || node.args.some((arg) => estimates.has(arg))) estimates.set(id, interval);
  });
  return estimates;
}

/** Nothing unless the node is an integer wherever it has a value. */
function intervalOf(model: Model, node: ExprNode, known: readonly (Interval | undefined)[]): Interval | undefined {
  const ofDomain = (domain: Domain): Interval | undefined =>
    domain.kind === "int" ? [BigInt(domain.min), BigInt(domain.max)] : undefined;
  if (node.op === "const") return typeof node.value === "number" ? [BigInt(node.value), BigInt(node.value)] : undefined;
  if (node.op === "input") return ofDomain(model.inputs[node.input].domain);
  if ("variable" in node) return ofDomain(model.variables[node.variable].domain);
  if (!("args" in node)) return undefined;
  const { op, args } = node;
  if (op === "count") return [0n, BigInt(args.length)];
  const isValue = (arg: ExprId, at: number): boolean =>
    op !== "case" || ((at % 2 === 1 || at === args.length - 1) && model.expressions[arg].op !== "fault");
  const operands = args.filter(isValue).map((arg) => known[arg]);
  if (operands.length === 0 || !operands.every((operand) => operand !== undefined)) return undefined;
  const [a, b] = operands;
  switch (op) {
    case "case":
      return hull(operands.flat());
    case "add":
      return [a[0] + b[0], a[1] + b[1]];
    case "sub":
      return [a[0] - b[1], a[1] - b[0]];
    case "mul":
      return hull(a.flatMap((x) => b.map((y) => x * y)));
    case "div":
      return b[0] > 0n
        ? hull(a.flatMap((x) => b.map((y) => x / y)))
        : [a[0] >= 0n && b[0] === 0n ? 0n : -magnitude(a), magnitude(a)];
    case "mod": {
      const most = greatest([magnitude(b) - 1n, 0n]);
      return [greatest([-most, least([a[0], 0n])]), least([most, greatest([a[1], 0n])])];
    }
    case "min":
      return [least([a[0], b[0]]), least([a[1], b[1]])];
    case "max":
      return [greatest([a[0], b[0]]), greatest([a[1], b[1]])];
    default:
      return undefined;
  }
}
