// Tells a slip from a sensible look at an expression, which asks whether it is there or whether it is a certain one.
import type { AnyNode } from "acorn";
import type { Flow, Inspection } from "./flow";
import { calleeOf, isFunction, keyOf, type Syntax } from "./syntax";
import { Answer, isDoubt, isExpression, Made, type Doubt, type Values } from "./values";

/** `likely` is a warning, and `certain` an error. */
export type Slip = "certain" | "likely" | undefined;

const EQUALITY = /^[!=]==?$/;
const TRUTH = /^(!|&&|\|\||\?:|if|while|for|(Boolean|filter|some|every|find\w*)\(\))$/;

export function judge(inspection: Inspection, flow: Flow): Slip {
  const { operator, operands, node } = inspection;
  if (TRUTH.test(operator)) return judgeTest(inspection, flow);
  if (EQUALITY.test(operator) || /^(includes|indexOf|lastIndexOf)\(\)$/.test(operator))
    return judgeComparison(inspection);
  const [left, right] = operands.map(standing);
  if (operator === "+") {
    // Adding an expression to text is sensible.
    const { left: first, right: second } = node as AnyNode & Record<"left" | "right", AnyNode>;
    return (left && (right || isNumber(second))) || (right && isNumber(first)) ? "certain" : undefined;
  }
  // Any other operator asks for a number, which an expression refuses when it runs.
  if (!left || !/^(switch|=|\[\])$/.test(operator)) return undefined;
  return left === "given" && operator === "switch" ? "likely" : "certain";
}

/** Undefined unless the values are all expressions. */
function standing(values: Values): "sure" | Doubt | undefined {
  const real = [...values].filter((value) => !isDoubt(value) && !(value instanceof Answer));
  if (real.length === 0 || !real.every(isExpression)) return undefined;
  return (["lookup", "element", "given"] as const).find((doubt) => values.has(doubt)) ?? "sure";
}

function judgeTest(inspection: Inspection, flow: Flow): Slip {
  const { node, subject, operator, operands, answer } = inspection;
  const { syntax } = inspection.frame;
  const level = standing(operands[0]);
  const right = "right" in node ? (node.right as AnyNode) : undefined;
  if (operator === "&&" && standsForCondition(node, syntax, flow)) return "certain";
  if (operator === "||" && right !== subject && isFallback(inspection, right!)) return undefined;
  // `pc.eq("a" || "b")`
  if (right && subject.type === "Literal" && /^(eq|ne|in)$/.test(flow.modelCalls.get(syntax.parentOf(node)!) ?? ""))
    return "certain";
  if (!level) {
    const isUnknown = operands[0].has("unknown") && !operands[0].has("absent");
    const isSuspect = right && (accumulates(inspection, flow) || (isUnknown && standsForCondition(node, syntax, flow)));
    return isSuspect ? "likely" : flipsItself(inspection, flow) ? "certain" : undefined;
  }
  const test = outermostTest(node, syntax);
  if (test.type === "IfStatement" && /^\{?\s*throw\b/.test(syntax.textOf(test.consequent))) return undefined;
  const isUsedAgain = usesAgain(inspection, test);
  if (level === "sure") return isUsedAgain && subject.type === "MemberExpression" ? "likely" : "certain";
  if (answer.reachesModel)
    return /^(set|eq|ne)$/.test(flow.modelCalls.get(syntax.parentOf(node)!) ?? "") ? "certain" : "likely";
  if (isUsedAgain) return undefined;
  if (level === "lookup")
    return right && receiverText(right, syntax) === receiverText(subject, syntax) ? "likely" : undefined;
  const isTwice = syntax.parentOf(node)?.type === "UnaryExpression";
  const mayMiss = level === "element" ? !hasPlainIndex(subject) : isTwice || !isPredicate(test, syntax);
  const asksIfMissing = operator === "Boolean()" || (operator === "!" && mayMiss);
  return asksIfMissing ? undefined : "likely";
}

function judgeComparison(inspection: Inspection): Slip {
  const { node, operator, operands, answer } = inspection;
  const { syntax } = inspection.frame;
  const levels = operands.map(standing);
  if (!levels[0] && !levels[1]) return undefined;
  const sides = node.type === "BinaryExpression" ? [node.left, node.right] : [];
  if (!levels[0] || !levels[1]) {
    const at = levels[0] ? 0 : 1;
    const other = [...operands[1 - at]].filter((value) => !isDoubt(value) && !(value instanceof Answer));
    if (other.length === 0 || other.some((value) => value !== "plain")) return undefined;
    if (levels[at] !== "given" || answer.reachesModel) return "certain";
    // A helper that takes a number or an expression may have a short cut for one number.
    return usesAgain({ ...inspection, subject: sides[at] ?? node, operator: "!" }, node) ? undefined : "likely";
  }
  if (!EQUALITY.test(operator)) return undefined;
  const areNeverOne = ![...operands[0]].some((value) => isExpression(value) && operands[1].has(value));
  const names = sides.filter((side) => side.type === "Identifier");
  // `others.filter((v) => v !== mine)` asks which variable it is.
  if (names.some((name) => isRoving(name, syntax))) return areNeverOne && answer.reachesModel ? "likely" : undefined;
  if (areNeverOne || operands[0].has("names"))
    return levels.includes("given") && !answer.reachesModel ? undefined : "certain";
  return answer.reachesModel || (names.length === 0 && !isPredicate(outermostTest(node, syntax), syntax))
    ? "likely"
    : undefined;
}

/** Whether what follows `||` is a constant, or the start of the same list, as in `flags[i + 1] || flags[0]`. */
function isFallback({ subject, operands, frame: { syntax } }: Inspection, right: AnyNode): boolean {
  const made = [...operands[1]].filter((value) => !isDoubt(value));
  if (made.length > 0 && made.every((value) => value instanceof Made && value.isConstant)) return true;
  return (
    keyOf(right) === "0" && !hasPlainIndex(subject) && receiverText(right, syntax) === receiverText(subject, syntax)
  );
}

/** `flags[i]`, unlike `flags[i + 1]`, is hardly ever meant to miss. */
function hasPlainIndex(node: AnyNode): boolean {
  return node.type === "MemberExpression" && /^(Identifier|Literal)$/.test(node.property.type);
}

/** Whether it is a parameter or a loop's variable. */
function isRoving(name: AnyNode & { type: "Identifier" }, syntax: Syntax): boolean {
  const declaration = syntax.declarationOf(name);
  const binder =
    declaration && syntax.closest(declaration, (outer) => isFunction(outer) || outer.type === "VariableDeclarator");
  return (
    binder !== undefined &&
    (binder.type !== "VariableDeclarator" || syntax.parentOf(syntax.parentOf(binder))?.type === "ForOfStatement")
  );
}

/** The whole test that the node is part of, with the `if` or `?:` that it decides. */
function outermostTest(node: AnyNode, syntax: Syntax): AnyNode {
  const parent = syntax.parentOf(node);
  if (parent?.type === "LogicalExpression" || parent?.type === "UnaryExpression") return outermostTest(parent, syntax);
  return parent && "test" in parent && parent.test === node ? parent : node;
}

/** Whether the node is what a function gives back. */
function isPredicate(node: AnyNode, syntax: Syntax): boolean {
  const parent = syntax.parentOf(node);
  return parent !== undefined && (isFunction(parent) || parent.type === "ReturnStatement");
}

/** Code that tests a value and then uses it is asking whether it exists. */
function usesAgain({ node, subject, operator, frame: { syntax } }: Inspection, test: AnyNode): boolean {
  const tested = isFunction(subject) ? subject.body : subject;
  // `(v) => v` drops what is missing, and `(row) => row.guard` is followed by other names for the row.
  if (isFunction(subject) && tested.type === "Identifier") return operator === "filter()";
  const text = isFunction(subject) ? syntax.textOf(tested).replace(/^[\w$]+(?=\.)/, "") : syntax.textOf(tested);
  const rest =
    operator === "!" || isFunction(subject) ? syntax.closest(test, isFunction) : operator === "||" ? node : test;
  const after = syntax.source.text.slice(subject.end, (rest ?? syntax.root).end);
  return new RegExp(`${/^\w/.test(text) ? "(?<![\\w$.])" : ""}${text.replace(/\W/g, "\\$&")}(?![\\w$])`).test(after);
}

/** `some = some || p.writing` keeps only the first expression, whatever `some` starts as. */
function accumulates({ node, subject, operands, frame: { syntax } }: Inspection, flow: Flow): boolean {
  const parent = syntax.parentOf(node)!;
  const call = syntax.parentOf(syntax.closest(node, isFunction));
  const isReduced =
    isPredicate(node, syntax) && call?.type === "CallExpression" && /^reduce/.test(keyOf(calleeOf(call)) ?? "");
  const isFedBack =
    node.type === "AssignmentExpression" ||
    (parent.type === "AssignmentExpression" && syntax.textOf(parent.left) === syntax.textOf(subject));
  // `lock ||= s.bool("lock")` declares it once.
  const isDeclaration = /^(bool|int|enum|define)$/.test(flow.modelCalls.get((node as { right: AnyNode }).right) ?? "");
  const isRepeated =
    syntax.closest(node, ({ type }) => /^(For|While)/.test(type)) ||
    (call?.type === "CallExpression" && keyOf(calleeOf(call)) === "forEach");
  return (
    subject.type === "Identifier" &&
    (isReduced || (isFedBack && Boolean(isRepeated))) &&
    !isDeclaration &&
    standing(operands[1]) !== undefined
  );
}

/** `x.set(!x)`, for an `x` that could not be followed. */
function flipsItself({ node, subject, operator, frame: { syntax } }: Inspection, flow: Flow): boolean {
  const call = syntax.parentOf(node);
  if (operator !== "!" || call?.type !== "CallExpression" || call.arguments.length !== 1) return false;
  return (
    /^(set|eq|ne)$/.test(flow.modelCalls.get(call) ?? keyOf(calleeOf(call)) ?? "") &&
    receiverText(call, syntax) === syntax.textOf(subject)
  );
}

/** Whether the node is written where the builder takes nothing but a condition. */
function standsForCondition(node: AnyNode, syntax: Syntax, flow: Flow): boolean {
  const parent = syntax.parentOf(node)!;
  const call = syntax.closest(node, ({ type }) => type === "CallExpression") as AnyNode & { arguments: AnyNode[] };
  const name = flow.modelCalls.get(call) ?? "";
  if (parent.type === "Property") return name === "loop" && /^(await|branch)$/.test(keyOf(parent) ?? "");
  if (parent !== call && (parent.type !== "MemberExpression" || syntax.parentOf(parent) !== call)) return false;
  return /^(and|or|not|implies|initially|leadsTo|invariant)$/.test(name)
    ? call.arguments[0] !== node || !/leadsTo|invariant/.test(name)
    : name === "step" && call.arguments.length > 2 && call.arguments[1] === node;
}

/** The `a` of `a[k]` or `a.get(k)`. */
function receiverText(node: AnyNode, syntax: Syntax): string | symbol {
  if (node.type === "ChainExpression") return receiverText(node.expression, syntax);
  const member = node.type === "CallExpression" ? calleeOf(node) : node;
  return member.type === "MemberExpression" ? syntax.textOf(member.object) : Symbol();
}

function isNumber(node: AnyNode): boolean {
  return (
    (node.type === "UnaryExpression" && node.operator === "-") ||
    (node.type === "Literal" && typeof node.value === "number")
  );
}
