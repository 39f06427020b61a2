import type { AnyNode, CallExpression, Identifier } from "acorn";
import { lazy } from "../../support/lazy";

const { parseExpressionAt } = lazy<typeof import("acorn")>(() => require("acorn"));

const CONDITION_METHODS = new Set(["eq", "ne", "lt", "le", "gt", "ge", "implies"]);
const JOINING_METHODS = new Set(["and", "or", "in"]);
const ARITHMETIC_METHODS = new Set(["add", "sub", "mul", "div", "mod", "neg", "abs"]);
const SCALAR_DECLARATIONS = new Set(["bool", "int", "enum", "loop", "define"]);
const ARRAY_DECLARATIONS = new Set(["boolArray", "intArray", "enumArray"]);
const COMBINATORS = new Set(["all", "any", "count", "atMostOne", "ifThenElse"]);

/** The syntax tree of a user's function, and what can be told for certain about the values in it. */
export class Syntax {
  /** Every node, each before those inside it, with its parent. */
  readonly parents = new Map<AnyNode, AnyNode | undefined>();
  /** For each name, the nodes that may bind it: declarators, functions and catch clauses. */
  private readonly binders = new Map<string, AnyNode[]>();

  /**
   * Undefined if the text is no function expression, as for a method or a bound function. With `takesNames`, the
   * function's parameter is not a builder but a model's variables by name.
   */
  static of(source: string, takesNames: boolean): Syntax | undefined {
    let root: AnyNode;
    try {
      root = parseExpressionAt(source, 0, { ecmaVersion: "latest" });
    } catch {
      return undefined;
    }
    return new Syntax(root, source, takesNames);
  }

  private constructor(
    readonly root: AnyNode,
    private readonly source: string,
    private readonly takesNames: boolean,
  ) {
    this.parents.set(root, undefined);
    for (const node of this.parents.keys()) {
      for (const child of childrenOf(node)) this.parents.set(child, node);
      for (const name of namesBoundBy(node)) this.binders.set(name, [...(this.binders.get(name) ?? []), node]);
    }
  }

  textOf(node: AnyNode): string {
    return this.source.slice(node.start, node.end);
  }

  /** The node and those around it, innermost first. */
  *outwards(node: AnyNode): Generator<AnyNode> {
    for (let at: AnyNode | undefined = node; at; at = this.parents.get(at)) yield at;
  }

  /** Whether the node's value is certainly an expression of a model. `visiting` stops recursive definitions. */
  isExpression(node: AnyNode | null | undefined, visiting: readonly AnyNode[] = []): boolean {
    if (!node || visiting.includes(node)) return false;
    const is = (inner: AnyNode | null | undefined): boolean => this.isExpression(inner, [...visiting, node]);
    if (this.takesNames && this.isFromParameter(node)) return true;
    if (node.type === "Identifier") return is(this.valueOf(node));
    if (node.type === "ConditionalExpression") return is(node.consequent) && is(node.alternate);
    if (node.type !== "CallExpression") return false;

    const [name, receiver, count] = [calledName(node), receiverOf(node), node.arguments.length];
    const helper = this.valueOf(node.callee);
    if (helper?.type === "ArrowFunctionExpression") return is(helper.body);
    if (COMBINATORS.has(name) && !helper) return node.arguments.flatMap(membersOf).some(is);
    if (!receiver || (this.valueOf(receiver) ?? receiver).type === "NewExpression") return false;
    if (SCALAR_DECLARATIONS.has(name)) return this.isBuilder(receiver);
    if (ARITHMETIC_METHODS.has(name)) return is(receiver);
    if (name === "at") return this.isArray(receiver);
    if (name === "not") return count === 0;
    return JOINING_METHODS.has(name) || (CONDITION_METHODS.has(name) && count === 1);
  }

  /** Whether the node names the first parameter of the whole function, or of one given to `process` or `processes`. */
  isBuilder(node: AnyNode | undefined): boolean {
    if (node?.type !== "Identifier") return false;
    const binder = this.binderOf(node);
    if (!binder || !("params" in binder) || !namesIn(binder.params[0]).includes(node.name)) return false;
    const call = this.parents.get(binder);
    return !call || (call.type === "CallExpression" && /^process(es)?$/.test(calledName(call)));
  }

  /** Whether the node is `array[i]`, which is an expression unless the index is out of range. */
  isElement(node: AnyNode): boolean {
    const value = this.valueOf(node) ?? node;
    return value.type === "MemberExpression" && value.computed && this.isArray(value.object);
  }

  private isFromParameter(node: AnyNode): boolean {
    if (node.type !== "MemberExpression") return this.isBuilder(node);
    return !/\.(length|kind)$/.test(this.textOf(node)) && this.isFromParameter(node.object);
  }

  private isArray(node: AnyNode): boolean {
    const value = this.valueOf(node);
    return (
      value?.type === "CallExpression" && ARRAY_DECLARATIONS.has(calledName(value)) && this.isBuilder(receiverOf(value))
    );
  }

  /** What a `const` of this name was set to. */
  private valueOf(node: AnyNode): AnyNode | undefined {
    const binder = node.type === "Identifier" ? this.binderOf(node) : undefined;
    if (binder?.type !== "VariableDeclarator" || binder.id.type !== "Identifier") return undefined;
    const declaration = this.parents.get(binder);
    return declaration?.type === "VariableDeclaration" && declaration.kind === "const"
      ? (binder.init ?? undefined)
      : undefined;
  }

  private binderOf(identifier: Identifier): AnyNode | undefined {
    const binders = this.binders.get(identifier.name) ?? [];
    for (const scope of this.outwards(identifier)) {
      const binder = binders.find((candidate) => this.scopeOf(candidate) === scope);
      if (binder) return binder;
    }
    return undefined;
  }

  private scopeOf(binder: AnyNode): AnyNode | undefined {
    return binder.type === "VariableDeclarator" ? [...this.outwards(binder)][2] : binder;
  }
}

/** The `f` of `f()`, `a.f()`, or `(0, a.f)()`, which is how TypeScript calls an import. */
export function calledName({ callee }: CallExpression): string {
  const called = callee.type === "SequenceExpression" ? callee.expressions[callee.expressions.length - 1] : callee;
  const name = called.type === "MemberExpression" && !called.computed ? called.property : called;
  return name.type === "Identifier" ? name.name : "";
}

export function receiverOf({ callee }: CallExpression): AnyNode | undefined {
  return callee.type === "MemberExpression" ? callee.object : undefined;
}

/** What an argument stands for: the items of `[a, b]`, the body of `xs.map((x) => body)`, or itself. */
function membersOf(node: AnyNode): (AnyNode | null)[] {
  if (node.type === "ArrayExpression") return node.elements;
  const mapper = node.type === "CallExpression" && calledName(node) === "map" ? node.arguments[0] : undefined;
  return [mapper?.type === "ArrowFunctionExpression" ? mapper.body : node];
}

function childrenOf(node: AnyNode): AnyNode[] {
  const isNode = (value: unknown): value is AnyNode => typeof (value as AnyNode | null)?.type === "string";
  return Object.values(node).flat().filter(isNode);
}

function namesBoundBy(node: AnyNode): string[] {
  if (node.type === "VariableDeclarator") return namesIn(node.id);
  if (node.type === "CatchClause") return namesIn(node.param);
  return "params" in node ? node.params.flatMap(namesIn) : [];
}

function namesIn(pattern: AnyNode | null | undefined): string[] {
  if (!pattern) return [];
  return pattern.type === "Identifier" ? [pattern.name] : childrenOf(pattern).flatMap(namesIn);
}
