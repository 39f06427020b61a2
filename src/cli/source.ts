import type { Command } from "commander";
import { existsSync } from "node:fs";
import { InputError } from "../support/errors";
import { familyNamed } from "../experiment/options";
import type { Model } from "../model/types";
import { addFamilyFlags, familyParams, wholeNumber, type FamilyFlags } from "./flags";
import { printNote } from "./terminal";
import { lazy } from "../support/lazy";

const { loadModel } = lazy<typeof import("../model/file")>(() => require("../model/file"));
const { loadSmv } = lazy<typeof import("../languages/smv/load")>(() => require("../languages/smv/load"));

export interface SourceFlags extends FamilyFlags {
  readonly size?: number;
}

/** Adds the argument that names a model, and the flags that go with a family. */
export function addSource(command: Command): Command {
  return addFamilyFlags(
    command
      .argument("<model>", "an SMV file, a saved model (.json), or a family such as mux-sem with -n")
      .option("-n, --size <n>", "the family's number of processes", wholeNumber),
  );
}

export function loadSource(source: string, flags: SourceFlags): Model {
  const model = namesFile(source, flags) ? readFile(source, flags) : buildFamily(source, flags);
  for (const warning of model.warnings) printNote(`warning: ${warning}`);
  return model;
}

function namesFile(source: string, { size }: SourceFlags): boolean {
  return /[./\\]/.test(source) || (size === undefined && existsSync(source));
}

function readFile(path: string, flags: SourceFlags): Model {
  if (flags.size !== undefined || Object.keys(familyParams(flags)).length > 0) {
    throw new InputError(`-n, --faulty, --modulus and --param are for families, but ${path} is a file.`);
  }
  if (/\.json$/i.test(path)) return loadModel(path);
  return loadSmv(path);
}

function buildFamily(name: string, flags: SourceFlags): Model {
  const family = familyNamed(name);
  if (flags.size === undefined) throw new InputError(`${name} is a family, so it needs a size, such as -n 4.`);
  const params = Object.entries(familyParams(flags)).map(([parameter, values]) => {
    if (values.length > 1) throw new InputError(`Only tmmc sweep takes several values of ${parameter}.`);
    return [parameter, values[0]];
  });
  return family(flags.size, Object.fromEntries(params));
}
