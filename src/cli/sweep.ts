import { InvalidArgumentError, type Command } from "commander";
import { extname } from "node:path";
import { ENGINES, type EngineName } from "../engines/types";
import type { Row, SweepProgress } from "../experiment/row";
import { addCheckFlags, addFamilyFlags, checkOptions, commaList, familyParams, wholeNumber } from "./flags";
import type { CheckFlags, FamilyFlags } from "./flags";
import { catchInterrupt, print, printJson } from "./terminal";
import { lazy } from "../support/lazy";

const { sweep } = lazy<typeof import("../experiment/sweep")>(() => require("../experiment/sweep"));
const { save } = lazy<typeof import("../view/export/save")>(() => require("../view/export/save"));
const { plot } = lazy<typeof import("../view/chart/scaling")>(() => require("../view/chart/scaling"));
const { rowsText } = lazy<typeof import("../view/text")>(() => require("../view/text"));

interface Flags extends FamilyFlags, CheckFlags {
  readonly sizes: number[];
  readonly engines?: EngineName[];
  readonly repetitions?: number;
  readonly warmup?: number | true;
  readonly parallel?: number | true;
  readonly out?: string;
  readonly queue?: string;
  readonly chart?: string;
  readonly paper?: boolean;
  readonly fit?: boolean;
  readonly csv?: string;
  readonly latex?: string;
}

export function addSweepCommand(program: Command): void {
  const command = program
    .command("sweep")
    .description("check families at several sizes with several engines")
    .argument("<families...>", "one or more families, such as mux-sem")
    .requiredOption("--sizes <n,n,…>", "the numbers of processes", commaList(wholeNumber))
    .option("--engines <name,name,…>", `of ${ENGINES.join(", ")} (default: auto)`, commaList(String));
  addCheckFlags(addFamilyFlags(command))
    .option("--repetitions <n>", "time each run this often, and give the median (default: 1)", wholeNumber)
    .option("--warmup [n]", "first do each run untimed, once or n times", wholeNumber)
    .option("--parallel [n]", "do n runs at once, or one a core (default: 1)", wholeNumber)
    .option("--out <runs.jsonl>", "append each row to this file, and do only the runs that it lacks")
    .option("--queue <redis://…>", "have tmmc worker processes do the runs")
    .option("--chart <file>", "draw time and peak nodes against size, as .svg or .png", endingIn(".svg", ".png"))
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

async function run(families: string[], flags: Flags): Promise<void> {
  const { sizes, engines, repetitions, warmup, parallel, out, queue } = flags;
  const names = families.flatMap((list) => list.split(","));
  const options = { ...checkOptions(flags), sizes, engines, repetitions, warmup, parallel, out, queue };
  let rows: readonly Row[] = [];
  try {
    const onProgress = (progress: SweepProgress): void => void (rows = progress.rows);
    rows = await sweep(names, { ...options, params: familyParams(flags), signal: catchInterrupt(), onProgress });
  } finally {
    // However the sweep ended, what it measured is not lost.
    if (rows.length > 0) printRows(rows, flags);
  }
  await saveViews(rows, flags);
}

function printRows(rows: readonly Row[], { json }: Flags): void {
  if (json) printJson(rows);
  else print(rowsText(rows));
}

async function saveViews(rows: readonly Row[], { chart, paper, fit, csv, latex }: Flags): Promise<void> {
  if (!chart && !csv && !latex) return;
  if (csv) await save(csv, rows);
  if (latex) await save(latex, rows);
  if (chart) await save(chart, plot(rows, { paper, fit }));
}
