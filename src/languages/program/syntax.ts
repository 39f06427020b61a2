// A function's source as a tree whose nodes know their places.
import { parseExpressionAt, type AnyNode } from "acorn";
import { outside as giveUp, refuse as refuseAt, type Origin } from "../../cfg/origin";
import { ModelError } from "../../support/errors";
import type { Place } from "../../support/place";
import { remembered } from "../../support/remembered";
import { sourceOf, type Source } from "../../support/sources";

export type Syntax = AnyNode;
export type SyntaxOf<Type extends Syntax["type"]> = Extract<Syntax, { type: Type }>;
export type Label = SyntaxOf<"LabeledStatement">;
export type FunctionSyntax = SyntaxOf<"ArrowFunctionExpression" | "FunctionExpression" | "FunctionDeclaration">;

/** The text of one function: a program, or a helper from outside it. */
export interface Unit extends Source {
  readonly root: FunctionSyntax;
  /** The names that stand on the left of an assignment anywhere in it. */
  readonly assigned: ReadonlySet<string>;
}

const TOO_DEEP = "the program is too large: it is nested too deeply to be compiled. Write a loop instead.";

const units = new WeakMap<Syntax, Unit>();
const origins = new WeakMap<Syntax, Origin>();

function parse({ text, placeAt }: Source): Syntax {
  try {
    const leniency = { allowSuperOutsideMethod: true, allowImportExportEverywhere: true, checkPrivateFields: false };
    return parseExpressionAt(text, 0, { ecmaVersion: "latest", ...leniency });
  } catch (error) {
    const { message, pos = 0 } = error as Error & { pos?: number };
    throw new ModelError(/stack/.test(message) ? TOO_DEEP : `this cannot be read: ${message}`, placeAt(pos));
  }
}

/** Undefined for what has no source, and for a class. */
export function parseFunction(fn: object): Unit | undefined {
  const source = sourceOf(fn);
  if (!source) return undefined;
  const root = parse(source);
  if (!isFunction(root)) return undefined;
  const assigned = new Set<string>();
  const unit = { ...source, root, assigned };
  for (const node of nodesIn(root)) {
    units.set(node, unit);
    namesIn(assignedBy(node), assigned);
  }
  return unit;
}

export const unitOf = (node: Syntax): Unit => units.get(node)!;

/** Few nodes are ever quoted, so their places and texts are worked out on demand. */
class NodeOrigin implements Origin {
  readonly label?: string;
  private knownPlace?: Place;
  private knownText?: string;

  constructor(readonly node: Syntax) {
    if (node.type === "LabeledStatement") this.label = node.label.name;
  }

  get place(): Place {
    return (this.knownPlace ??= unitOf(this.node).placeAt(this.node.start));
  }

  get text(): string {
    const text = (this.knownText ??= unitOf(this.node).text.slice(this.node.start, this.node.end).replace(/\s+/g, " "));
    return text.length > 40 ? `${text.slice(0, 39)}…` : text;
  }
}

export function originOf(node: Syntax): Origin {
  let origin = origins.get(node);
  if (!origin) origins.set(node, (origin = new NodeOrigin(node)));
  return origin;
}

export const syntaxOf = (origin: Origin): Syntax => (origin as NodeOrigin).node;
export const placeOf = (node: Syntax): Place => originOf(node).place;
export const textOf = (node: Syntax): string => originOf(node).text;

export function refuse(node: Syntax, reason: string): never {
  return refuseAt(originOf(node), reason);
}

export function outside(node: Syntax, reason?: string): never {
  return giveUp(originOf(node), reason);
}

/** Compiles a function, and turns an overflow of the stack into a refusal of its most deeply nested line. */
export function withinStack<T>({ root }: Unit, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError && /call stack/.test(error.message))) throw error;
    // Nodes are listed breadth first.
    refuse(nodesIn(root).at(-1)!, TOO_DEEP);
  }
}

export function isFunction(node: Syntax): node is FunctionSyntax {
  return /^(ArrowFunctionExpression|FunctionExpression|FunctionDeclaration)$/.test(node.type);
}

export function childrenOf(node: Syntax): Syntax[] {
  return Object.values(node)
    .flat()
    .filter((child): child is Syntax => typeof child?.type === "string");
}

const descendants = new WeakMap<Syntax, Syntax[]>();

/** The node and all that is inside it. */
export function nodesIn(root: Syntax): readonly Syntax[] {
  let nodes = descendants.get(root);
  if (!nodes) {
    descendants.set(root, (nodes = [root]));
    for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  }
  return nodes;
}

/** The variables that a pattern or a declaration binds. */
export function namesIn(node: Syntax | null, names = new Set<string>()): Set<string> {
  const within = (parts: readonly (Syntax | null)[]): void => parts.forEach((part) => namesIn(part, names));
  if (node?.type === "Identifier") names.add(node.name);
  else if (node?.type === "VariableDeclaration") within(node.declarations.map(({ id }) => id));
  else if (node?.type === "ArrayPattern") within(node.elements);
  else if (node?.type === "ObjectPattern") within(node.properties);
  else if (node?.type === "Property") within([node.value]);
  else if (node?.type === "AssignmentPattern") within([node.left]);
  else if (node?.type === "RestElement") within([node.argument]);
  return names;
}

/** Whether the code assigns to a variable of this name. */
export function assigns(root: Syntax, name: string): boolean {
  return nodesIn(root).some((node) => namesIn(assignedBy(node)).has(name));
}

function assignedBy(node: Syntax): Syntax | null {
  if (node.type === "UpdateExpression") return node.argument;
  return node.type === "AssignmentExpression" || node.type === "ForOfStatement" ? node.left : null;
}

/** Whether the function never mentions these parameters of its own. */
export function ignores(fn: FunctionSyntax, parameters: readonly Syntax[]): boolean {
  const names = parameters.flatMap((parameter) => [...namesIn(parameter)]);
  return nodesIn(fn).filter((node) => node.type === "Identifier" && names.includes(node.name)).length === names.length;
}

export const isEffect = ({ type }: Syntax): boolean => /^(Assignment|Update|Call)Expression$/.test(type);

/** Whether working it out might change a variable. */
export const mayWrite = (node: Syntax): boolean => nodesIn(node).some(isEffect);

const leaking = new WeakMap<Syntax, boolean>();

/** Whether a function made inside this one might be called after this one has returned. */
export function mayLeakClosure(root: FunctionSyntax): boolean {
  return remembered(leaking, root, () => {
    const nodes = nodesIn(root);
    const calledAtOnce = nodes.flatMap((node): Syntax[] =>
      node.type === "CallExpression" && /^(atomic|until)$/.test(textOf(node.callee)) ? node.arguments : [],
    );
    return nodes.some((node) => node !== root && isFunction(node) && !calledAtOnce.includes(node));
  });
}
