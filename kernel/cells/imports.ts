import type { Loader } from "../../src/support/modules/loader";
import { ts } from "../typescript";
import type { NotebookScope } from "./scope";

/** An import statement. Each binding is a local name and an export's name, or none for the whole namespace. */
export interface Import {
  readonly specifier: string;
  readonly bindings: readonly (readonly [local: string, exported?: string])[];
}

/** The imports that matter at run time, used or not, since a later cell may use them. */
export function importsOf(statements: readonly ts.Statement[], checker: ts.TypeChecker): Import[] {
  const isValue = (name: ts.Identifier): boolean => {
    const symbol = checker.getSymbolAtLocation(name)!;
    const target = checker.getAliasedSymbol(symbol);
    const isType = !checker.isUnknownSymbol(target) && !(target.flags & ts.SymbolFlags.Value);
    return !isType && !ts.isTypeOnlyImportDeclaration(name.parent);
  };
  return statements.filter(ts.isImportDeclaration).flatMap(({ importClause, moduleSpecifier }) => {
    const { name, namedBindings } = importClause ?? {};
    const named: [ts.Identifier, string?][] = name ? [[name, "default"]] : [];
    if (namedBindings && ts.isNamespaceImport(namedBindings)) named.push([namedBindings.name]);
    else for (const one of namedBindings?.elements ?? []) named.push([one.name, (one.propertyName ?? one.name).text]);
    const bindings = named.filter(([local]) => isValue(local)).map(([local, from]) => [local.text, from] as const);
    return importClause && bindings.length === 0
      ? []
      : { specifier: (moduleSpecifier as ts.StringLiteral).text, bindings };
  });
}

interface Binding {
  readonly specifier: string;
  readonly exported?: string;
  namespace?: Record<string, unknown>;
}

/** Keeps the names that cells import from the user's files up to date with those files. */
export class ImportedNames {
  private readonly bindings = new Map<string, Binding>();

  /** `importer` is the file that cells stand in for. */
  constructor(
    private readonly loader: Loader,
    private readonly importer: string,
    private readonly scope: NotebookScope,
  ) {}

  async run({ specifier, bindings }: Import): Promise<void> {
    const namespace = await this.loader.import(specifier, this.importer);
    const canChange = this.loader.files.resolve(specifier, this.importer) !== undefined;
    for (const [local, exported] of bindings) {
      const binding = { specifier, exported, namespace };
      this.scope.set(local, valueOf(binding));
      if (canChange) this.bindings.set(local, binding);
    }
  }

  /** Imports edited files again. A name whose file no longer loads becomes undefined rather than stay stale. */
  async reload(warn: (message: string) => void): Promise<void> {
    this.loader.forgetEdited();
    for (const specifier of new Set(Array.from(this.bindings.values(), (binding) => binding.specifier))) {
      if (this.loader.files.resolve(specifier, this.importer) === undefined) continue;
      const affected = [...this.bindings].filter(([, binding]) => binding.specifier === specifier);
      const namespace = await this.loader.import(specifier, this.importer).catch((error) => {
        const names = affected.map(([local]) => local).join(", ");
        return void warn(`"${specifier}" no longer loads, which leaves ${names} undefined. ${error}`);
      });
      for (const [, binding] of affected) binding.namespace = namespace;
    }
    this.follow();
  }

  /** A module may assign to a variable that it exports. */
  follow(): void {
    for (const [local, binding] of this.bindings) this.scope.set(local, valueOf(binding));
  }

  /** Stops following these names, which a cell declares again. Gives a function that resumes following one. */
  release(names: readonly string[]): (name: string) => void {
    const before = new Map(this.bindings);
    for (const name of names) this.bindings.delete(name);
    return (name) => before.has(name) && this.bindings.set(name, before.get(name)!);
  }
}

function valueOf({ namespace, exported }: Binding): unknown {
  return exported === undefined ? namespace : namespace?.[exported];
}
