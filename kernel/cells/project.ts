import path from "node:path";
import type { UserFiles } from "../../src/support/modules/files";
import { PACKAGE_ROOT } from "../paths";
import { ts } from "../typescript";

const OURS = path.join(PACKAGE_ROOT, "dist", path.sep).toLowerCase();

/** Only what this Node has, so that a missing method is a type error. */
const LIBRARIES =
  parseInt(process.versions.node) >= 22
    ? ["esnext"]
    : ["es2023", "es2024.arraybuffer", "es2024.regexp", "es2024.sharedmemory", "es2024.string", "esnext.disposable"];

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  lib: LIBRARIES.map((name) => `lib.${name}.d.ts`),
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  paths: {
    tmmc: [path.join(PACKAGE_ROOT, "dist", "src", "index.d.ts")],
    tslab: [require.resolve("tslab").replace(/\.js$/, ".d.ts")],
  },
  // Other type packages are read when they are imported, not at every start.
  typeRoots: [path.resolve(require.resolve("@types/node/package.json"), "..", "..")],
  types: ["node"],
  allowImportingTsExtensions: true,
  allowJs: true,
  experimentalDecorators: true,
  jsx: ts.JsxEmit.React,
  noEmit: true,
  skipLibCheck: true,
};

/** TypeScript's language service, over the texts that it is given and the files on disk as they now are. */
export class Project {
  readonly service: ts.LanguageService;
  private readonly texts = new Map<string, string>();
  private version = 0;

  constructor(files: UserFiles) {
    const exists = (file: string): boolean => this.texts.has(file) || files.exists(path.normalize(file));
    const read = (file: string): string | undefined =>
      this.texts.get(file) ?? (exists(file) ? files.read(path.normalize(file)) : undefined);
    const mayChange = (file: string): boolean => this.texts.has(file) || isUsers(file);
    // Each cell makes a new program, for which the compiler would read and resolve all the libraries again.
    const kept = new Map<string, unknown>();
    const keeping = <T>(file: string, key: string, find: () => T): T => {
      if (mayChange(file)) return find();
      if (!kept.has(key)) kept.set(key, find());
      return kept.get(key) as T;
    };
    const host: ts.LanguageServiceHost = {
      getCompilationSettings: () => OPTIONS,
      getProjectVersion: () => String(this.version),
      getScriptFileNames: () => [...this.texts.keys()],
      getScriptVersion: (file) => (mayChange(file) ? (read(file) ?? "") : "fixed"),
      getScriptSnapshot: (file) =>
        keeping(file, file, () => (exists(file) ? ts.ScriptSnapshot.fromString(read(file)!) : undefined)),
      resolveModuleNameLiterals: (literals, file, _, options, source) =>
        literals.map((literal) =>
          keeping(file, `${file}\0${literal.text}`, () => {
            const mode = ts.getModeForUsageLocation(source, literal, options);
            return ts.resolveModuleName(literal.text, file, options, host, undefined, undefined, mode);
          }),
        ),
      getCurrentDirectory: ts.sys.getCurrentDirectory,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      fileExists: exists,
      readFile: read,
      directoryExists: ts.sys.directoryExists,
      getDirectories: ts.sys.getDirectories,
      readDirectory: ts.sys.readDirectory,
      realpath: ts.sys.realpath,
    };
    // What a file failed to import may have been written or installed since.
    this.service = ts.createLanguageService(Object.assign(host, { hasInvalidatedResolutions: mayChange }));
  }

  /** Sets the text of a file in the notebook's folder, and gives the file's full name. */
  set(name: string, text: string): string {
    const file = path.resolve(name).replaceAll(path.sep, "/");
    this.texts.set(file, text);
    this.version++;
    return file;
  }
}

function isUsers(file: string): boolean {
  return !file.includes("/node_modules/") && !path.normalize(file).toLowerCase().startsWith(OURS);
}
