import type { Command } from "commander";
import { extname } from "node:path";
import { ENGINES, type EngineName, type PropertyResult } from "../engines/types";
import { verify } from "../experiment/verify";
import { EXIT } from "./exit";
import { addCheckFlags, checkOptions, type CheckFlags } from "./flags";
import { addSource, loadSource, type SourceFlags } from "./source";
import { print, printJson, printNote } from "./terminal";
import { lazy, once } from "../support/lazy";

const { saveCertificate } = lazy<typeof import("../certificate/file")>(() => require("../certificate/file"));
const { writeOrder } = lazy<typeof import("../languages/smv/order-file")>(() => require("../languages/smv/order-file"));
const textViews = once<typeof import("../view/text")>(() => require("../view/text"));

interface Flags extends SourceFlags, CheckFlags {
  readonly engine?: EngineName;
  readonly certificate?: string;
  readonly writeOrder?: string;
}

export function addCheckCommand(program: Command): void {
  const command = addSource(program.command("check"))
    .description("check a model's invariants")
    .option("--engine <name>", `${ENGINES.join(", ")} (default: auto)`);
  addCheckFlags(command)
    .option("--certificate <file>", "save an inductive invariant for each pass")
    .option("--write-order <file.ord>", "save the variable order that the run ended with")
    .addHelpText("after", "\nExit codes: 0 all pass, 1 one fails, 2 bad input, 3 one is undecided or there is none.")
    .action(check);
}

async function check(source: string, flags: Flags): Promise<void> {
  const pending = verify(loadSource(source, flags), {
    ...checkOptions(flags),
    engine: flags.engine,
    certificate: flags.certificate !== undefined,
    reportOrder: flags.writeOrder !== undefined,
  });
  // Loaded while the worker is busy.
  const view = flags.json ? undefined : textViews();
  const verification = await pending;
  const { results } = verification;
  // The answer comes first, so that a file that cannot be written does not cost it.
  if (view) print(view.verificationText({ ...verification, warnings: undefined }));
  else printJson(verification);
  if (flags.certificate !== undefined) saveCertificates(flags.certificate, results);
  if (flags.writeOrder !== undefined) saveOrder(flags.writeOrder, results);
  process.exitCode = exitCodeOf(results);
}

function exitCodeOf(results: readonly PropertyResult[]): number {
  if (results.some((result) => result.verdict === "fail")) return EXIT.failed;
  return results.length > 0 && results.every((result) => result.verdict === "pass") ? EXIT.ok : EXIT.undecided;
}

/** With several invariants, each file is numbered by its invariant's position: `proof.1.json`, `proof.2.json`. */
function saveCertificates(path: string, results: readonly PropertyResult[]): void {
  const extension = extname(path);
  const stem = path.slice(0, path.length - extension.length);
  for (const [index, { property, certificate }] of results.entries()) {
    const file = results.length > 1 ? `${stem}.${index + 1}${extension}` : path;
    if (certificate) saveCertificate(file, certificate);
    printNote(certificate ? `Wrote the certificate of ${property} to ${file}.` : `No certificate for ${property}.`);
  }
}

function saveOrder(path: string, results: readonly PropertyResult[]): void {
  const order = results.findLast((result) => result.order)?.order;
  if (order) writeOrder(path, order);
  else printNote(`warning: no run ended with a variable order, so ${path} was not written.`);
}
