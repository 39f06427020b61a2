import type { Row } from "../../experiment/row";
import { type Block, column, countColumn, line, muted, note, numeric, strong, table } from "../blocks";
import { describeParams, distinct, formatSeconds, listSome, plural, present, shorten } from "../format";
import { spreadOf } from "../chart/measures";
import { familiesOf, isRoutine, warningsOf } from "../chart/subjects";
import { caveatBlocks, vacuousBlocks, warningBlocks } from "./caveats";
import { FIGURE_COLUMNS, verdictSpan } from "./results";

export function rowsBlocks(all: readonly Row[]): Block[] {
  if (all.length === 0) return [line("No runs.")];
  const telling = all.filter((row) => !isRoutine(row) || row.verdict !== "pass");
  const rows = all.every(isRoutine) ? all : telling;
  const { titleOf, notes } = familiesOf(all);
  const models = distinct(rows.map((row) => row.model));
  const properties = distinct(rows.map((row) => row.property));
  const noun = (rows[0].kind ?? "invariant") === "invariant" ? "invariant" : "property";
  const about = properties.length === 1 ? `, ${noun} ${shorten(properties[0], 80)}` : "";
  const warmed = rows.some((row) => row.warmups);
  const [nodes, ...figures] = FIGURE_COLUMNS;
  const runs = table(rows, [
    column("model", (row) => (notes.length > 0 ? titleOf(row) : models.length > 1 ? row.model : undefined)),
    countColumn("N", (row) => row.n),
    column("parameters", (row) => describeParams(row.params).join(", ") || undefined),
    column("engine", (row) => row.label ?? row.engine),
    column("property", (row) => (properties.length > 1 ? shorten(row.property, 60) : undefined)),
    column("verdict", verdictSpan),
    numeric(rows.some(spreadOf) ? "median (s)" : "time (s)", (row) => formatSeconds(row.seconds)),
    numeric("range (s)", (row) => spreadOf(row)?.map(formatSeconds).join("–")),
    numeric("runs", (row) => (warmed ? runsOf(row) : undefined)),
    nodes,
    countColumn("operations", (row) => row.operations),
    ...figures,
    countColumn("trace steps", (row) => row.trace && row.trace.length - 1),
    column("", (row) => (row.reused ? muted("reused") : undefined)),
  ]);
  const hidden = all.length - rows.length;
  return present<Block>(
    line(strong(listSome(models, 5)), `${about}: ${plural(rows.length, "result")}`),
    vacuousBlocks(all),
    runs,
    notes.map((text) => line(strong(text))),
    caveatBlocks(rows),
    warningBlocks(warningsOf(all)),
    hidden > 0 && note(`The property “no errors” passes in ${plural(hidden, "run")}, and is not listed there.`),
    timingBlocks(rows),
    provenance(rows),
  );
}

function runsOf({ warmups, samples, steady }: Row): string {
  return `${warmups ? `${warmups} + ` : ""}${samples.length}${steady === false ? "?" : ""}`;
}

function timingBlocks(rows: readonly Row[]): Block[] {
  const sentences = [
    rows.some((row) => row.warmups) && "Runs are warm-up + timed.",
    rows.some((row) => row.steady !== undefined) && "A range is the middle half of the times.",
    rows.some((row) => row.steady === false) &&
      "A ? marks a median that had not settled when the time for repeats ran out.",
  ].filter(Boolean);
  return sentences.length > 0 ? [note(sentences.join(" "))] : [];
}

export function provenance(rows: readonly Row[]): Block[] {
  const setups = rows
    .filter((row) => row.processor !== undefined)
    .map((row) => `${row.processor} (tmmc ${row.tmmcVersion}, Node ${row.nodeVersion})`);
  return setups.length > 0 ? [note(`Measured on ${listSome(distinct(setups), 4)}.`)] : [];
}
