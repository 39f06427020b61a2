// What the order and nesting of statements say for certain.
import type { AnyNode } from "acorn";
import { childrenOf, isFunction, keyOf, type Syntax } from "./syntax";

/** The methods of a list that ask whether their callback's result is truthy. */
export const TESTING = /^(filter|some|every|find|findLast|findIndex|findLastIndex)$/;

/** Whether JavaScript asks if the node's value is truthy, other than to choose a value as in `(faulty && a) || b`. */
export function isTested(node: AnyNode, syntax: Syntax): boolean {
  const parent = syntax.parentOf(node)!;
  if (parent.type === "LogicalExpression")
    return (parent.left === node && parent.operator === "&&") || isTested(parent, syntax);
  const call = parent.type === "ArrowFunctionExpression" ? syntax.parentOf(parent) : undefined;
  if (call?.type === "CallExpression") return TESTING.test(keyOf(call.callee) ?? "");
  return parent.type === "UnaryExpression" ? parent.operator === "!" : "test" in parent && parent.test === node;
}

export function alwaysReturns(body: AnyNode): boolean {
  return alwaysMeets(body, ({ type }) => type === "ReturnStatement" || type === "ThrowStatement");
}

/** Whether the first statement of a block to mention a name, from an offset on, gives it a value whichever way it goes. */
export function isAssignedFirst(name: string, block: AnyNode, from: number, syntax: Syntax): boolean {
  const mention = new RegExp(`(?<![\\w$.\`"'])${name.replaceAll("$", "\\$")}(?![\\w$])`, "g");
  const mentions = (node: AnyNode): number => syntax.textOf(node).match(mention)?.length ?? 0;
  const first = childrenOf(block).find((statement) => statement.start >= from && mentions(statement) > 0);
  return alwaysMeets(first, (statement) => {
    const effect = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    if (effect?.type === "AssignmentExpression")
      return effect.operator === "=" && syntax.textOf(effect.left) === name && mentions(effect) === 1;
    // This is how a process's local gets out.
    const define = effect?.type === "CallExpression" && keyOf(effect.callee) === "process" && effect.arguments.at(-1);
    return define ? isFunction(define) && isAssignedFirst(name, define.body, 0, syntax) : false;
  });
}

/** Whether every way through a statement meets one that passes the test. */
function alwaysMeets(node: AnyNode | null | undefined, test: (statement: AnyNode) => boolean): boolean {
  if (node?.type === "BlockStatement") return node.body.some((inner) => alwaysMeets(inner, test));
  if (node?.type === "IfStatement") return alwaysMeets(node.consequent, test) && alwaysMeets(node.alternate, test);
  return Boolean(node && test(node));
}
