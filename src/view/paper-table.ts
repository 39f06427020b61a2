import type { Row } from "../experiment/row";
import {
  type Block,
  column,
  type Column,
  countColumn,
  line,
  muted,
  note,
  numeric,
  type Span,
  strong,
  table,
} from "./blocks";
import { formatCount, formatSeconds, present } from "./format";
import { checkRows } from "./arguments";
import { MODEL_DIFFERENCES, PAPER_AUTHORS, PAPER_MACHINE, type PaperRow, paperRows } from "./published";
import { bySubject, type Series, seriesOf, subjectOf } from "./series";
import { cautionsOf, familiesOf } from "./chart/subjects";
import { provenance } from "./tables/rows";

/** Runs beside the paper's published figures. It shows as a table for each family, and `toLatex` takes it. */
export interface PaperTable {
  readonly format: "tmmc-paper-table";
  readonly version: 1;
  readonly rows: readonly Row[];
}

/** Sets the rows of a sweep beside the published figures of the family of the same name, in the paper's columns. */
export function paperTable(rows: readonly Row[]): PaperTable {
  checkRows("paperTable", rows);
  return { format: "tmmc-paper-table", version: 1, rows };
}

/** One method at one size. */
interface Entry {
  readonly method: string;
  readonly n: number;
  readonly ours?: Row;
  readonly theirs?: PaperRow;
}

const METHODS = ["TMMCIR", "SPLIT", "AFR", "NuSMV", "TMMC"];

export function paperTableBlocks({ rows }: PaperTable): Block[] {
  const tables = bySubject(seriesOf(rows)).flatMap((lines): Block[] => {
    const [family, { kind = "invariant" }] = [lines[0].name, lines[0].rows[0]];
    const published = paperRows.filter((row) => row.family === family && kind === "invariant");
    const heading = line(
      strong(subjectOf(lines[0])),
      published.length > 0 ? `, beside the paper's Table ${published[0].table}` : ", which is not in the paper",
    );
    const difference = MODEL_DIFFERENCES.get(family);
    const caveat = difference ? [note(`The paper's figures for ${family} are for another model: ${difference}.`)] : [];
    return [heading, table(entriesOf(lines, published), columns(published.length > 0)), ...caveat];
  });
  const credit = `The columns headed paper are by ${PAPER_AUTHORS}, measured on another machine (${PAPER_MACHINE}). A star marks where we differ.`;
  return [...tables, ...cautionBlocks(rows), note(credit), ...provenance(rows)];
}

/** Our runs alone, in the paper's columns. */
export function paperColumnsBlocks(rows: readonly Row[]): Block[] {
  const tables = bySubject(seriesOf(rows)).flatMap((lines) => [
    line(strong(subjectOf(lines[0]))),
    table(entriesOf(lines, []), columns(false)),
  ]);
  return [...tables, ...cautionBlocks(rows)];
}

function cautionBlocks(rows: readonly Row[]): Block[] {
  return [...cautionsOf(rows), ...familiesOf(rows).notes].map((text) => line(strong(text)));
}

/** The published figures alone. */
export function paperRowsBlocks(rows: readonly PaperRow[]): Block[] {
  const figures = table(rows, [
    column("family", (row) => row.family),
    column("method", (row) => row.method),
    countColumn("processes", (row) => row.n),
    numeric("time", publishedTime),
    countColumn("BDD's", (row) => row.peakNodes),
    countColumn("refinement", (row) => row.refinements),
    countColumn("preds", (row) => row.predicates),
    column("conclusive?", (row) => (row.conclusive ? "Y" : "N")),
    column("", (row) => (row.sameModel ? undefined : muted("another model than ours"))),
  ]);
  return [line(`Published by ${PAPER_AUTHORS}, measured on another machine (${PAPER_MACHINE})`), figures];
}

function publishedTime({ seconds }: PaperRow): string {
  return seconds === undefined ? "> 1 h" : formatSeconds(seconds);
}

/** A failure, a vacuous verdict and a computed value are all conclusive, but none is a proof. */
function conclusion({ verdict, vacuous, value }: Row): string {
  if (verdict !== "pass" && verdict !== "fail") return "N";
  const remarks = present(verdict === "fail" && "fail", vacuous && "vacuous", value !== undefined && `value ${value}`);
  return remarks.length > 0 ? `Y (${remarks.join(", ")})` : "Y";
}

function entriesOf(lines: readonly Series[], published: readonly PaperRow[]): Entry[] {
  const measured = lines.flatMap(({ label, rows }) =>
    rows.map((ours): Entry => {
      const method = paperRows.find((row) => row.engine === label && label === ours.engine)?.method ?? label;
      const theirs = published.find((row) => row.engine === ours.engine && row.n === ours.n);
      return { method, n: ours.n, ours, theirs };
    }),
  );
  const unmatched = published
    .filter((theirs) => !measured.some((entry) => entry.theirs === theirs))
    .map((theirs): Entry => ({ method: theirs.method, n: theirs.n, theirs }));
  const rank = ({ theirs, method }: Entry): number => [...METHODS, method].indexOf(theirs?.method ?? method);
  return [...measured, ...unmatched].sort((a, b) => a.n - b.n || rank(a) - rank(b));
}

function columns(withPaper: boolean): Column<Entry>[] {
  const count = (value?: number): string => (value === undefined ? "na" : formatCount(value));
  type Text<T> = (row: T) => string;
  const pair = (heading: string, ours: Text<Row>, theirs: Text<PaperRow>, compared = false): Column<Entry>[] => {
    const ourCell = (entry: Entry): Span => {
      if (!entry.ours) return "";
      const text = ours(entry.ours);
      const comparable = compared && entry.ours.verdict !== "limit" && entry.theirs?.seconds !== undefined;
      return comparable && text !== theirs(entry.theirs!) ? { text: `${text}*`, style: "changed" } : text;
    };
    const theirCell = (entry: Entry): Span => muted(entry.theirs ? theirs(entry.theirs) : "");
    return present(numeric(heading, ourCell), withPaper && numeric("paper", theirCell));
  };
  const time = ({ verdict, limit, seconds }: Row): string =>
    verdict === "limit"
      ? `> ${formatSeconds(seconds)}${limit === "memory" ? " (memory)" : ""}`
      : formatSeconds(seconds);
  const [nodes, refinements, predicates] = (["peakNodes", "refinements", "predicates"] as const).map(
    (field) => (row: Partial<Record<typeof field, number>>) => count(row[field]),
  );
  return [
    column("method", (entry) => entry.method),
    numeric("processes", (entry) => formatCount(entry.n)),
    ...pair("time", time, publishedTime),
    ...pair("BDD's", (row) => (row.verdict === "limit" ? count(undefined) : nodes(row)), nodes),
    ...pair("refinement", refinements, refinements, true),
    ...pair("preds", predicates, predicates, true),
    ...pair("conclusive?", conclusion, (row) => (row.conclusive ? "Y" : "N"), true),
  ];
}
