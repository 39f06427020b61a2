// Tells a slip from a look at an expression that might be sensible: whether it is there, or whether it is a certain one.
import type { AnyNode, BinaryExpression } from "acorn";
import { TESTING } from "./calls";
import { closest, declarationOf, isFunction, keyOf, mentions, parentOf, sourceAt, textOf } from "./syntax";
import { Inspection, isExpression, isProviso, Made, type Value, type Values } from "./values";

type ModelCalls = ReadonlyMap<AnyNode | undefined, string>;

const EQUALITY = /^[!=]==?$/;

export function isSlip(inspection: Inspection, modelCalls: ModelCalls): boolean {
  const { node, operator, operands } = inspection;
  const name = operator.replace("()", "");
  if (/^(!|&&|\|\||\?:|if|while|for|Boolean)$/.test(name) || TESTING.test(name))
    return isIdleTest(inspection, modelCalls);
  if (EQUALITY.test(name) || /^(includes|indexOf|lastIndexOf)$/.test(name)) return isIdleComparison(inspection);
  const [left, right] = operands.map(areExpressions);
  if (node.type === "BinaryExpression" || node.type === "AssignmentExpression") {
    // Adding an expression to text is sensible. Any other operator asks for a number, which is refused when it runs.
    const isNumber = (side: AnyNode): boolean => /^-|^\d+$/.test(textOf(side));
    return operator === "+" && ((left && (right || isNumber(node.right))) || (right && isNumber(node.left)));
  }
  return left && !(operator === "switch" && operands[0].has("given"));
}

/** An operator that ignores the state whenever its operands are there, which the source does not show that they are. */
export function ignoresState({ node, operator, operands, reachesModel }: Inspection): boolean {
  const [left, right] = operands.map(areExpressions);
  // `some = some || p.writing` keeps the first expression, though `some` starts as false.
  const isFedBack = operands[0].has("plain") && real(operands[1]).every((value) => operands[0].has(value));
  if (operator === "||" || operator === "&&") return (left || isFedBack) && right && !areConstants(operands[1]);
  return left && reachesModel && (node.type !== "BinaryExpression" || (right && !asksWhich(node)));
}

function areConstants(values: Values): boolean {
  return (
    areExpressions(values) && real(values).every((value) => value instanceof Made && value.operator === "constant")
  );
}

function real(values: Values): Value[] {
  return [...values].filter((value) => !isProviso(value) && !(value instanceof Inspection));
}

function areExpressions(values: Values): boolean {
  return real(values).length > 0 && real(values).every(isExpression);
}

function isIdleTest({ node, subject, operator, operands, reachesModel }: Inspection, modelCalls: ModelCalls): boolean {
  const receivingCall = modelCalls.get(parentOf(node)) ?? "";
  if (operator === "&&" && standsForCondition(node, modelCalls)) return true;
  // `pc.eq("a" || "b")`
  if (node.type === "LogicalExpression" && subject.type === "Literal") return /^(eq|ne|in)$/.test(receivingCall);
  if (!areExpressions(operands[0])) return false;
  if (operator === "||" && areConstants(operands[1])) return false;
  if ([...operands[0]].some(isProviso)) return reachesModel && /^(set|eq|ne)$/.test(receivingCall);

  const test = outermostTest(node);
  if (test.type === "IfStatement" && /^\{?\s*throw\b/.test(textOf(test.consequent))) return false;
  // Code that tests a field and then uses it may be asking whether it exists.
  const { end } = operator === "!" ? closest(node, isFunction)! : operator === "||" ? node : test;
  return subject.type !== "MemberExpression" || !mentions(sourceAt(node).text.slice(subject.end, end), textOf(subject));
}

function isIdleComparison({ node, operands, reachesModel }: Inspection): boolean {
  const [expressions, others] = [true, false].map((is) => operands.filter((each) => areExpressions(each) === is));
  // A helper may take a plain value as well as an expression.
  if (expressions.length === 0 || (!reachesModel && expressions.some((values) => values.has("given")))) return false;
  if (others.length > 0) return real(others[0]).length > 0 && real(others[0]).every((value) => value === "plain");
  if (node.type !== "BinaryExpression" || asksWhich(node)) return false;
  return operands[0].has("names") || !real(operands[0]).some((value) => operands[1].has(value));
}

/** `others.filter((v) => v !== mine)`: a parameter or a loop's variable is compared to learn which variable it is. */
function asksWhich({ left, right }: BinaryExpression): boolean {
  return [left, right].some((side) => {
    const declaration = side.type === "Identifier" && declarationOf(side);
    const binder =
      declaration && closest(declaration, (node) => isFunction(node) || node.type === "VariableDeclarator");
    return binder && (isFunction(binder) || parentOf(parentOf(binder))?.type === "ForOfStatement");
  });
}

/** The whole test that the node is part of, with the `if` or `?:` that it decides. */
function outermostTest(node: AnyNode): AnyNode {
  const parent = parentOf(node)!;
  if (parent.type === "LogicalExpression" || parent.type === "UnaryExpression") return outermostTest(parent);
  return "test" in parent && parent.test === node ? parent : node;
}

/** Whether the node is written where the builder takes nothing but a condition. */
function standsForCondition(node: AnyNode, modelCalls: ModelCalls): boolean {
  const parent = parentOf(node)!;
  const call = closest(node, ({ type }) => type === "CallExpression") as AnyNode & { arguments: AnyNode[] };
  const name = modelCalls.get(call) ?? "";
  if (parent.type === "Property") return name === "loop" && /^(await|branch)$/.test(keyOf(parent) ?? "");
  if (parent !== call && (parent.type !== "MemberExpression" || parentOf(parent) !== call)) return false;
  if (name === "step") return call.arguments.length > 2 && call.arguments[1] === node;
  return /^(leadsTo|invariant)$/.test(name)
    ? call.arguments[0] !== node
    : /^(and|or|not|implies|initially)$/.test(name);
}
