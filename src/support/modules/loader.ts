import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../errors";
import { shortPath } from "../sources";
import { didYouMean } from "../suggest";
import { compile, type Compiled, type Surroundings } from "./compile";
import { UserFiles } from "./files";
import { aliasPackage, preparePackage, requirePackage } from "./packages";

interface Loaded {
  readonly text: string;
  readonly compiled: Compiled;
  readonly module: { exports: unknown };
  /** The user's files that it has imported. */
  readonly uses: Set<string>;
  finished: boolean;
  /** Present if it was started by `import`. */
  running?: Promise<void>;
}

/**
 * Runs the user's own TypeScript, JavaScript and JSON files. Node could not run the first, nor forget an ES module once
 * it has been edited. `importer` is always the absolute path of a file, which need not exist.
 */
export class Loader {
  readonly files = new UserFiles();
  private readonly loaded = new Map<string, Loaded>();

  constructor() {
    aliasPackage("tmmc", require.resolve("../../index"));
  }

  /** As `import()`: a module's exports, with those of CommonJS and JSON as `default` too. */
  async import(specifier: string, importer: string): Promise<Record<string, unknown>> {
    await this.prepare(specifier, importer, []);
    return namespaceOf(this.require(specifier, importer));
  }

  require(specifier: string, importer: string): unknown {
    const file = this.resolve(specifier, importer);
    if (file === undefined) return requirePackage(specifier, importer);
    const known = this.loaded.get(file);
    if (known) return known.module.exports;
    const entry = this.open(file);
    try {
      if (entry.compiled.hasTopLevelAwait) {
        throw new InputError(`${shortPath(file)} has a top-level await, so it needs import, not require.`);
      }
      this.run(file, entry);
    } finally {
      if (!entry.finished) this.loaded.delete(file);
    }
    return entry.module.exports;
  }

  /** What a module is given, or a cell that stands in for the file `importer`. */
  surroundingsOf(importer: string): Omit<Surroundings, "module"> {
    const { resolve, cache } = createRequire(importer);
    const require = (specifier: string): unknown => this.require(specifier, importer);
    return {
      require: Object.assign(require, { resolve, cache }),
      importLater: (specifier) => this.import(String(specifier), importer),
      meta: { url: pathToFileURL(importer).href, filename: importer, dirname: path.dirname(importer) },
    };
  }

  /** Forgets the files that have been edited, and all that import them. One that is gone is kept. */
  forgetEdited(): void {
    for (const [file, { text }] of this.loaded) {
      if (this.files.exists(file) && this.files.read(file) !== text) this.forget(file);
    }
  }

  /** Forgets the files that an interrupt left half run. */
  forgetUnfinished(): void {
    for (const [file, { finished }] of this.loaded) if (!finished) this.forget(file);
  }

  private forget(file: string): void {
    if (!this.loaded.delete(file)) return;
    for (const [other, { uses }] of this.loaded) if (uses.has(file)) this.forget(other);
  }

  private resolve(specifier: string, importer: string): string | undefined {
    const file = this.files.resolve(specifier, importer);
    if (file !== undefined) this.loaded.get(importer)?.uses.add(file);
    return file;
  }

  /** Runs a module and all that it imports, waiting where they wait. `chain` holds the files that led here. */
  private async prepare(specifier: string, importer: string, chain: readonly string[]): Promise<void> {
    const file = this.resolve(specifier, importer);
    if (file === undefined) return preparePackage(specifier, importer);
    if (chain.includes(file)) return;
    const known = this.loaded.get(file);
    // Waiting for a file that is waiting for the importer would never end.
    if (known) return this.reaches(file, importer) ? undefined : known.running;
    const entry = this.open(file);
    const start = async (): Promise<void> => {
      for (const imported of entry.compiled.imports) await this.prepare(imported, file, [...chain, file]);
      this.checkNames(file, entry.compiled);
      await this.run(file, entry);
    };
    entry.running = start().finally(() => entry.finished || this.forget(file));
    return entry.running;
  }

  private reaches(from: string, to: string): boolean {
    const reached = new Set([from]);
    for (const file of reached) for (const used of this.loaded.get(file)?.uses ?? []) reached.add(used);
    return reached.has(to);
  }

  private open(file: string): Loaded {
    const text = this.files.read(file);
    const compiled = compile(file, text);
    const exports = compiled.isEsModule ? Object.defineProperty({}, "__esModule", { value: true }) : {};
    const entry = { text, compiled, module: { exports }, uses: new Set<string>(), finished: false };
    this.loaded.set(file, entry);
    return entry;
  }

  private run(file: string, entry: Loaded): unknown {
    const surroundings = this.surroundingsOf(file);
    // With a parent, a script that can also be run by itself knows that it is not.
    const details = { id: file, filename: file, parent: module, require: surroundings.require };
    const result = entry.compiled.run({ ...surroundings, module: Object.assign(entry.module, details) });
    if (entry.compiled.hasTopLevelAwait) return (result as Promise<void>).then(() => (entry.finished = true));
    return (entry.finished = true);
  }

  /** Nothing has checked the types, and a misspelt import would silently be undefined. */
  private checkNames(importer: string, { names, source }: Compiled): void {
    for (const { specifier, name, at } of names) {
      const file = this.files.resolve(specifier, importer);
      if (file === undefined ? specifier !== "tmmc" : !this.loaded.get(file)?.finished) continue;
      const exports = namespaceOf(this.require(specifier, importer));
      if (name in exports) continue;
      throw source.error(at, `"${specifier}" exports no ${name}.${didYouMean(name, Object.keys(exports))}`);
    }
  }
}

function namespaceOf(exports: unknown): Record<string, unknown> {
  const object = Object(exports);
  if (object.__esModule || object[Symbol.toStringTag] === "Module") return object;
  const names = Array.isArray(exports) || object !== exports ? [] : Object.getOwnPropertyNames(object);
  const namespace = { default: exports };
  for (const name of names.filter((own) => own !== "default")) {
    Object.defineProperty(namespace, name, { enumerable: true, get: () => object[name] });
  }
  return namespace;
}
