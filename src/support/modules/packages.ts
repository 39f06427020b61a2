// Packages and Node's own modules are loaded by Node, once.
import Module, { createRequire } from "node:module";
import path from "node:path";

/** The errors with which `require` turns down what only `import()` can load. */
const NEEDS_IMPORT = ["ERR_REQUIRE_ESM", "ERR_REQUIRE_ASYNC_MODULE", "ERR_PACKAGE_PATH_NOT_EXPORTED"];

const aliases = new Map<string, string>();
/** What `import()` had to load, by the importing folder and the specifier. */
const imported = new Map<string, object>();

/** Makes `require(name)` anywhere in this process give that file. */
export function aliasPackage(name: string, file: string): void {
  if (aliases.size === 0) {
    const loader = Module as unknown as { _resolveFilename(request: string, ...rest: unknown[]): string };
    const resolve = loader._resolveFilename;
    loader._resolveFilename = function (request, ...rest) {
      return aliases.get(request) ?? resolve.call(this, request, ...rest);
    };
  }
  aliases.set(name, file);
}

export function requirePackage(specifier: string, importer: string): unknown {
  return imported.get(keyOf(specifier, importer)) ?? createRequire(importer)(specifier);
}

/** Afterwards `requirePackage` gives it, whatever its format. */
export async function preparePackage(specifier: string, importer: string): Promise<void> {
  try {
    if (!specifier.startsWith("data:")) return void requirePackage(specifier, importer);
  } catch (error) {
    if (!NEEDS_IMPORT.includes((error as NodeJS.ErrnoException)?.code ?? "")) throw error;
  }
  // `import()` resolves from the file that it stands in.
  const standIn = new Module(importer) as Module & { _compile(code: string, file: string): void };
  standIn._compile("module.exports = (specifier) => import(specifier);", importer);
  const namespace: object = await standIn.exports(specifier);
  const exports = Object.defineProperty({}, "__esModule", { value: true });
  for (const name of Object.keys(namespace).filter((key) => key !== "__esModule")) {
    Object.defineProperty(exports, name, { enumerable: true, get: () => Reflect.get(namespace, name) });
  }
  imported.set(keyOf(specifier, importer), exports);
}

function keyOf(specifier: string, importer: string): string {
  return `${path.dirname(importer)}\0${specifier}`;
}
