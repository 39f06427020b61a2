import type { AnyNode, UnaryExpression } from "acorn";
import { calledName, receiverOf, Syntax } from "./syntax";

/**
 * JavaScript's logical operators cannot be overloaded, and `a || b` does not even evaluate `b`. So the only way to
 * notice one applied to an expression is to read the source of the function that builds the model.
 */
export interface Misuse {
  /** Where it starts in the source. */
  readonly offset: number;
  /** The step or invariant it stands in, if the source shows that: `step request`. */
  readonly within: string | undefined;
  readonly message: string;
  /** False when the operand might be plain JavaScript after all. */
  readonly certain: boolean;
}

const QUOTE_LENGTH = 70;

const REMEDIES: Readonly<Record<string, string>> = {
  "&&": "a.and(b)",
  "||": "a.or(b)",
  "!": "a.not()",
  "?:": "ifThenElse(condition, a, b)",
  if: "a guard, a branch or ifThenElse(condition, a, b)",
  while: "a loop with a branch",
  "===": "a.eq(b)",
  "==": "a.eq(b)",
  "!==": "a.ne(b)",
  "!=": "a.ne(b)",
  "+": "a.add(b)",
};

/** The misuses in a function's source. With `isInvariant`, the function is one that `withInvariant` was given. */
export function findMisuses(source: string, isInvariant: boolean): Misuse[] {
  const syntax = isInvariant || mayHaveMisuse(source) ? Syntax.of(source, isInvariant) : undefined;
  if (!syntax) return [];
  const misuses: Misuse[] = [];
  for (const node of syntax.parents.keys()) {
    const verdict = judge(syntax, node);
    if (!verdict) continue;
    const { operator, quoted, certain } = verdict;
    const text = syntax.textOf(quoted).replace(/\s+/g, " ");
    const quote = text.length > QUOTE_LENGTH ? `${text.slice(0, QUOTE_LENGTH)}…` : text;
    const remedy = `${REMEDIES[operator]}${!certain && operator === "||" ? ", or a ?? b for a default" : ""}`;
    const message = `in \`${quote}\`, JavaScript's ${operator} cannot look inside an expression. Write ${remedy}.`;
    misuses.push({ offset: node.start, within: enclosingPart(syntax, node), message, certain });
  }
  return misuses.sort((a, b) => a.offset - b.offset);
}

/** Spares most functions the parser. An operand that is certainly an expression is a call, an element or a constant's name. */
function mayHaveMisuse(source: string): boolean {
  if (/&&|\|\||![^=]|\b(if|while)\s*\(|[)\]]\s*(\?|\+|[!=]=)|([!=]=|\+)\s*[\w$]+[.([]/.test(source)) return true;
  const operands = source.matchAll(/([\w$]+)\s*(?=\?|\+|[!=]=)|(?:[!=]=|\+)\s*([\w$]+)/g);
  const declared = new Set(Array.from(source.matchAll(/(?:\bconst\s|,)\s*([\w$]+)\s*=[^=>]/g), (match) => match[1]));
  return Array.from(operands).some((match) => declared.has(match[1] ?? match[2]));
}

/** A JavaScript operator, and those of its operands that ought to be plain values. */
interface Use {
  readonly operator: string;
  readonly operands: readonly AnyNode[];
  readonly quoted: AnyNode;
}

function judge(syntax: Syntax, node: AnyNode): (Use & { certain: boolean }) | undefined {
  const use = useAt(syntax, node);
  if (!use || !Object.hasOwn(REMEDIES, use.operator)) return undefined;
  if (use.operands.some((operand) => syntax.isExpression(operand))) return { ...use, certain: true };
  // Where a condition belongs, a plain value before && could only be useless, but one before || may be a missing option.
  if (node.type === "LogicalExpression" && isCondition(syntax, node)) return { ...use, certain: use.operator === "&&" };
  const element = use.operands.find((operand) => syntax.isElement(operand));
  if (node.type === "UnaryExpression") return negatesVariable(syntax, node) ? { ...use, certain: true } : undefined;
  if (!element) return undefined;
  if (node.type === "BinaryExpression") return { ...use, certain: true };
  // Code that tests an element and then uses it is asking whether it exists.
  const isUsedAgain = syntax.textOf(node).split(syntax.textOf(element)).length > 2;
  return isUsedAgain ? undefined : { ...use, certain: false };
}

function useAt(syntax: Syntax, node: AnyNode): Use | undefined {
  switch (node.type) {
    case "LogicalExpression": {
      const operands = isTested(syntax, node) ? [node.left, node.right] : [node.left];
      return { operator: node.operator, operands, quoted: node };
    }
    case "UnaryExpression":
      return { operator: node.operator, operands: [node.argument], quoted: node };
    case "ConditionalExpression":
      return { operator: "?:", operands: [node.test], quoted: node };
    case "IfStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return { operator: node.type === "IfStatement" ? "if" : "while", operands: [node.test], quoted: node.test };
    case "BinaryExpression": {
      // Comparing an expression with another or with undefined is sensible, and so is adding it to text.
      const { left, operator, right } = node;
      const operands = isPlain(right, operator) ? [left] : isPlain(left, operator) ? [right] : [];
      return { operator, operands, quoted: node };
    }
    default:
      return undefined;
  }
}

/** `x.set(!x)` for any `x`, and `x.set(!array[i])`: here the JavaScript boolean would be accepted. */
function negatesVariable(syntax: Syntax, node: UnaryExpression): boolean {
  const call = syntax.parents.get(node);
  if (call?.type !== "CallExpression" || call.arguments.length !== 1) return false;
  const receiver = receiverOf(call);
  if (!receiver || !/^(set|eq|ne)$/.test(calledName(call))) return false;
  return syntax.isElement(node.argument) || syntax.textOf(receiver) === syntax.textOf(node.argument);
}

function isPlain(node: AnyNode, operator: string): boolean {
  if (node.type === "UnaryExpression" && node.operator === "-") return true;
  return node.type === "Literal" && node.value !== null && (operator !== "+" || typeof node.value === "number");
}

/** Whether JavaScript asks if the node's value is truthy. */
function isTested(syntax: Syntax, node: AnyNode): boolean {
  const parent = syntax.parents.get(node);
  if (parent?.type === "LogicalExpression") return parent.operator !== "??" && parent.left === node;
  return parent !== undefined && "test" in parent && parent.test === node;
}

/** Whether the node stands where the builder expects a condition. */
function isCondition(syntax: Syntax, node: AnyNode): boolean {
  const parent = syntax.parents.get(node) as AnyNode;
  if (parent.type === "Property") return isStatementPart(syntax, parent);
  if (parent.type === "MemberExpression") {
    const call = syntax.parents.get(parent);
    return call?.type === "CallExpression" && /^(and|or|not|implies)$/.test(calledName(call));
  }
  if (parent.type !== "CallExpression") return false;
  const name = calledName(parent);
  if (/^(and|or|implies)$/.test(name)) return syntax.isExpression(parent);
  if (!syntax.isBuilder(receiverOf(parent))) return false;
  return name === "initially" || (/^(step|invariant)$/.test(name) && parent.arguments[1] === node);
}

function isStatementPart(syntax: Syntax, property: AnyNode): boolean {
  const [, , statement] = syntax.outwards(property);
  return /^(await|branch)$/.test(keyOf(property)) && statement !== undefined && isStatement(syntax, statement);
}

/** Whether the node is a `label: statement` of a loop. */
function isStatement(syntax: Syntax, node: AnyNode): boolean {
  const [, , call] = syntax.outwards(node);
  return node.type === "Property" && call?.type === "CallExpression" && calledName(call) === "loop";
}

function keyOf(node: AnyNode): string {
  if (node.type !== "Property" || node.computed) return "";
  return node.key.type === "Identifier" ? node.key.name : literalText(node.key);
}

function literalText(node: AnyNode | undefined): string {
  return node?.type === "Literal" ? String(node.value) : "";
}

function enclosingPart(syntax: Syntax, start: AnyNode): string | undefined {
  for (const node of syntax.outwards(start)) {
    if (isStatement(syntax, node) && keyOf(node)) return `step ${keyOf(node)}`;
    if (node.type !== "CallExpression" || !/^(step|invariant)$/.test(calledName(node))) continue;
    if (literalText(node.arguments[0])) return `${calledName(node)} ${literalText(node.arguments[0])}`;
  }
  return undefined;
}
