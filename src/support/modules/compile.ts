import path from "node:path";
import vm from "node:vm";
import { InputError } from "../errors";
import { SourceText } from "../source-text";
import { registerScript, shortPath } from "../sources";
import { DYNAMIC_IMPORT, IMPORT_META, STATIC_IMPORT } from "./names";
import { transpile, type Transpiled } from "./transpile";

/** What a module's code is given. */
export interface Surroundings {
  readonly require: (specifier: string) => unknown;
  readonly module: { exports: unknown };
  readonly importLater: (specifier: string) => Promise<unknown>;
  readonly meta: { readonly url: string; readonly filename: string; readonly dirname: string };
}

export interface Compiled extends Omit<Transpiled, "code" | "placeAt"> {
  readonly source: SourceText;
  readonly isEsModule: boolean;
  /** Gives a promise if it has a top-level `await`. */
  run(surroundings: Surroundings): unknown;
}

const PARAMETERS = `exports, require, module, __filename, __dirname, ${STATIC_IMPORT}, ${DYNAMIC_IMPORT}, ${IMPORT_META}`;
const NO_IMPORTS = { imports: [], names: [], hasTopLevelAwait: false };

/** A TypeScript, JavaScript or JSON file as a function. Plain CommonJS and JSON do without the compiler. */
export function compile(file: string, text: string): Compiled {
  const source = new SourceText(text, shortPath(file));
  const extension = path.extname(file).toLowerCase();
  if (extension === ".json") {
    return { ...NO_IMPORTS, source, isEsModule: false, run: ({ module }) => (module.exports = parseJson(source)) };
  }
  if (/^\.c?js$/.test(extension) && !/\b(import|await)\s*[([`]/.test(text)) {
    try {
      const code = source.text.replace(/^#!/, "//");
      return link(file, source, { ...NO_IMPORTS, code, placeAt: (offset) => source.place(offset) });
    } catch {
      // It is an ES module, or has a mistake that the compiler will place.
    }
  }
  const transpiled = transpile(source, extension, "commonjs");
  try {
    return link(file, source, transpiled);
  } catch (error) {
    throw new InputError(`${source.file}: ${(error as Error).message}`);
  }
}

function link(file: string, source: SourceText, { code, placeAt, ...rest }: Transpiled): Compiled {
  // In a function of its own, the code may declare any of the parameters' names.
  const opening = `(function (${PARAMETERS}) { return (${rest.hasTopLevelAwait ? "async " : ""}() => {`;
  const script = `${opening}${code}\n})(); })`;
  const body: (...parameters: unknown[]) => unknown = vm.runInThisContext(script, { filename: file });
  registerScript(file, script, (offset) => placeAt(Math.max(0, Math.min(offset - opening.length, code.length))));
  return {
    ...rest,
    source,
    isEsModule: /^Object\.defineProperty\(exports, "__esModule"/m.test(code),
    run: ({ require, module, importLater, meta }) =>
      body.call(module.exports, module.exports, require, module, file, meta.dirname, require, importLater, meta),
  };
}

function parseJson(source: SourceText): unknown {
  try {
    return JSON.parse(source.text);
  } catch (error) {
    throw new InputError(`${source.file} is not JSON: ${(error as Error).message}`);
  }
}
