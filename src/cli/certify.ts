import type { Command } from "commander";
import { checkCertificate } from "../certificate/check";
import { loadCertificate } from "../certificate/file";
import { certificateToSmv } from "../certificate/to-smv";
import type { CertificateCheck } from "../certificate/types";
import { toMimeBundle } from "../view/bundle";
import { buildWithin } from "../run/build";
import { EXIT } from "./exit";
import { addLimitFlags, commandLimits } from "./flags";
import { addSource, inputFiles, loadSource, type SourceFlags } from "./source";
import { print, printJson, withLimitAsJson } from "./terminal";
import { checkOutputs, replaceFile } from "../support/files";

interface Flags extends SourceFlags {
  readonly smv?: string;
  readonly json?: boolean;
}

export function addCertifyCommand(program: Command): void {
  addLimitFlags(addSource(program.command("certify")))
    .description("check a certificate again, without the engines")
    .argument("<certificate>", "a file written by tmmc check --certificate")
    .option("--smv <file>", "also write a valid certificate as SMV, for NuSMV to confirm")
    .option("--json", "print JSON")
    .addHelpText("after", "\nExit codes: 0 valid, 1 rejected, 2 bad input, 3 a limit was reached.")
    .action((source: string, path: string, flags: Flags) => withLimitAsJson(flags, certify(source, path, flags)));
}

async function certify(source: string, path: string, flags: Flags): Promise<void> {
  checkOutputs({ "--smv": flags.smv }, { ...inputFiles(source, flags), "the certificate": path });
  const model = await loadSource(source, flags);
  const certificate = loadCertificate(path);
  const check = (): CertificateCheck => checkCertificate(model, certificate);
  const outcome = await buildWithin(commandLimits(flags), check, "checking the certificate");
  if (flags.json) printJson(outcome);
  else print((await toMimeBundle(outcome))!["text/plain"]);
  if (outcome.valid && flags.smv !== undefined) {
    replaceFile(flags.smv, certificateToSmv(model, certificate));
  }
  process.exitCode = outcome.valid ? EXIT.ok : EXIT.failed;
}
