import path from "node:path";
import type { UserFiles } from "../../src/support/modules/files";
import { parse, ts } from "../typescript";
import { declarationsOf, KnownNames, type Declared } from "./declarations";
import { completions, type Completions } from "./editing";
import { CompileError } from "./failure";
import { importsOf, type Import } from "./imports";
import { Project } from "./project";
import { isTolerated } from "./tolerance";
import { printQuickInfo } from "./tslab";

/** What every cell may use without importing it. */
const PRELUDE = `
/** Shows each value as if it were a cell's last: models, results and plots as tables and pictures. */
declare function display(...values: unknown[]): void;
/** What the last cell to fail threw. */
declare let lastError: any;
declare const WebAssembly: any;
`;

const CURRENT = "__cell__.ts";

export interface CheckedCell {
  readonly text: string;
  readonly declared: readonly Declared[];
  readonly imports: readonly Import[];
}

/** Checks cells' types, against what the cells run so far have declared. */
export class Checker {
  private readonly project: Project;
  private readonly names = new KnownNames();
  private accepted = 0;

  constructor(files: UserFiles) {
    this.project = new Project(files);
    this.project.set("__prelude__.d.ts", PRELUDE);
  }

  /** Throws a CompileError if the cell, or a TypeScript file that it imports, has errors. */
  check(source: string): CheckedCell {
    const { file, start, declared } = this.open(source, (name) => source.includes(name));
    const program = this.project.service.getProgram()!;
    const cell = program.getSourceFile(file)!;
    const problems = [...withImportedFiles(program, cell)].flatMap((checked) => {
      const syntax = program.getSyntacticDiagnostics(checked);
      const all = syntax.length > 0 ? syntax : program.getSemanticDiagnostics(checked);
      return all.filter((one) => (checked !== cell || one.start! >= start) && !isTolerated(one, program));
    });
    if (problems.length > 0) throw new CompileError(problems, cell);
    const own = cell.statements.filter((statement) => statement.getStart() >= start);
    return { text: cell.text, declared, imports: importsOf(own, program.getTypeChecker()) };
  }

  /** Lets later cells see these of a cell's declarations. */
  accept({ text }: CheckedCell, declared: readonly Declared[]): void {
    if (declared.length === 0 && !/\bdeclare\b/.test(text)) return;
    const name = `__cell_${++this.accepted}__`;
    this.project.set(`${name}.ts`, text + this.names.add(`./${name}`, declared));
  }

  complete(source: string, position: number): Completions {
    const { file, start } = this.open(source, () => true);
    const options = { includeCompletionsWithInsertText: false };
    return completions(
      this.project.service.getCompletionsAtPosition(file, start + position, options),
      source,
      position,
      start,
    );
  }

  /** The type and documentation of the name at a position. */
  inspect(source: string, position: number): string | undefined {
    const { file, start } = this.open(source, (name) => source.includes(name));
    const at = (offset: number): ts.QuickInfo | undefined =>
      this.project.service.getQuickInfoAtPosition(file, start + offset);
    // Shift-Tab is mostly pressed just after a name, or after the bracket that follows it.
    const info = at(position) ?? at(Math.max(0, source.slice(0, position).replace(/\(\s*$/, "").length - 1));
    return info && printQuickInfo(info as never);
  }

  /** Makes it the current cell, which starts on the second line of its file. */
  private open(
    source: string,
    wanted: (name: string) => boolean,
  ): { file: string; start: number; declared: Declared[] } {
    const declared = declarationsOf(parse(source));
    const header = this.names.header(declared, wanted);
    return { file: this.project.set(CURRENT, header + source), start: header.length, declared };
  }
}

/** The cell, and the TypeScript files in or below the notebook's folder that it imports. Others have their own rules. */
function withImportedFiles(program: ts.Program, cell: ts.SourceFile): Set<ts.SourceFile> {
  const files = new Set([cell]);
  for (const { statements } of files) {
    for (const statement of statements) {
      const specifier =
        (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) && statement.moduleSpecifier;
      const imported = specifier && program.getTypeChecker().getSymbolAtLocation(specifier)?.valueDeclaration;
      if (!imported || !ts.isSourceFile(imported) || imported.isDeclarationFile) continue;
      const name = path.relative(".", imported.fileName);
      if (/ts(x?)$/.test(name) && !/^\.\.|node_modules|^__cell_/.test(name)) files.add(imported);
    }
  }
  return files;
}
