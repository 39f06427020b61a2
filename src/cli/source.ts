import type { Command } from "commander";
import { existsSync } from "node:fs";
import { extname } from "node:path";
import { loadCubicle } from "../languages/cubicle/load";
import { loadDve } from "../languages/dve/load";
import { hasOneSize } from "../languages/program/program";
import { loadSmv } from "../languages/smv/load";
import { loadModel } from "../model/file";
import { fitOrder } from "../model/order-file";
import { InputError } from "../support/errors";
import { buildModel, buildWithin } from "../run/build";
import { checkModel, familyNamed } from "../run/options";
import type { Model, State } from "../model/types";
import type { NamedPaths } from "../support/files";
import { importModule, inUserCode } from "../support/modules";
import { isRecord } from "../support/rules";
import { addFamilyFlags, commandLimits, familyParams, oneOfEachParam, repeatable, wholeNumber } from "./flags";
import type { FamilyFlags, LimitFlags } from "./flags";
import { printNote } from "./terminal";

export interface SourceFlags extends FamilyFlags, LimitFlags {
  readonly size?: number;
  readonly invariant?: string[];
}

/** The user's own may be asynchronous. */
type Family = ((n: number, params?: State) => Model | Promise<Model>) & { readonly wraps?: object };

interface Reader {
  /** Whether it takes further invariants, written in the file's own language. */
  readonly takesInvariants?: true;
  read(path: string, invariants?: string[]): Family | Model | Promise<Family | Model>;
}

const SMV: Reader = { takesInvariants: true, read: (path, invariants) => loadSmv(path, { invariants }) };

/** By extension. A file with any other is SMV. */
const READERS = new Map<string, Reader>([
  [".json", { read: (path) => loadModel(path) }],
  [".dve", { takesInvariants: true, read: (path, invariants) => loadDve(path, { invariants }) }],
  [".cub", { read: (path) => loadCubicle(path) }],
  ...[".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"].map((extension) => [extension, { read: readModule }] as const),
]);

/** Adds the argument that names a model, and the flags that go with it. */
export function addSource(command: Command): Command {
  return addFamilyFlags(
    command
      .argument("<model>", "a file (.ts, .js, .smv, .dve, .cub, .json), or a family such as mux-sem")
      .option("-n, --size <n>", "the family's number of processes", wholeNumber),
  ).option(
    "--invariant <expression>",
    "add an invariant to an SMV or DVE file, in its language (repeatable)",
    repeatable,
  );
}

/** The model that an argument and its flags name. Its warnings are printed. Throws a limit. */
export async function loadSource(source: string, flags: SourceFlags): Promise<Model> {
  const found = await loadFamilyOrModel(source, flags);
  if (typeof found !== "function" && (flags.size !== undefined || Object.keys(familyParams(flags)).length > 0)) {
    throw new InputError(`-n, --faulty, --modulus and --param are for families, but ${source} is one model.`);
  }
  const model =
    typeof found === "function"
      ? await buildModel(commandLimits(flags), () => build(found, source, flags), `What ${source} builds`)
      : found;
  for (const warning of model.warnings) printNote(`warning: ${warning}`);
  return model;
}

/** For the commands that choose the sizes themselves. */
export async function loadFamily(source: string, { timeout, memory }: LimitFlags = {}): Promise<Family> {
  const found = isPath(source) ? await loadFamilyOrModel(source, { timeout, memory }) : familyNamed(source);
  if (typeof found === "function") return found;
  throw new InputError(`${source} is one model, but this command needs a family: a function from a size to a model.`);
}

/** What an argument names: a file, which is read by its extension, or a ready-made family. */
async function loadFamilyOrModel(source: string, flags: SourceFlags = {}): Promise<Family | Model> {
  const reader: Reader = namesFile(source, flags)
    ? (READERS.get(extname(source).toLowerCase()) ?? SMV)
    : { read: familyNamed };
  if (flags.invariant && !reader.takesInvariants) {
    throw new InputError(
      `--invariant is for SMV and DVE files, and ${source} is neither. In TypeScript, use invariant or withInvariant.`,
    );
  }
  return buildWithin(commandLimits(flags), () => reader.read(source, flags.invariant));
}

/** Warns of the names in the file of `--order` that the model lacks. */
export function warnOfOrder(model: Model, order: readonly string[] | undefined): void {
  for (const warning of order ? fitOrder(model, order).warnings : []) printNote(`warning: ${warning}`);
}

/** The files that a command reads, which no output may replace. */
export function inputFiles(sources: string | string[], flags: SourceFlags & { readonly order?: string }): NamedPaths {
  return { "the model": [sources].flat().filter((source) => namesFile(source, flags)), "--order": flags.order };
}

async function readModule(path: string): Promise<Family | Model> {
  // Standard output is for the answer, so what the file logs goes to standard error.
  globalThis.console = new console.Console(process.stderr);
  const { default: exported, ...named } = await importModule(path);
  if (typeof exported === "function") {
    const family: Family = (...args) => inUserCode(() => exported(...args));
    // `prove` reads the program itself.
    return Object.defineProperties(family, { wraps: { value: exported }, name: { value: exported.name || path } });
  }
  if (isRecord(exported) && exported.format === "tmmc-model")
    return checkModel(exported, `The default export of ${path}`);
  const candidate = Object.keys(named).find((name) => typeof named[name] === "function" || isRecord(named[name]));
  const advice = candidate === undefined ? "" : ` Add a line such as: export default ${candidate};`;
  throw new InputError(
    `${path} must have a default export that is a model, or a function from a size to one.${advice}`,
  );
}

function isPath(source: string): boolean {
  return /[./\\]/.test(source);
}

function namesFile(source: string, { size }: SourceFlags): boolean {
  return isPath(source) || (size === undefined && existsSync(source));
}

function build(family: Family, source: string, flags: SourceFlags): ReturnType<Family> {
  const { size } = flags;
  const ignoresSize = family.wraps !== undefined && (hasOneSize(family.wraps) || takesNothing(family.wraps));
  if (ignoresSize && size !== undefined)
    printNote(`warning: ${source} never uses n, so it has one size, and -n is ignored.`);
  if (!ignoresSize && size === undefined)
    throw new InputError(`${source} is a family, so it needs a size, such as -n 4.`);
  return family(size!, oneOfEachParam(flags));
}

/** A function's `length` does not count a parameter that has a default. */
function takesNothing(family: object): boolean {
  const text = String(family);
  return /^[\w\s]*\(\s*\)/.test(text) && !/\barguments\b|\[native code\]/.test(text);
}
