import { Option, type Command } from "commander";
import { toPromela } from "../languages/promela/write";
import { toSmv } from "../languages/smv/write";
import { guessWarning } from "../model/guesses";
import type { Model } from "../model/types";
import { buildWithin } from "../run/build";
import { addLimitFlags, commandLimits } from "./flags";
import { addSource, inputFiles, loadSource, type SourceFlags } from "./source";
import { print, printNote } from "./terminal";
import { checkOutputs, replaceFile } from "../support/files";

const WRITERS = {
  smv: (model: Model) => toSmv(model),
  promela: (model: Model) => toPromela(model),
  json: (model: Model) => `${JSON.stringify(model)}\n`,
};

interface Flags extends SourceFlags {
  readonly to: keyof typeof WRITERS;
  readonly out?: string;
}

export function addExportCommand(program: Command): void {
  addLimitFlags(addSource(program.command("export")))
    .description("write a model in another language")
    .addOption(new Option("--to <language>", "what to write").choices(Object.keys(WRITERS)).makeOptionMandatory())
    .option("--out <file>", "write it here instead of printing it")
    .action(async (source: string, flags: Flags) => {
      checkOutputs({ "--out": flags.out }, inputFiles(source, flags));
      const model = await loadSource(source, flags);
      const text = await buildWithin(commandLimits(flags), () => WRITERS[flags.to](model), "writing the model");
      const warning = guessWarning(model);
      if (warning) printNote(`warning: ${warning}`);
      if (flags.out === undefined) print(text);
      else replaceFile(flags.out, text);
    });
}
