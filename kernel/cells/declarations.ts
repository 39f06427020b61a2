import { ts } from "../typescript";

/** A name that a cell declares at its top level. */
export interface Declared {
  readonly name: string;
  readonly isValue: boolean;
  readonly isType: boolean;
  readonly isMutable: boolean;
  readonly isExported: boolean;
}

export function declarationsOf(cell: ts.SourceFile): Declared[] {
  return cell.statements.flatMap((statement) => {
    const isExported =
      hasModifier(statement, ts.SyntaxKind.ExportKeyword) && !hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
    const isValue = !ts.isInterfaceDeclaration(statement) && !ts.isTypeAliasDeclaration(statement);
    const variables = variablesIn(statement).flatMap((list) => {
      const isMutable = !(list.flags & ts.NodeFlags.Constant);
      return namesOf(list).map((name) => ({ name, isValue, isType: false, isMutable, isExported }));
    });
    const isType = !ts.isFunctionDeclaration(statement);
    return [
      ...variables,
      ...namesOf(statement).map((name) => ({ name, isValue, isType, isMutable: false, isExported })),
    ];
  });
}

/** The variables of a top-level statement: its own, and each `var` inside it. */
export function variablesIn(statement: ts.Statement): ts.VariableDeclarationList[] {
  if (ts.isVariableStatement(statement)) return [statement.declarationList];
  const found: ts.VariableDeclarationList[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped)) found.push(node);
    if (!ts.isFunctionLike(node) && !ts.isClassLike(node) && !ts.isModuleDeclaration(node))
      ts.forEachChild(node, visit);
  };
  visit(statement);
  return found;
}

/** The names that a declaration, an import or a pattern binds. */
export function namesOf(node: ts.Node | undefined): string[] {
  if (!node || ts.isExportAssignment(node)) return [];
  if (ts.isModuleDeclaration(node) && node.flags & ts.NodeFlags.GlobalAugmentation) return [];
  if (ts.isIdentifier(node)) return [node.text];
  if (ts.isVariableDeclarationList(node)) return node.declarations.flatMap(namesOf);
  if (ts.isImportDeclaration(node)) return [node.importClause?.name, node.importClause?.namedBindings].flatMap(namesOf);
  if (ts.isNamedImports(node) || ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) {
    return [...node.elements].flatMap(namesOf);
  }
  return namesOf((node as ts.NamedDeclaration).name);
}

function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) === true;
}

type Known = Declared & { readonly module: string };

/** Which cell last declared each name. For the compiler each cell is a module, which imports the names of earlier ones. */
export class KnownNames {
  private readonly values = new Map<string, Known>();
  private readonly types = new Map<string, Known>();

  /** Enters what a cell declares, and gives the line that exports it. */
  add(module: string, declared: readonly Declared[]): string {
    for (const known of declared.map((one) => ({ ...one, module }))) {
      if (known.isValue && this.types.get(known.name)?.isValue) this.types.delete(known.name);
      if (known.isValue) this.values.set(known.name, known);
      if (known.isType) this.types.set(known.name, known);
    }
    const exported = new Set(declared.filter(({ isExported }) => isExported).map(({ name }) => name));
    return `\n;export { ${[...new Set(declared.map(({ name }) => name))].filter((name) => !exported.has(name))} };`;
  }

  /** A line that brings in the earlier names that are `wanted`, but for those that a cell declares again. */
  header(declared: readonly Declared[], wanted: (name: string) => boolean): string {
    const parts = [...new Set([...this.values.keys(), ...this.types.keys()])].filter(wanted).map((name) => {
      const own = declared.filter((one) => one.name === name);
      const [hasValue, hasType] = [own.some(({ isValue }) => isValue), own.some(({ isType }) => isType)];
      const value = hasValue ? undefined : this.values.get(name);
      const earlierType = this.types.get(name);
      const type = hasType || (hasValue && earlierType?.isValue) ? undefined : earlierType;
      const imported = (known?: Known): string => (known ? `import { ${name} } from "${known.module}";` : "");
      if (!value) return imported(type);
      const ofValue = `typeof import("${value.module}").${name}`;
      if (value.isMutable) return `${imported(type)}declare let ${name}: ${ofValue};`;
      const isWhole = !hasType && (!type || type.module === value.module);
      return isWhole ? imported(value) : `${imported(type)}declare const ${name}: ${ofValue};`;
    });
    return `${parts.join("")}\n`;
  }
}
