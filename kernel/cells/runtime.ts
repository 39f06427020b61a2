import path from "node:path";
import { userModules } from "../../src/support/modules";
import { transpile } from "../../src/support/modules/transpile";
import { SourceText } from "../../src/support/source-text";
import { registerScript } from "../../src/support/sources";
import type { CellRun } from "./cell-run";
import type { CheckedCell } from "./checker";
import { ImportedNames } from "./imports";
import { rewriteCell, type CellFunction, type CellHooks } from "./rewrite";
import { NotebookScope } from "./scope";
import { cellExecutor } from "./tslab";

/** A cell that is ready to run. */
export interface Runnable {
  /** Whether the name is a variable whose declaration it has not got past. */
  isMissing(name: string): boolean;
  /** Resolves to the cell's last value, which is in a list so that it may be a promise. */
  run(): Promise<[unknown]>;
  /** After a failure, gives the names that it had not got to their old values. */
  restore(): void;
}

/** Runs cells' code among the notebook's variables. */
export class Runtime {
  readonly scope = new NotebookScope();
  readonly loader = userModules();
  private readonly importer = path.resolve("notebook.ts");
  private readonly imports = new ImportedNames(this.loader, this.importer, this.scope);
  private readonly surroundings = this.loader.surroundingsOf(this.importer);
  private readonly execute = cellExecutor();
  private scripts = 0;

  constructor() {
    const { require, meta } = this.surroundings;
    const given = { require: Object.assign(this.afresh(require), require), exports: {}, __dirname: meta.dirname };
    for (const [name, value] of Object.entries(given)) this.scope.set(name, value);
  }

  prepare(source: string, { imports }: CheckedCell, cell: CellRun): Runnable {
    const { scope } = this;
    const { start, variables } = this.compile(
      source,
      imports.flatMap(({ bindings }) => bindings.map(([local]) => local)),
      cell,
    );
    const defined = new Set<string>();
    const hooks: CellHooks = {
      guard: cell.guard,
      passed: (...names) => {
        for (const name of names) defined.add(name);
        this.imports.follow();
      },
    };
    const resumeImport = this.imports.release([...variables.keys()]);
    return {
      isMissing: (name) => variables.has(name) && !defined.has(name),
      run: async () => {
        await cell.guard(this.imports.reload((message) => process.stderr.write(`Warning: ${message}\n`)));
        for (const statement of imports) {
          await cell.guard(this.imports.run(statement));
          for (const [local] of statement.bindings) defined.add(local);
        }
        const { importLater, meta } = this.surroundings;
        await cell.guard(this.execute(() => start(hooks, this.afresh(importLater), meta)));
        return [hooks.result];
      },
      restore: () => {
        for (const [name, old] of variables) {
          if (defined.has(name) || !old) continue;
          scope.set(name, old.value);
          resumeImport(name);
        }
      },
    };
  }

  /** The cell as a function, and the variables that it declares, each with its old value if it has one. */
  private compile(
    source: string,
    imported: readonly string[],
    cell: CellRun,
  ): { start: CellFunction; variables: Map<string, false | { value: unknown }> } {
    const { scope } = this;
    const javascript = transpile(new SourceText(source, `In [${cell.count}]`), ".ts", "module");
    const { code, variables, originOf } = rewriteCell(javascript.code);
    const old = new Map(
      [...imported, ...variables].map((name) => [name, scope.has(name) && { value: scope.get(name) }]),
    );
    const script = `cell-${++this.scripts}`;
    registerScript(script, code, (offset) => javascript.placeAt(originOf(offset)));
    scope.declare([...old.keys()]);
    return { start: scope.evaluate(`${code}\n//# sourceURL=${script}`) as CellFunction, variables: old };
  }

  /** A cell may edit a file just before it loads it. */
  private afresh<T>(load: (specifier: string) => T): (specifier: string) => T {
    return (specifier) => {
      this.loader.forgetEdited();
      return load(specifier);
    };
  }
}
