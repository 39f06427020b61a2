import { isArithmetic } from "../model/arithmetic";
import { domainBits } from "../model/domain";
import { assignmentsIn, isResult } from "../model/graph";
import type { ExprId, ExprNode, Model } from "../model/types";

/** Up to this many bits, a variable is cheap in a diagram whatever is done with it. */
const NARROW = 4;
/** Beyond this many, even counting is costly. */
const WIDE = 12;
/** How many assignments in a row costly data is followed through. */
const MOST_HOPS = 8;

/** The variables that diagrams handle badly: factors of products, wide shared numbers, and what is computed from those. */
export function wideData(model: Model): Set<number> {
  const { expressions, variables } = model;
  const bits = variables.map(({ domain }) => (domain.kind === "int" ? domainBits(domain) : 0));
  const costly = new Set<number>();
  if (bits.every((width) => width <= NARROW)) return costly;

  /** 1 for an operand of arithmetic, and 2 for one of a product or a quotient of two variables. */
  const use = new Uint8Array(expressions.length);
  for (let id = expressions.length - 1; id >= 0; id--) {
    const node = expressions[id];
    if ("variable" in node) {
      const isShared = variables[node.variable].owner === undefined;
      if (bits[node.variable] > (use[id] === 2 ? NARROW : use[id] === 1 && isShared ? WIDE : Infinity))
        costly.add(node.variable);
    } else if ("args" in node) {
      const isProduct =
        ["mul", "div", "mod"].includes(node.op) && node.args.every((arg) => expressions[arg].op !== "const");
      const own = Math.max(use[id], isProduct ? 2 : Number(isArithmetic(node.op)));
      for (const operand of dataIn(node)) use[operand] = Math.max(use[operand], own);
    }
  }

  for (let hop = 0, known = 0; hop < MOST_HOPS && costly.size > known; hop++) {
    known = costly.size;
    const carries: boolean[] = [];
    for (const node of expressions) {
      carries.push("variable" in node ? costly.has(node.variable) : dataIn(node).some((operand) => carries[operand]));
    }
    for (const { variable, value } of assignmentsIn(model)) {
      if (value !== undefined && carries[value] && bits[variable] > NARROW) costly.add(variable);
    }
  }
  return costly;
}

/** The operands whose values flow into the node's own, as against those that only choose or are tested. */
function dataIn(node: ExprNode): readonly ExprId[] {
  if (!("args" in node)) return [];
  if (node.op === "case") return node.args.filter((_, at) => isResult(node.args, at));
  return node.op === "set" || isArithmetic(node.op) ? node.args : [];
}
