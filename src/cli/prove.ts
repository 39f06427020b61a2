import type { Command } from "commander";
import { certificateAt, toSmtLib } from "../parametric/evidence";
import { prove } from "../run/prove";
import { buildWithin } from "../run/build";
import type { Provable, ProofParams } from "../parametric/reading";
import type { Proof } from "../parametric/types";
import { InputError, LimitError } from "../support/errors";
import { checkOutputs, replaceFile } from "../support/files";
import { blocksToText } from "../view/blocks-text";
import { invariantsLatex } from "../view/export/invariant";
import { proofBlocks } from "../view/tables/proof";
import { exitCodeOf, numbered, saveCertificates } from "./check";
import { addFamilyFlags, addLimitFlags, commandLimits, oneOfEachParam, repeatable, wholeNumber } from "./flags";
import type { FamilyFlags, LimitFlags } from "./flags";
import { inputFiles, loadFamily } from "./source";
import { print, printJson, printNote } from "./terminal";

interface Flags extends FamilyFlags, LimitFlags {
  readonly from?: number;
  readonly upTo?: number;
  readonly property?: string[];
  readonly json?: boolean;
  readonly smt?: string;
  readonly latex?: string;
  readonly certificate?: string;
  readonly size?: number;
}

export function addProveCommand(program: Command): void {
  addLimitFlags(addFamilyFlags(program.command("prove")))
    .description("decide invariants for every number of processes")
    .argument("<family>", "a .ts or .js file that exports a program, a .cub file, or a ready-made family")
    .option("--from <n>", "the least number of processes to answer for (default: 1)", wholeNumber)
    .option("--up-to <n>", "the largest size to check where there is no proof (default: 8 or more)", wholeNumber)
    .option("--property <name>", "decide only this invariant (repeatable)", repeatable)
    .option("--json", "print JSON")
    .option("--smt <file>", "save the obligations of the proofs, in SMT-LIB")
    .option("--latex <file>", "save the invariants, in LaTeX")
    .option("--certificate <file>", "save each proof as a certificate for the size that -n gives")
    .option("-n, --size <n>", "the size of the certificates", wholeNumber)
    .addHelpText("after", "\nExit codes: 0 all pass, 1 one fails, 2 bad input, 3 one is undecided or there is none.")
    .action(run);
}

async function run(source: string, flags: Flags): Promise<void> {
  const { from, upTo, timeout, smt, latex, certificate, size } = flags;
  if ((certificate === undefined) !== (size === undefined)) {
    throw new InputError("--certificate and -n go together. To check one size, use tmmc check.");
  }
  const limits = commandLimits(flags);
  const family: Provable = await loadFamily(source, flags).catch((error) => {
    if (!(error instanceof LimitError)) throw error;
    return Object.defineProperty(() => Promise.reject(error), "name", { value: source });
  });
  const params = oneOfEachParam(flags);
  const check = (certificates: readonly string[]): void =>
    checkOutputs({ "--smt": smt, "--latex": latex, "--certificate": certificates }, inputFiles(source, {}));
  check(numbered(certificate, 1));
  const options = { from, upTo, timeout, params, memoryMb: flags.memory, properties: flags.property };
  const proof = await prove(family, options, limits.deadline);
  // The answer comes first, so that a file that cannot be written does not cost it.
  if (flags.json) printJson(proof);
  else print(blocksToText(proofBlocks(proof, Infinity), Infinity));
  check(numbered(certificate, proof.results.length));
  if (smt ?? latex ?? certificate)
    await buildWithin(limits, () => saveEvidence(family, params, proof, flags), "saving the proofs");
  process.exitCode = exitCodeOf(proof);
}

function saveEvidence(
  family: Provable,
  params: ProofParams,
  proof: Proof,
  { smt, latex, certificate, size }: Flags,
): void {
  const proved = proof.results.filter(({ invariant }) => invariant);
  if (proved.length === 0) {
    return printNote("Nothing is proved for every n, so no file was written.");
  }
  if (smt !== undefined)
    replaceFile(smt, proved.map((result) => toSmtLib(family, result, params)).join("\n(reset)\n\n"));
  if (latex !== undefined) replaceFile(latex, invariantsLatex(proof));
  saveCertificates(
    numbered(certificate, proof.results.length),
    proof.results,
    (result) => result.invariant && certificateAt(family, result, size!, params),
  );
}
