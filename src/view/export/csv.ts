import { stringify } from "csv-stringify/sync";
import type { Row } from "../../experiment/row";
import { distinct } from "../format";
import { checkRows } from "../arguments";

const RUN = ["model", "n", "engine", "label"] as const;
const RESULT = [
  "property",
  "verdict",
  "vacuous",
  "limit",
  "seconds",
  "secondsMin",
  "secondsMax",
  "peakNodes",
  "states",
  "refinements",
  "predicates",
  "predecessorRounds",
  "answeredBy",
] as const;
const ORIGIN = ["options", "modelHash", "tmmcVersion", "nodeVersion", "processor", "reused"] as const;
const FURTHER: Record<string, (row: Row) => unknown> = {
  kind: (row) => row.kind ?? "invariant",
  value: (row) => row.value,
  operations: (row) => row.operations,
  warmups: (row) => row.warmups,
  steady: (row) => row.steady,
  fairness: (row) => row.fairness,
  loopStart: (row) => row.loopStart,
  error: (row) => row.error?.message,
  unreached: (row) => row.coverage?.unreached.map(({ name }) => name).join("\n"),
  warnings: (row) => row.warnings?.join("\n"),
  familyHash: (row) => row.familyHash,
};

/**
 * The rows of a sweep as CSV, with a `params.NAME` column for each parameter. Text that a spreadsheet would run as a
 * formula gets an apostrophe in front.
 */
export function toCsv(rows: readonly Row[]): string {
  checkRows("toCsv", rows);
  const params = distinct(rows.flatMap((row) => Object.keys(row.params ?? {})));
  const header = [
    ...RUN,
    ...params.map((name) => `params.${name}`),
    ...RESULT,
    "repetitions",
    "traceSteps",
    ...ORIGIN,
    ...Object.keys(FURTHER),
  ];
  const records = rows.map((row) => [
    ...RUN.map((field) => row[field]),
    ...params.map((name) => (Object.hasOwn(row.params ?? {}, name) ? row.params[name] : undefined)),
    ...RESULT.map((field) => row[field]),
    row.samples?.length,
    row.trace && row.trace.length - 1,
    ...ORIGIN.map((field) => row[field]),
    ...Object.values(FURTHER).map((valueOf) => valueOf(row)),
  ]);
  // Some spreadsheets also split at semicolons and tabs, which could start a formula inside a field.
  return stringify([header, ...records], { escape_formulas: true, quoted_match: /[;\t\r]/, cast: { boolean: String } });
}
