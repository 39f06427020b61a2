import type { Dialect, Expr, OperatorName } from "./syntax";

/** An operator as the grammar found it. `middle` is what stands between `?` and `:`. */
export interface Sign {
  readonly text: string;
  readonly at: number;
  readonly prefix: boolean;
  readonly middle?: Expr;
  readonly within?: readonly [number, number];
  readonly isLoosest?: boolean;
}

const LOOSEST_FIRST = [
  ["->"],
  ["<->"],
  ["?"],
  ["|", "xor", "xnor"],
  ["&"],
  ["U", "S", "V", "T", "BU"],
  ["temporal prefix"],
  ["=", "!=", "<", ">", "<=", ">="],
  ["in"],
  ["union"],
  [".."],
  ["<<", ">>"],
  ["loose mod"],
  ["+", "-"],
  ["*", "/", "mod"],
  ["::"],
  ["prefix"],
];
const STRENGTH = new Map(LOOSEST_FIRST.flatMap((signs, strength) => signs.map((sign) => [sign, strength] as const)));
const ARITHMETIC = new Set(["+", "-", "*", "/"]);
const ON_WORDS = new Set(["<<", ">>", "::"]);

/** Builds the tree of a flat run of operands and operators. It keeps its own stacks, so a run may be any length. */
export function applyPrecedence(items: readonly (Expr | Sign)[], dialect: Dialect): Expr {
  const operands: Expr[] = [];
  const signs: Sign[] = [];
  let previous: Sign | undefined;
  for (const item of items) {
    if ("op" in item) {
      operands.push(item);
      continue;
    }
    if (!item.prefix) {
      const weakestToApply = strengthOf(item, dialect) + Number(item.text === "->" || item.text === "?");
      while (signs.length > 0 && strengthOf(signs.at(-1)!, dialect) >= weakestToApply) apply(signs.pop()!, operands);
      if (previous) noteAmbiguousMod(previous, item, dialect);
      previous = item;
    }
    signs.push(item);
  }
  while (signs.length > 0) apply(signs.pop()!, operands);
  return operands[0];
}

function strengthOf({ text, prefix, isLoosest }: Sign, dialect: Dialect): number {
  if (isLoosest) return -1;
  if (prefix) return STRENGTH.get("!+-".includes(text) ? "prefix" : "temporal prefix")!;
  return STRENGTH.get(text === "mod" && dialect.looseMod ? "loose mod" : text)!;
}

function noteAmbiguousMod(left: Sign, right: Sign, dialect: Dialect): void {
  if (left.text === "mod" && ARITHMETIC.has(right.text)) dialect.ambiguousMod ??= left.at;
  if (right.text === "mod" && ARITHMETIC.has(left.text)) dialect.ambiguousMod ??= right.at;
}

function apply(sign: Sign, operands: Expr[]): void {
  const right = operands.pop()!;
  operands.push(sign.prefix ? unary(sign, right) : binary(sign, operands.pop()!, right));
}

function unary({ text, at, within }: Sign, operand: Expr): Expr {
  const number = (value: number): Expr => ({ op: "literal", args: [], at, value });
  const isNumber = operand.op === "literal" && typeof operand.value === "number";
  if (text === "+") return isNumber ? operand : { op: "+", args: [number(0), operand], at, value: text };
  if (text === "-" && isNumber) return number(0 - Number(operand.value));
  if (text === "!" || text === "-") return { op: text === "!" ? "!" : "negate", args: [operand], at, value: text };
  return { op: "temporal", args: [operand], at, value: text, within };
}

function binary({ text, at, middle, within }: Sign, left: Expr, right: Expr): Expr {
  if (middle) return { op: "?", args: [left, middle, right], at, value: text };
  if (text === "&" || text === "|" || text === "union") {
    const chain: Expr = left.op === text ? left : { op: text, args: [left], at, value: text };
    if (right.op === text) for (const operand of right.args) chain.args.push(operand);
    else chain.args.push(right);
    return chain;
  }
  if (ON_WORDS.has(text)) return { op: "unsupported", args: [left, right], at, value: `words (the operator ${text})` };
  if (STRENGTH.get(text) === STRENGTH.get("U")) return { op: "temporal", args: [left, right], at, value: text, within };
  return { op: text as OperatorName, args: [left, right], at, value: text };
}
