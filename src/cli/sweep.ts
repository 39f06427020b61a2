import { InvalidArgumentError, type Command } from "commander";
import { existsSync } from "node:fs";
import { extname } from "node:path";
import { ENGINES, type EngineName } from "../engines/traits";
import type { Row, SweepProgress } from "../experiment/row";
import { sweep } from "../experiment/sweep";
import { save } from "../view/export/save";
import { rowsText } from "../view/text";
import { addCheckFlags, addFamilyFlags, checkOptions, commaList, familyParams, wholeNumber } from "./flags";
import type { CheckFlags, FamilyFlags } from "./flags";
import { inputFiles, loadFamily } from "./source";
import { catchInterrupt, print, printJson, printNote } from "./terminal";
import { checkPlotOptions, plot, type PlotOptions } from "../view/chart/scaling";
import { checkOutputs } from "../support/files";

interface Flags extends FamilyFlags, CheckFlags, Pick<PlotOptions, "x" | "y" | "paper" | "fit"> {
  readonly sizes: number[];
  readonly engines?: EngineName[];
  readonly repetitions?: number;
  readonly warmup?: number | true;
  readonly parallel?: number | true;
  readonly out?: string;
  readonly queue?: string;
  readonly chart?: string;
  readonly csv?: string;
  readonly latex?: string;
}

/** Loading the files is part of no run, and TypeScript alone may take longer than a short limit. */
const LEAST_LOADING_SECONDS = 2;

export function addSweepCommand(program: Command): void {
  const command = program
    .command("sweep")
    .description("check families at several sizes with several engines")
    .argument("<families...>", "one or more families: files (.ts, .js, .cub), or names such as mux-sem")
    .requiredOption("--sizes <n,n,…>", "the numbers of processes", commaList(wholeNumber))
    .option("--engines <name,name,…>", `of ${ENGINES.join(", ")} (default: auto)`, commaList(String));
  addCheckFlags(addFamilyFlags(command))
    .option(
      "--repetitions <n>",
      "time each run this often, and give the median (default: until it is steady)",
      wholeNumber,
    )
    .option("--warmup [n]", "first do each run untimed, once or n times", wholeNumber)
    .option("--parallel [n]", "do n runs at once, or one a core (default: 1)", wholeNumber)
    .option("--out <runs.jsonl>", "append each row to this file, and do only the runs that it lacks")
    .option("--queue <redis://…>", "have tmmc worker processes do the runs")
    .option("--chart <file>", "draw a chart, as .svg, .png or .pdf", endingIn(".svg", ".png", ".pdf"))
    .option("--x <parameter>", "what the chart has across (default: the size)")
    .option("--y <measure,…>", "what it draws, such as operations (default: seconds,peakNodes)", commaList(String))
    .option("--paper", "add the paper's published figures to the chart")
    .option("--fit", "add fitted growth to the chart")
    .option("--csv <file.csv>", "write the rows as CSV", endingIn(".csv"))
    .option("--latex <file.tex>", "write a LaTeX table in the paper's columns", endingIn(".tex"))
    .action(run);
}

/** Refuses a wrong name before the sweep instead of after it. */
function endingIn(...extensions: string[]): (path: string) => string {
  return (path) => {
    if (extensions.includes(extname(path).toLowerCase())) return path;
    throw new InvalidArgumentError(`It must end in ${extensions.join(" or ")}.`);
  };
}

async function run(given: string[], flags: Flags): Promise<void> {
  const { sizes, engines, repetitions, warmup, parallel, out, queue, chart, csv, latex } = flags;
  const sources = given.flatMap((list) => (existsSync(list) ? [list] : list.split(",")));
  const params = familyParams(flags);
  checkOutputs({ "--out": out, "--csv": csv, "--latex": latex, "--chart": chart }, inputFiles(sources, flags));
  if (chart) checkPlotOptions(plotOptions(flags), Object.keys(params));
  const loading = { memory: flags.memory, timeout: flags.timeout && Math.max(flags.timeout, LEAST_LOADING_SECONDS) };
  const families = [];
  for (const source of sources) families.push(await loadFamily(source, loading));
  const count = flags.count || (chart !== undefined && flags.y?.includes("states")) || undefined;
  const options = { ...checkOptions(flags), count, sizes, engines, params, repetitions, warmup, parallel, out, queue };

  let latest: SweepProgress | undefined;
  const onProgress = (progress: SweepProgress): void => void (latest = progress);
  const stopped = await sweep(families, { ...options, signal: catchInterrupt(), onProgress, onRow: warner() }).then(
    () => [],
    (error: unknown) => [error],
  );
  // However the sweep ended, what it measured is not lost.
  const problems = [...stopped, ...(latest?.rows.length ? await deliver(latest.rows, flags) : [])];
  for (const problem of problems.slice(1)) printNote(`error: ${(problem as Error).message}`);
  if (problems.length > 0) throw problems[0];
}

/** Prints each warning once, as soon as a row has it. */
function warner(): (row: Row) => void {
  const printed = new Set<string>();
  return ({ model, warnings = [] }) => {
    for (const warning of warnings.map((text) => `warning: ${model}: ${text}`)) {
      if (!printed.has(warning)) printNote(warning);
      printed.add(warning);
    }
  };
}

function plotOptions({ x, y, paper, fit }: Flags): PlotOptions {
  return { x, y, paper, fit };
}

/** Prints the rows and writes each file, whether or not the others can be written. Gives the errors. */
async function deliver(rows: readonly Row[], flags: Flags): Promise<unknown[]> {
  const { json, chart, csv, latex } = flags;
  if (json) printJson(rows);
  else print(rowsText(rows.map((row) => ({ ...row, warnings: undefined }))));
  const problems: unknown[] = [];
  for (const path of [csv, latex, chart]) {
    try {
      if (path) await save(path, path === chart ? plot(rows, plotOptions(flags)) : rows);
    } catch (error) {
      problems.push(error);
    }
  }
  return problems;
}
