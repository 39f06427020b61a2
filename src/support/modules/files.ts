import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { isLibrary } from "../sources/library";
import { readTextFile } from "../text-file";

const EXTENSIONS = [".ts", ".tsx", ".js", ".json", ".mts", ".mjs", ".cts", ".cjs", ".jsx"];
/** A larger file is taken to be unchanged while its size and times are. A clock's tick can hide a quick edit. */
const MOST_REREAD = 2 ** 20;

/** The user's own files, which may change while a kernel runs, and the modules that cells define. */
export class UserFiles {
  private readonly virtual = new Map<string, string>();
  private readonly large = new Map<string, { readonly stamp: string; readonly text: string }>();

  define(file: string, text: string): void {
    this.virtual.set(file, text);
  }

  exists(file: string): boolean {
    return this.virtual.has(file) || statOf(file)?.isFile() === true;
  }

  read(file: string): string {
    const defined = this.virtual.get(file);
    if (defined !== undefined) return defined;
    const stats = statOf(file);
    if (!stats || stats.size <= MOST_REREAD) return readTextFile(file);
    const stamp = `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    if (this.large.get(file)?.stamp !== stamp) this.large.set(file, { stamp, text: readTextFile(file) });
    return this.large.get(file)!.text;
  }

  /** The file that a specifier names, as TypeScript would find it. Undefined for what is left to Node. */
  resolve(specifier: string, importer: string): string | undefined {
    const named = specifier.startsWith("file:") ? fileURLToPath(specifier) : specifier;
    const isPath = /^\.\.?([\\/]|$)/.test(named) || path.isAbsolute(named);
    const isOwn = isPath || named.startsWith("#") || isLinkedPackage(named, importer);
    const found =
      (isPath ? this.find(named, importer) : undefined) ?? (isOwn ? resolvedByNode(named, importer) : undefined);
    if (found === undefined || this.virtual.has(found)) return found;
    const file = fs.realpathSync(found);
    return EXTENSIONS.includes(path.extname(file).toLowerCase()) && !isLibrary(file) ? file : undefined;
  }

  private find(named: string, importer: string): string | undefined {
    const base = path.resolve(path.dirname(importer), named);
    // In TypeScript, "./a.js" means a.ts.
    const typed = base.replace(/(?<=\.[cm]?)js(?=x?$)/, "ts");
    const candidates = /ts$/.test(importer) ? [typed, base] : [base, typed];
    const completed = [...EXTENSIONS.map((extension) => base + extension), path.join(base, "index.ts")];
    return [...candidates, ...completed].find((file) => this.exists(file));
  }
}

/** A workspace, or the result of `npm link`, is the user's own code. */
function isLinkedPackage(specifier: string, importer: string): boolean {
  const name = /^(@[^/]+\/)?[^/:]+(?=\/|$)/.exec(specifier)?.[0];
  const folders = (name && createRequire(importer).resolve.paths(specifier)) || [];
  return folders.some((folder) => statOf(path.join(folder, name!), fs.lstatSync)?.isSymbolicLink());
}

function resolvedByNode(specifier: string, importer: string): string | undefined {
  try {
    const file = createRequire(importer).resolve(specifier);
    return fs.existsSync(file) ? file : undefined;
  } catch {
    return undefined;
  }
}

function statOf(file: string, stat = fs.statSync): fs.Stats | undefined {
  try {
    return stat(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
