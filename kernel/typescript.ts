import ts from "typescript";
import { aliasPackage } from "../src/support/modules/packages";

// tslab's own compiler is a fork of TypeScript 5.0, which knows neither Node 20 nor packages' `exports`.
aliasPackage("@tslab/typescript-for-tslab", require.resolve("typescript"));
aliasPackage("tslab", require.resolve("tslab"));

export { ts };

export function parse(code: string, kind = ts.ScriptKind.TS): ts.SourceFile {
  return ts.createSourceFile("cell", code, ts.ScriptTarget.Latest, true, kind);
}
