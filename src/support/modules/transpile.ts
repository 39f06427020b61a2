import { SourceMap } from "node:module";
import ts from "typescript";
import { SourceText } from "../source-text";
import type { PlaceAt } from "../sources";
import { Lines } from "../sources/lines";
import { DYNAMIC_IMPORT, IMPORT_META, STATIC_IMPORT } from "./names";

export interface Transpiled {
  readonly code: string;
  readonly placeAt: PlaceAt;
  /** The specifiers of the static imports that remain once types are gone, in order. */
  readonly imports: readonly string[];
  /** The values that it imports by name, with their offsets as typed. */
  readonly names: readonly { readonly specifier: string; readonly name: string; readonly at: number }[];
  readonly hasTopLevelAwait: boolean;
}

/**
 * Removes a text's types without checking them. `extension` says whether it is TypeScript. As `"commonjs"` its imports
 * and exports become calls and assignments; as `"module"` they all stay.
 */
export function transpile(source: SourceText, extension: string, format: "commonjs" | "module"): Transpiled {
  try {
    return convert(source, extension, format);
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    throw source.error(deepestPlace(source.text), "this is too long or too deeply nested to compile; split it up");
  }
}

/** The offset of the syntax tree's deepest leaf or, if there can be no tree, of the innermost bracket. */
function deepestPlace(text: string): number {
  try {
    const file = ts.createSourceFile("source.ts", text, ts.ScriptTarget.Latest);
    const nodes: ts.Node[] = [file];
    for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
    return nodes.at(-1)!.getStart(file);
  } catch {
    let [depth, most, at] = [0, 0, 0];
    for (const { 0: bracket, index } of text.matchAll(/[()[\]{}]/g)) {
      depth += "([{".includes(bracket) ? 1 : -1;
      if (depth > most) [most, at] = [depth, index];
    }
    return at;
  }
}

function convert(source: SourceText, extension: string, format: "commonjs" | "module"): Transpiled {
  const found: Findings = { imports: [], names: [], hasTopLevelAwait: false };
  const { outputText, sourceMapText, diagnostics } = ts.transpileModule(source.text, {
    // An .mts file would always come out as an ES module.
    fileName: `source${extension.replace(/^\.[cm]/, ".")}`,
    reportDiagnostics: true,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: format === "module" ? ts.ModuleKind.Preserve : ts.ModuleKind.CommonJS,
      verbatimModuleSyntax: format === "module",
      moduleDetection: format === "module" || /ts|mjs/.test(extension) ? ts.ModuleDetectionKind.Force : undefined,
      esModuleInterop: true,
      experimentalDecorators: true,
      jsx: ts.JsxEmit.React,
      newLine: ts.NewLineKind.LineFeed,
      sourceMap: true,
    },
    transformers: {
      before: [replaceImportForms(found)],
      after: format === "module" ? [] : [renameStaticImports(found)],
    },
  });
  const mistake = diagnostics?.find(({ file }) => file);
  if (mistake) throw source.error(mistake.start ?? 0, ts.flattenDiagnosticMessageText(mistake.messageText, " "));
  const code = outputText.replace(/^#!/, "//").replace(/\/\/# sourceMappingURL=\S*$/, "");
  const names = found.names.filter(({ name }) => usesImport(code, name));
  return { ...found, names, code, placeAt: mapBack(code, sourceMapText!, source) };
}

interface Findings {
  readonly imports: string[];
  readonly names: Transpiled["names"][number][];
  hasTopLevelAwait: boolean;
}

/** An imported value is read as `module_1.name`; an imported type leaves nothing behind. */
function usesImport(code: string, name: string): boolean {
  return new RegExp(`_\\d+\\.${name.replace(/[^\w]/g, "\\$&")}(?![\\w$])`).test(code);
}

function mapBack(code: string, mapText: string, source: SourceText): PlaceAt {
  const [compiled, typed] = [new Lines(code), new Lines(source.text)];
  let map: SourceMap | undefined;
  return (offset) => {
    const entry = (map ??= new SourceMap(JSON.parse(mapText))).findEntry(...compiled.positionOf(offset));
    return source.place("originalLine" in entry ? typed.offsetOf(entry.originalLine, entry.originalColumn) : 0);
  };
}

function replaceImportForms(found: Findings): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => {
    const named = (name: string, node: ts.Node): ts.Identifier =>
      ts.setTextRange(ts.factory.createIdentifier(name), node);
    const visit = (node: ts.Node): ts.Node => {
      if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) return named(IMPORT_META, node);
      if (node.kind === ts.SyntaxKind.ImportKeyword) return named(DYNAMIC_IMPORT, node);
      if (ts.isImportSpecifier(node)) {
        const specifier = (node.parent.parent.parent.moduleSpecifier as ts.StringLiteral).text;
        found.names.push({ specifier, name: (node.propertyName ?? node.name).text, at: node.getStart() });
      }
      if (waits(node) && !ts.findAncestor(node, ts.isFunctionLike)) found.hasTopLevelAwait = true;
      return ts.visitEachChild(node, visit, context);
    };
    return ts.visitEachChild(file, visit, context);
  };
}

function waits(node: ts.Node): boolean {
  if (ts.isVariableDeclarationList(node)) return (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing;
  return ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && node.awaitModifier !== undefined);
}

function renameStaticImports(found: Findings): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => {
    const visit = (node: ts.Node): ts.Node => {
      if (ts.isFunctionLike(node)) return node;
      const callee = ts.isCallExpression(node) && node.expression;
      // The compiler's own nodes have no position.
      if (!callee || !ts.isIdentifier(callee) || callee.text !== "require" || callee.pos >= 0) {
        return ts.visitEachChild(node, visit, context);
      }
      found.imports.push((node.arguments[0] as ts.StringLiteral).text);
      return ts.factory.updateCallExpression(node, ts.factory.createIdentifier(STATIC_IMPORT), [], node.arguments);
    };
    return ts.visitEachChild(file, visit, context);
  };
}
