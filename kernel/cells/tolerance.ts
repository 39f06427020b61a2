import { ts } from "../typescript";

const NO_OVERLAP = [2367, 2678];
const MISSING_MODULE = 2307;
/** "Always truthy", "never nullish" and their like: advice, which cells written for TypeScript 5.0 did not get. */
const ADVICE = [2869, 2871, 2872, 2873];

/** Whether a cell may run in spite of what the compiler says. */
export function isTolerated({ code, category, file, start }: ts.Diagnostic, program: ts.Program): boolean {
  if (category !== ts.DiagnosticCategory.Error || ADVICE.includes(code)) return true;
  if (!file || ![MISSING_MODULE, ...NO_OVERLAP].includes(code)) return false;
  const node = nodeAt(file, start!);
  // The cell may write the file before it imports it.
  if (code === MISSING_MODULE) return ts.isCallExpression(node.parent);
  return ts.findAncestor(node, isProgramCall) !== undefined && isNarrowed(node, program.getTypeChecker());
}

function nodeAt(node: ts.Node, position: number): ts.Node {
  const inner = ts.forEachChild(node, (child) => (child.pos <= position && position < child.end ? child : undefined));
  return inner ? nodeAt(inner, position) : node;
}

function isProgramCall(node: ts.Node): boolean {
  return ts.isCallExpression(node) && /(^|\.)program$/.test(node.expression.getText());
}

/** After `flag = true` the compiler takes `flag === false` for impossible. In a program another thread may intervene. */
function isNarrowed(start: ts.Node, checker: ts.TypeChecker): boolean {
  const isComparison = (node: ts.Node): boolean => ts.isBinaryExpression(node) || ts.isSwitchStatement(node);
  const comparison = ts.findAncestor(start, isComparison) as ts.BinaryExpression | ts.SwitchStatement | undefined;
  if (!comparison) return false;
  const sides = ts.isBinaryExpression(comparison)
    ? [comparison.left, comparison.right]
    : [comparison.expression, start];
  const [left, right] = sides.map((side) => declaredType(side, checker));
  return checker.isTypeAssignableTo(left, right) || checker.isTypeAssignableTo(right, left);
}

function declaredType(node: ts.Node, checker: ts.TypeChecker): ts.Type {
  const element = ts.isElementAccessExpression(node) && checker.getTypeAtLocation(node.expression).getNumberIndexType();
  const symbol = checker.getSymbolAtLocation(node);
  return element || (symbol ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(node));
}
