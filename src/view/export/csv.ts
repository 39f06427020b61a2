import { stringify } from "csv-stringify/sync";
import type { Row } from "../../experiment/row";
import { distinct } from "../format";
import { checkRows } from "../arguments";

type Field = readonly [heading: string, valueOf: (row: Row) => unknown];

const own = (...names: (keyof Row)[]): Field[] => names.map((name) => [name, (row) => row[name]]);

const RUN = own("model", "n", "engine", "label");
const RESULT: Field[] = [
  ...own("property", "verdict", "vacuous", "limit", "seconds", "secondsMin", "secondsMax"),
  ...own("peakNodes", "states", "refinements", "predicates", "predecessorRounds", "answeredBy"),
  ["repetitions", (row) => row.samples?.length],
  ["traceSteps", (row) => row.trace && row.trace.length - 1],
  ...own("options", "modelHash", "tmmcVersion", "nodeVersion", "processor", "reused"),
  ["kind", (row) => row.kind ?? "invariant"],
  ...own("value", "operations", "warmups", "steady", "fairness", "loopStart"),
  ["error", (row) => row.error?.message],
  ["unreached", (row) => row.coverage?.unreached.map(({ name }) => name).join("\n")],
  ["warnings", (row) => row.warnings?.join("\n")],
  ...own("familyHash"),
];

/**
 * The rows of a sweep as CSV, with a `params.NAME` column for each parameter. Text that a spreadsheet would run as a
 * formula gets an apostrophe in front.
 */
export function toCsv(rows: readonly Row[]): string {
  checkRows("toCsv", rows);
  const params = distinct(rows.flatMap((row) => Object.keys(row.params ?? {})));
  const param = (name: string): Field => [
    `params.${name}`,
    (row) => (Object.hasOwn(row.params ?? {}, name) ? row.params[name] : undefined),
  ];
  const fields = [...RUN, ...params.map(param), ...RESULT];
  const header = fields.map(([heading]) => heading);
  const records = rows.map((row) => fields.map(([, valueOf]) => valueOf(row)));
  // Some spreadsheets also split at semicolons and tabs, which could start a formula inside a field.
  return stringify([header, ...records], { escape_formulas: true, quoted_match: /[;\t\r]/, cast: { boolean: String } });
}
