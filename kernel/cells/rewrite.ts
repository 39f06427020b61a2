// Turns a cell's JavaScript into a function whose top-level declarations assign to the notebook's variables.
import { DYNAMIC_IMPORT, IMPORT_META } from "../../src/support/modules/names";
import { parse, ts } from "../typescript";
import { namesOf, variablesIn } from "./declarations";

/** What a rewritten cell reports to. */
export interface CellHooks {
  /** Stands between the cell and what it awaits. */
  guard(awaited: unknown): unknown;
  /** A top-level statement is over, and has declared these names. */
  passed(...names: string[]): void;
  /** The value of its last statement, if that is an expression. */
  result?: unknown;
}

export type CellFunction = (hooks: CellHooks, dynamicImport: unknown, meta: unknown) => Promise<void>;

export interface Rewritten {
  /** The text of a {@link CellFunction}. No function inside it is changed. */
  readonly code: string;
  readonly variables: readonly string[];
  /** Where an offset in `code` was before. */
  originOf(offset: number): number;
}

type Edit = readonly [start: number, end: number, text: string];

const HOOKS = "__cell__";

export function rewriteCell(javascript: string): Rewritten {
  // As a module, so that `await` is an operator.
  const statements = parse(`${javascript}\nexport {};`, ts.ScriptKind.JS).statements.slice(0, -1);
  const last = statements.findLast((statement) => !ts.isExportDeclaration(statement));
  const output = new Splicer(javascript);
  output.add(`(async (${HOOKS}, ${DYNAMIC_IMPORT}, ${IMPORT_META}) => {`);
  for (const hoisted of statements.filter(ts.isFunctionDeclaration)) {
    if (!hoisted.name) continue;
    output.add(`${hoisted.name.text} = `);
    output.copy(startAfterExport(hoisted), hoisted.end);
    output.add(";\n");
  }
  const variables: string[] = [];
  for (const statement of statements) {
    if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) continue;
    const names = [statement, ...variablesIn(statement)].flatMap(namesOf);
    variables.push(...names);
    if (!ts.isFunctionDeclaration(statement)) {
      const isClass = ts.isClassDeclaration(statement);
      const isShown = statement === last && ts.isExpressionStatement(statement);
      output.add(isClass ? `${names[0] ?? `${HOOKS}.result`} = ` : isShown ? `${HOOKS}.result = (` : "");
      const edits = [...variablesIn(statement).flatMap(asAssignments), ...guardedAwaits(statement)];
      output.copy(startAfterExport(statement), isShown ? statement.expression.end : statement.end, edits);
      output.add(isShown ? ")" : "");
    }
    output.add(`;${HOOKS}.passed(${names.map((name) => JSON.stringify(name))});\n`);
  }
  output.add("})");
  return { code: output.text, variables, originOf: (offset) => output.originOf(offset) };
}

function startAfterExport(statement: ts.Statement): number {
  if (ts.isExportAssignment(statement)) return statement.expression.getStart();
  const keywords = [ts.SyntaxKind.ExportKeyword, ts.SyntaxKind.DefaultKeyword];
  const modifiers = ts.canHaveModifiers(statement) ? ts.getModifiers(statement) : undefined;
  return modifiers?.findLast(({ kind }) => keywords.includes(kind))?.end ?? statement.getStart();
}

/** `let a, { b } = c` becomes `void (a = undefined, { b } = c)`, and `for (var k in o)` becomes `for (k in o)`. */
function asAssignments(list: ts.VariableDeclarationList): Edit[] {
  const keyword = [list.getStart(), list.declarations[0].getStart()] as const;
  if (ts.isForInStatement(list.parent) || ts.isForOfStatement(list.parent)) return [[...keyword, ""]];
  const unset = ts.isSourceFile(list.parent.parent) ? list.declarations.filter(({ initializer }) => !initializer) : [];
  return [
    [...keyword, "void ("],
    ...unset.map(({ end }): Edit => [end, end, " = undefined"]),
    [list.end, list.end, ")"],
  ];
}

function guardedAwaits(node: ts.Node): Edit[] {
  const edits: Edit[] = [];
  const visit = (inner: ts.Node): void => {
    if (ts.isAwaitExpression(inner)) {
      const [start, end] = [inner.expression.getStart(), inner.end];
      edits.push([start, start, `${HOOKS}.guard(`], [end, end, ")"]);
    }
    if (!ts.isFunctionLike(inner)) ts.forEachChild(inner, visit);
  };
  visit(node);
  return edits;
}

/** Builds a text from parts of another, and remembers where they came from. */
class Splicer {
  text = "";
  private readonly parts: { readonly at: number; readonly from: number; readonly to: number }[] = [];

  constructor(private readonly original: string) {}

  add(text: string): void {
    this.text += text;
  }

  copy(from: number, to: number, edits: readonly Edit[] = []): void {
    for (const [start, end, text] of [...edits.toSorted(([a], [b]) => a - b), [to, to, ""] as const]) {
      this.parts.push({ at: this.text.length, from, to: start });
      this.text += this.original.slice(from, start) + text;
      from = end;
    }
  }

  originOf(offset: number): number {
    const part = this.parts.findLast(({ at }) => at <= offset);
    return part ? Math.min(part.from + offset - part.at, part.to) : 0;
  }
}
