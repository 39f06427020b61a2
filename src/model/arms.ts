// An assignment that may leave its variable alone says so by giving it its own value. This finds where it does.
import type { ExprId, Model } from "./types";

type Graph = Pick<Model, "expressions" | "variables">;

/** A condition, or its negation. */
export type Literal = readonly [condition: ExprId, holds: boolean];

/** The first arm whose `when` holds gives the result. The last has none. */
export interface Arm {
  readonly when?: Literal;
  readonly result: ExprId | boolean;
}

const DEEPEST = 8;

/** A value for `variable` as a choice, if it is one: a `case`, `c | itself`, `c & itself`, or a clamp to its range. */
export function armsOf(model: Graph, variable: number, value: Arm["result"], depth = 0): Arm[] | undefined {
  const node = typeof value === "boolean" ? undefined : model.expressions[value];
  if (!node || !("args" in node)) return undefined;
  const { op, args } = node;
  if (op === "case") {
    const tested = args
      .slice(0, -1)
      .flatMap((condition, at): Arm[] => (at % 2 === 0 ? [{ when: [condition, true], result: args[at + 1] }] : []));
    return [...tested, { result: args[args.length - 1] }];
  }
  if (op === "and" || op === "or") {
    const keepers = args.filter((operand) => mayKeep(model, variable, operand, depth + 1));
    if (keepers.length !== 1) return undefined;
    const decisive = op === "or";
    const others = args.filter((operand) => operand !== keepers[0]);
    return [...others.map((operand): Arm => ({ when: [operand, decisive], result: decisive })), { result: keepers[0] }];
  }
  const { domain } = model.variables[variable];
  if ((op !== "min" && op !== "max") || domain.kind !== "int") return undefined;
  const bound = model.expressions[args[1]];
  return bound.op === "const" && bound.value === (op === "min" ? domain.max : domain.min)
    ? [{ result: args[0] }]
    : undefined;
}

export function isItself({ expressions }: Graph, variable: number, value: Arm["result"]): boolean {
  const node = typeof value === "boolean" ? undefined : expressions[value];
  return node?.op === "var" && node.variable === variable;
}

function mayKeep(model: Graph, variable: number, value: Arm["result"], depth: number): boolean {
  if (isItself(model, variable, value)) return true;
  const arms = depth < DEEPEST ? armsOf(model, variable, value, depth) : undefined;
  return arms?.some(({ result }) => mayKeep(model, variable, result, depth + 1)) ?? false;
}

/** The literals whose conjunction a literal is. */
export function conjunctsOf(model: Graph, [condition, holds]: Literal): Literal[] {
  const { expressions } = model;
  const node = expressions[condition];
  if (node.op === "not") return conjunctsOf(model, [node.args[0], !holds]);
  if (node.op !== (holds ? "and" : "or") || !("args" in node)) return [[condition, holds]];
  return node.args.map((operand) => {
    const inner = expressions[operand];
    return inner.op === "not" ? [inner.args[0], !holds] : [operand, holds];
  });
}
