import type { Row } from "../../experiment/row";
import { type Block, countColumn, line, muted, note, strong, table } from "../blocks";
import { describeParams, distinct, formatSeconds, listSome, plural, shorten } from "../format";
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
    { heading: "model", cell: (row) => (notes.length > 0 ? titleOf(row) : models.length > 1 ? row.model : undefined) },
    countColumn("N", (row) => row.n),
    { heading: "parameters", cell: (row) => describeParams(row.params).join(", ") || undefined },
    { heading: "engine", cell: (row) => row.label ?? row.engine },
    { heading: "property", cell: (row) => (properties.length > 1 ? shorten(row.property, 60) : undefined) },
    { heading: "verdict", cell: verdictSpan },
    {
      heading: rows.some(spreadOf) ? "median (s)" : "time (s)",
      numeric: true,
      cell: (row) => formatSeconds(row.seconds),
    },
    { heading: "range (s)", numeric: true, cell: (row) => spreadOf(row)?.map(formatSeconds).join("–") },
    { heading: "runs", numeric: true, cell: (row) => (warmed ? runsOf(row) : undefined) },
    nodes,
    countColumn("operations", (row) => row.operations),
    ...figures,
    countColumn("trace steps", (row) => row.trace && row.trace.length - 1),
    { heading: "", cell: (row) => (row.reused ? muted("reused") : undefined) },
  ]);
  const hidden = all.length - rows.length;
  return [
    line(strong(listSome(models, 5)), `${about}: ${plural(rows.length, "result")}`),
    ...vacuousBlocks(all),
    runs,
    ...notes.map((text) => line(strong(text))),
    ...caveatBlocks(rows),
    ...warningBlocks(warningsOf(all)),
    ...(hidden > 0
      ? [note(`The property “no errors” passes in ${plural(hidden, "run")}, and is not listed there.`)]
      : []),
    ...timingBlocks(rows),
    ...provenance(rows),
  ];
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
