import { InvalidArgumentError, type Command } from "commander";
import { extname } from "node:path";
import { saveCertificate } from "../certificate/file";
import { ENGINES, type EngineName } from "../engines/traits";
import type { PropertyResult, Verification } from "../engines/types";
import { writeOrder } from "../languages/smv/order-file";
import { ANY_PROPERTY } from "../run/build";
import { limitResult } from "../run/job";
import { selectProperties } from "../run/options";
import { readableInvariant } from "../run/prove";
import { verifyBy } from "../run/verify";
import { untriggeredWarnings } from "../run/warnings";
import type { Model } from "../model/types";
import type { ReadableInvariant } from "../parametric/types";
import { InputError, LimitError } from "../support/errors";
import { type Limits, secondsLeft } from "../support/limits";
import { drawTrace } from "../view/diagram/trace";
import { save } from "../view/export/save";
import { skippedSummary, vacuousWarning } from "../view/tables/caveats";
import { EXIT } from "./exit";
import { addCheckFlags, checkOptions, commandLimits, commandSeconds, repeatable, type CheckFlags } from "./flags";
import { addSource, inputFiles, loadSource, warnOfOrder, type SourceFlags } from "./source";
import { print, printJson, printNote } from "./terminal";
import { checkOutputs } from "../support/files";
import { invariantText, verificationText } from "../view/text";

const PICTURES = [".svg", ".png", ".pdf"];

interface Flags extends SourceFlags, CheckFlags {
  readonly engine?: EngineName;
  readonly certificate?: string;
  readonly writeOrder?: string;
  readonly trace?: string[];
  readonly readable?: boolean;
  readonly strict?: boolean;
}

export function addCheckCommand(program: Command): void {
  const command = addSource(program.command("check"))
    .description("check a model's properties")
    .option("--engine <name>", `${ENGINES.join(", ")} (default: auto)`);
  addCheckFlags(command)
    .option("--certificate <file>", "save an inductive invariant for each pass")
    .option("--readable", "show each pass's inductive invariant as clauses")
    .option("--write-order <file.ord>", "save the variable order that the run ended with")
    .option("--trace <file>", "save each trace as .tex, .itf.json, .svg, .png or .pdf (repeatable)", traceFile)
    .option("--strict", "exit 3 if a specification was skipped")
    .addHelpText("after", "\nExit codes: 0 all pass, 1 one fails, 2 bad input, 3 one is undecided or there is none.")
    .action(check);
}

function traceFile(path: string, earlier?: string[]): string[] {
  if ([".tex", ".json", ...PICTURES].includes(extname(path).toLowerCase())) return repeatable(path, earlier);
  throw new InvalidArgumentError("It must end in .tex, .itf.json, .svg, .png or .pdf.");
}

async function check(source: string, flags: Flags): Promise<void> {
  const limits = commandLimits(flags);
  const model = await loadSource(source, flags).catch((error) =>
    error instanceof LimitError ? error : Promise.reject(error),
  );
  if (model instanceof LimitError) return reportUnbuilt(source, model, flags);
  const properties = selectProperties(model, flags.property).length;
  const certificates = numbered(flags.certificate, properties);
  // Which properties will have a trace is not known yet, so each name that one might get is checked.
  const traces = (flags.trace ?? []).flatMap((path) => [...new Set([path, ...numbered(path, properties)])]);
  checkOutputs(
    { "--certificate": certificates, "--write-order": flags.writeOrder, "--trace": traces },
    inputFiles(source, flags),
  );
  const options = checkOptions(flags);
  warnOfOrder(model, options.order);
  const pending = verifyBy(limits.deadline, model, {
    ...options,
    engine: flags.engine,
    certificate: flags.certificate !== undefined || flags.readable === true,
    reportOrder: flags.writeOrder !== undefined,
  });
  // This loads the view while the worker is busy.
  if (!flags.json) verificationText({ model: model.name, engine: "auto", results: [], skipped: [] });
  const verification = await pending;
  const { results } = verification;
  // The answer comes first, so that a file that cannot be written does not cost it.
  if (!flags.json) print(verificationText({ ...verification, warnings: untriggeredWarnings(results) }));
  const readable = flags.readable ? await withInvariants(model, results, limits) : undefined;
  if (flags.json) printJson({ ...verification, results: readable ?? results });
  else for (const { invariant } of readable ?? []) if (invariant) print(`\n${invariantText(invariant)}`);
  saveCertificates(certificates.slice(0, results.length), results);
  if (flags.writeOrder !== undefined) saveOrder(flags.writeOrder, results);
  for (const path of flags.trace ?? []) await saveTraces(path, verification);
  if (flags.json || (flags.certificate ?? flags.writeOrder ?? flags.trace ?? flags.readable))
    repeatCaveats(verification);
  process.exitCode = exitCodeOf(verification, flags.strict);
}

function reportUnbuilt(source: string, limit: LimitError, flags: Flags): void {
  const spent = { seconds: commandSeconds(), peakNodes: 0 };
  const results = [...new Set(flags.property ?? [ANY_PROPERTY])].map((name) => limitResult(name, limit, spent));
  const verification = { model: source, engine: flags.engine ?? "auto", results, skipped: [] };
  if (flags.json) printJson(verification);
  else print(verificationText(verification));
  process.exitCode = EXIT.undecided;
}

/** A limit on stating an invariant as clauses takes nothing from the verdict. */
async function withInvariants(
  model: Model,
  results: readonly PropertyResult[],
  limits: Limits,
): Promise<(PropertyResult & { invariant?: ReadableInvariant })[]> {
  const stated = [];
  for (const result of results) {
    const { certificate, property } = result;
    const timeout = Math.max(Math.round(secondsLeft(limits) * 100), 1) / 100;
    try {
      const invariant =
        certificate && (await readableInvariant(model, certificate, { timeout, memoryMb: limits.memoryMb }));
      stated.push({ ...result, invariant });
    } catch (error) {
      if (!(error instanceof LimitError || error instanceof InputError)) throw error;
      printNote(`warning: no clauses for ${property}: ${error.message}`);
      stated.push(result);
    }
  }
  return stated;
}

export function exitCodeOf({ results, skipped }: Pick<Verification, "results" | "skipped">, strict = false): number {
  if (results.some((result) => result.verdict === "fail")) return EXIT.failed;
  if (strict && skipped.length > 0) return EXIT.undecided;
  return results.length > 0 && results.every((result) => result.verdict === "pass") ? EXIT.ok : EXIT.undecided;
}

/** With several properties, each has a file that is numbered by its position: `proof.1.json`, `proof.2.json`. */
export function numbered(path: string | undefined, properties: number): string[] {
  if (path === undefined) return [];
  if (properties <= 1) return [path];
  const extension = /\.itf\.json$/i.exec(path)?.[0] ?? extname(path);
  const stem = path.slice(0, path.length - extension.length);
  return Array.from({ length: properties }, (_, index) => `${stem}.${index + 1}${extension}`);
}

export function saveCertificates<Result extends PropertyResult>(
  files: readonly string[],
  results: readonly Result[],
  certify = ({ certificate }: Result) => certificate,
): void {
  for (const [index, file] of files.entries()) {
    const [{ property }, certificate] = [results[index], certify(results[index])];
    if (certificate) saveCertificate(file, certificate);
    printNote(certificate ? `Wrote the certificate of ${property} to ${file}.` : `No certificate for ${property}.`);
  }
}

/** The only trace gets the name as it is. Several are numbered as certificates are. */
async function saveTraces(path: string, verification: Verification): Promise<void> {
  const { results } = verification;
  const traced = results.filter(({ trace }) => trace);
  if (traced.length === 0) printNote(`There is no trace, so ${path} was not written.`);
  for (const result of traced) {
    const file = traced.length === 1 ? path : numbered(path, results.length)[results.indexOf(result)];
    const subject = { ...verification, results: [result] };
    await save(file, PICTURES.includes(extname(file).toLowerCase()) ? drawTrace(subject) : subject);
    printNote(`Wrote the trace of ${result.property} to ${file}.`);
  }
}

/** JSON is easily skimmed, and notes on files follow the answer; what weakens the verdicts must still come last. */
function repeatCaveats(verification: Verification): void {
  const { results } = verification;
  for (const caveat of [...untriggeredWarnings(results), vacuousWarning(results), skippedSummary(verification)]) {
    if (caveat !== undefined) printNote(`warning: ${caveat}`);
  }
}

function saveOrder(path: string, results: readonly PropertyResult[]): void {
  const order = results.findLast((result) => result.order)?.order;
  if (order) writeOrder(path, order);
  else printNote(`warning: no run ended with a variable order, so ${path} was not written.`);
}
