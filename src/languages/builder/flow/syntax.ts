import { parseExpressionAt, type AnyNode, type CallExpression, type Identifier, type NewExpression } from "acorn";
import { sourceOf, type Source } from "../../../support/sources";

export type FunctionNode = Extract<AnyNode, { params: unknown }>;
export type Call = CallExpression | NewExpression;

const SCOPES = /^(BlockStatement|StaticBlock|For(In|Of)?Statement|SwitchStatement)$/;

/** The syntax tree of one of the user's functions or classes. */
export class Syntax {
  private readonly parents = new Map<AnyNode, AnyNode | undefined>();
  /** For each function or block, the identifiers that declare its names. */
  private readonly declared = new Map<AnyNode, Map<string, Identifier>>();

  static of(fn: object): Syntax | undefined {
    const source = sourceOf(fn);
    try {
      const options = {
        ecmaVersion: "latest",
        allowImportExportEverywhere: true,
        allowSuperOutsideMethod: true,
        checkPrivateFields: false,
      } as const;
      return source && new Syntax(parseExpressionAt(source.text, 0, options), source);
    } catch {
      return undefined;
    }
  }

  private constructor(
    readonly root: AnyNode,
    readonly source: Source,
  ) {
    this.parents.set(root, undefined);
    for (const node of this.parents.keys()) {
      for (const child of childrenOf(node)) this.parents.set(child, node);
      if (isFunction(node)) this.declare(node, node.params);
      if (node.type === "CatchClause") this.declare(node, [node.param]);
      const isVar = node.type === "VariableDeclaration" && node.kind === "var";
      const around = (): AnyNode =>
        this.closest(node, (outer) => (isVar ? isFunction(outer) : SCOPES.test(outer.type))) ?? root;
      if (node.type === "VariableDeclaration")
        this.declare(
          around(),
          node.declarations.map(({ id }) => id),
        );
      if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") this.declare(around(), [node.id]);
    }
  }

  textOf(node: AnyNode): string {
    return this.source.text.slice(node.start, node.end);
  }

  parentOf(node: AnyNode | undefined): AnyNode | undefined {
    return node && this.parents.get(node);
  }

  /** The nearest node around this one that passes the test. */
  closest(node: AnyNode, test: (outer: AnyNode) => boolean): AnyNode | undefined {
    let outer = this.parentOf(node);
    while (outer && !test(outer)) outer = this.parentOf(outer);
    return outer;
  }

  /** Where a name is declared, unless that is outside the source. */
  declarationOf(use: Identifier): Identifier | undefined {
    const scope = this.closest(use, (outer) => this.declared.get(outer)?.has(use.name) === true);
    return scope && this.declared.get(scope)?.get(use.name);
  }

  /** The function whose every call has its own variable of this declaration. */
  ownerOf(declaration: Identifier): AnyNode | undefined {
    return this.closest(declaration, (outer) => isFunction(outer) && outer.id !== declaration);
  }

  private declare(scope: AnyNode, patterns: readonly (AnyNode | null | undefined)[]): void {
    const names = this.declared.get(scope) ?? new Map<string, Identifier>();
    for (const id of patterns.flatMap(namesIn)) if (!names.has(id.name)) names.set(id.name, id);
    this.declared.set(scope, names);
  }
}

export function isFunction(node: AnyNode): node is FunctionNode {
  return "params" in node;
}

/** The `f` of `f()`, or of `(0, f)()`, which is how TypeScript calls an import. */
export function calleeOf({ callee }: Call): AnyNode {
  return callee.type === "SequenceExpression" ? callee.expressions[callee.expressions.length - 1] : callee;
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

function namesIn(pattern: AnyNode | null | undefined): Identifier[] {
  if (!pattern) return [];
  if (pattern.type === "Identifier") return [pattern];
  if (pattern.type === "Property") return namesIn(pattern.value);
  return pattern.type === "AssignmentPattern" ? namesIn(pattern.left) : childrenOf(pattern).flatMap(namesIn);
}
