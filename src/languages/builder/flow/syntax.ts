// The syntax trees of the user's functions, and what their nesting and order say for certain.
import { parseExpressionAt, type AnyNode, type CallExpression, type Identifier, type NewExpression } from "acorn";
import { sourceOf, type Source } from "../../../support/sources";

export type FunctionNode = Extract<AnyNode, { params: unknown }>;
export type Call = CallExpression | NewExpression;

const SCOPES = /^(BlockStatement|StaticBlock|For(In|Of)?Statement|SwitchStatement)$/;
const OPTIONS = { ecmaVersion: "latest", allowSuperOutsideMethod: true, checkPrivateFields: false } as const;

const homes = new WeakMap<AnyNode, { readonly parent?: AnyNode; readonly source: Source }>();
/** For each function or block, the identifiers that declare its names. */
const declared = new WeakMap<AnyNode, Map<string, Identifier>>();

/** The tree of a function or a class, if it has a source that can be read. */
export function parse(fn: object): AnyNode | undefined {
  const source = sourceOf(fn);
  try {
    return source && enter(parseExpressionAt(source.text, 0, OPTIONS), undefined, source);
  } catch {
    return undefined;
  }
}

function enter(node: AnyNode, parent: AnyNode | undefined, source: Source): AnyNode {
  homes.set(node, { parent, source });
  const block = (): AnyNode | undefined => closest(node, ({ type }) => SCOPES.test(type));
  if (isFunction(node)) declare(node, node.params);
  if (node.type === "CatchClause") declare(node, [node.param]);
  if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") declare(block(), [node.id]);
  if (node.type === "VariableDeclarator")
    declare(textOf(parent!).startsWith("var") ? closest(node, isFunction) : block(), [node.id]);
  for (const child of childrenOf(node)) enter(child, node, source);
  return node;
}

function declare(scope: AnyNode | undefined, patterns: readonly (AnyNode | null | undefined)[]): void {
  if (!scope) return;
  const names = declared.get(scope) ?? new Map<string, Identifier>();
  for (const id of patterns.flatMap(namesIn)) if (!names.has(id.name)) names.set(id.name, id);
  declared.set(scope, names);
}

function namesIn(pattern: AnyNode | null | undefined): Identifier[] {
  if (!pattern) return [];
  if (pattern.type === "Identifier") return [pattern];
  if (pattern.type === "Property") return namesIn(pattern.value);
  return pattern.type === "AssignmentPattern" ? namesIn(pattern.left) : childrenOf(pattern).flatMap(namesIn);
}

export const sourceAt = (node: AnyNode): Source => homes.get(node)!.source;
export const textOf = (node: AnyNode): string => sourceAt(node).text.slice(node.start, node.end);
export const parentOf = (node: AnyNode | undefined): AnyNode | undefined => node && homes.get(node)!.parent;
export const isFunction = (node: AnyNode): node is FunctionNode => "params" in node;

/** The nearest node around this one that passes the test. */
export function closest(node: AnyNode, test: (outer: AnyNode) => boolean): AnyNode | undefined {
  let outer = parentOf(node);
  while (outer && !test(outer)) outer = parentOf(outer);
  return outer;
}

/** Where a name is declared, unless that is outside the source. */
export function declarationOf(use: Identifier): Identifier | undefined {
  const scope = closest(use, (outer) => declared.get(outer)?.has(use.name) === true);
  return scope && declared.get(scope)!.get(use.name);
}

/** The `f` of `f()`, or of `(0, f)()`, which is how TypeScript calls an import. */
export function calleeOf({ callee }: Call): AnyNode {
  return callee.type === "SequenceExpression" ? callee.expressions.at(-1)! : callee;
}

/** The name of a member or a property, if the source shows it. */
export function keyOf(node: AnyNode): string | undefined {
  const key = node.type === "MemberExpression" ? node.property : "key" in node ? node.key : undefined;
  if (key?.type === "Literal") return String(key.value);
  return key && "name" in key && !(node as { computed: boolean }).computed ? key.name : undefined;
}

export function childrenOf(node: AnyNode): AnyNode[] {
  const isNode = (value: unknown): value is AnyNode => typeof (value as AnyNode | null)?.type === "string";
  return Object.values(node).flat().filter(isNode);
}

/** How often a name, or a path such as `a.b`, stands in a text. */
export function mentions(text: string, name: string): number {
  return text.match(new RegExp(`(?<![\\w$.\`"'])${name.replace(/\W/g, "\\$&")}(?![\\w$])`, "g"))?.length ?? 0;
}

export function alwaysReturns(body: AnyNode): boolean {
  return alwaysMeets(body, ({ type }) => type === "ReturnStatement" || type === "ThrowStatement");
}

/** Whether the first statement of a block to mention a name, from an offset on, gives it a value whichever way it goes. */
export function isAssignedFirst(name: string, block: AnyNode, from = 0): boolean {
  const first = childrenOf(block).find((statement) => statement.start >= from && mentions(textOf(statement), name));
  return alwaysMeets(first, (statement) => {
    const effect = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    if (effect?.type === "AssignmentExpression")
      return effect.operator === "=" && textOf(effect.left) === name && mentions(textOf(effect), name) === 1;
    // This is how a process's local gets out.
    const define = effect?.type === "CallExpression" && keyOf(effect.callee) === "process" && effect.arguments.at(-1);
    return define ? isFunction(define) && isAssignedFirst(name, define.body) : false;
  });
}

/** Whether every way through a statement meets one that passes the test. */
function alwaysMeets(node: AnyNode | null | undefined, test: (statement: AnyNode) => boolean): boolean {
  if (node?.type === "BlockStatement") return node.body.some((inner) => alwaysMeets(inner, test));
  if (node?.type === "IfStatement") return alwaysMeets(node.consequent, test) && alwaysMeets(node.alternate, test);
  return Boolean(node && test(node));
}
