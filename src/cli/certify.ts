import type { Command } from "commander";
import { checkCertificate } from "../certificate/check";
import { loadCertificate } from "../certificate/file";
import { certificateToSmv } from "../certificate/to-smv";
import { toMimeBundle } from "../view/bundle";
import { EXIT } from "./exit";
import { addSource, inputFiles, loadSource, type SourceFlags } from "./source";
import { print, printJson } from "./terminal";
import { checkOutputs, replaceFile } from "../support/files";

interface Flags extends SourceFlags {
  readonly smv?: string;
  readonly json?: boolean;
}

export function addCertifyCommand(program: Command): void {
  addSource(program.command("certify"))
    .description("check a certificate again, without the engines")
    .argument("<certificate>", "a file written by tmmc check --certificate")
    .option("--smv <file>", "also write a valid certificate as SMV, for NuSMV to confirm")
    .option("--json", "print JSON")
    .addHelpText("after", "\nExit codes: 0 valid, 1 rejected, 2 bad input.")
    .action(certify);
}

async function certify(source: string, path: string, flags: Flags): Promise<void> {
  checkOutputs({ "--smv": flags.smv }, { ...inputFiles(source, flags), "the certificate": path });
  const model = await loadSource(source, flags);
  const certificate = loadCertificate(path);
  const outcome = checkCertificate(model, certificate);
  if (flags.json) printJson(outcome);
  else {
    print((await toMimeBundle(outcome))!["text/plain"]);
  }
  if (outcome.valid && flags.smv !== undefined) {
    replaceFile(flags.smv, certificateToSmv(model, certificate));
  }
  process.exitCode = outcome.valid ? EXIT.ok : EXIT.failed;
}
