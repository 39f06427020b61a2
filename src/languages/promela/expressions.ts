import { operandsOf, usesUnder } from "../../model/graph";
import type { ExprId, ExprNode, Operator } from "../../model/types";
import type { Names } from "./names";
import { type Target, MAX_INT, refuse } from "./target";

const LOGIC = { and: "&&", or: "||", eq: "==", lt: "<", le: "<=" };
const ARITHMETIC = { count: "+", add: "+", sub: "-", mul: "*", div: "/", mod: "%" };
const INFIX: Partial<Record<Operator, string>> = { ...LOGIC, ...ARITHMETIC };
/** A part that is used twice is written out twice only up to this many operators. */
const MOST_REPEATED = 2;
const DEEPEST = 50;

export interface Printed {
  /** What to assign to `tmp0`, `tmp1`, … first. */
  readonly temporaries: string[];
  readonly texts: ReadonlyMap<ExprId, string>;
}

type Context = { readonly target: Target; readonly names: Names };

/** Prints the roots together, so that what they share is computed once. The `early` ones get temporaries too. */
export function printExpressions({ target, names }: Context, roots: readonly ExprId[], early?: Set<ExprId>): Printed {
  const temporaries: string[] = [];
  const texts = new Map<ExprId, string>();
  const shapes = new Map<ExprId, { size: number; depth: number }>();
  for (const [id, uses] of usesUnder(target.nodes, roots)) {
    const node = target.nodes[id];
    const shape = { size: "args" in node ? 1 : 0, depth: 0 };
    for (const operand of operandsOf(node)) {
      shape.size += shapes.get(operand)!.size * (node.op === "min" || node.op === "max" ? 2 : 1);
      shape.depth = Math.max(shape.depth, shapes.get(operand)!.depth + 1);
    }
    const operands = operandsOf(node).map((operand) => texts.get(operand)!);
    const text = "args" in node ? printOperation(node.op, operands) : printLeaf(node);
    const { low, high } = target.bounds.of(id);
    if (low < -MAX_INT || high > MAX_INT) {
      refuse(`${text.slice(0, 200)} may reach ${high > MAX_INT ? high : low}, beyond Promela's 32-bit integers`);
    }
    const named = early?.has(id) || shape.depth > DEEPEST || (uses > 1 && shape.size > MOST_REPEATED);
    texts.set(id, named ? `tmp${temporaries.push(text) - 1}` : text);
    shapes.set(id, named ? { size: 0, depth: 0 } : shape);
  }
  return { temporaries, texts };

  function printLeaf(node: ExprNode): string {
    if ("variable" in node) return names.variables[node.variable];
    if (node.op === "input") return `choice${target.choices[node.input].register}`;
    const { value } = node as Extract<ExprNode, { op: "const" }>;
    if (typeof value === "string") return names.symbols.get(value)!.name;
    return Number(value) < 0 ? `(${value})` : String(value);
  }
}

function printOperation(op: Operator, operands: readonly string[]): string {
  const [a, b] = operands;
  if (op === "not") return `(!${a})`;
  if (op === "min" || op === "max") return `(${a} ${op === "min" ? "<" : ">"} ${b} -> ${a} : ${b})`;
  if (op !== "case") return `(${operands.join(` ${INFIX[op]} `)})`;
  let text = operands.at(-1)!;
  for (let at = operands.length - 3; at >= 0; at -= 2) text = `(${operands[at]} -> ${operands[at + 1]} : ${text})`;
  return text;
}
