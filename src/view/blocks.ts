import type { Verdict } from "../engines/types";
import { formatCount } from "./format";

/** A piece of text and how to stress it. The text alone must make sense, since styles may be stripped. */
export type Span =
  | string
  | { readonly text: string; readonly style: "strong" | "code" | "muted" | "changed" | "power" | "warning" | Verdict };

export interface Line {
  readonly kind: "line";
  readonly spans: readonly Span[];
  /** Set apart so that it cannot be missed. */
  readonly alarms?: true;
  /** It opens a new part, and has space above it. */
  readonly opens?: true;
}

export interface Table {
  readonly kind: "table";
  readonly columns: readonly { readonly heading: string; readonly numeric?: boolean }[];
  readonly rows: readonly (readonly Span[])[];
  /** Words across the table, above the row with this index. */
  readonly divider?: { readonly before: number; readonly text: string };
  /** Of a trace: what a page needs to step through its rows. */
  readonly playback?: string;
  /** A richer form than its rows, for where HTML is shown. */
  readonly html?: () => string;
}

/** What a view is made of. Each is written once as blocks, from which both its HTML and its text follow. */
export type Block = Line | Table;

export interface Column<T> {
  readonly heading: string;
  readonly numeric?: boolean;
  readonly cell: (item: T, index: number) => Span | undefined;
}

export const strong = (text: string): Span => ({ text, style: "strong" });
export const code = (text: string): Span => ({ text, style: "code" });
export const muted = (text: string): Span => ({ text, style: "muted" });
export const textOf = (span: Span): string => (typeof span === "string" ? span : span.text);
export const line = (...spans: Span[]): Line => ({ kind: "line", spans });
export const alarm = (...spans: Span[]): Line => ({ kind: "line", spans, alarms: true });
export const note = (text: string): Line => line(muted(text));
export const valuesLine = (heading: string, values?: string): Line[] =>
  values ? [line(`${heading}: `, code(values))] : [];
export const column = <T>(heading: string, cell: Column<T>["cell"]): Column<T> => ({ heading, cell });
export const numeric = <T>(heading: string, cell: Column<T>["cell"]): Column<T> => ({ heading, numeric: true, cell });

/** A column that has no cell for any item is left out. */
export function table<T>(items: readonly T[], columns: readonly Column<T>[]): Table {
  const filled = columns
    .map((column) => ({ column, cells: items.map(column.cell) }))
    .filter(({ cells }) => cells.some((cell) => cell !== undefined));
  return {
    kind: "table",
    columns: filled.map(({ column: { heading, numeric } }) => ({ heading, numeric })),
    rows: items.map((_, i) => filled.map(({ cells }) => cells[i] ?? "")),
  };
}

export function countColumn<T>(heading: string, countOf: (item: T) => string | number | undefined): Column<T> {
  return numeric(heading, (item) => {
    const count = countOf(item);
    return count === undefined ? undefined : formatCount(count);
  });
}

const MOST_ROWS = 200;

/** The items to show: all of them, or the start and the end around a sentence on what is left out. */
export function visibleItems<T>(items: readonly T[], most = MOST_ROWS): (T | string)[] {
  if (items.length <= most) return [...items];
  const end = most / 4;
  return [...items.slice(0, end), `… ${formatCount(items.length - 2 * end)} more rows …`, ...items.slice(-end)];
}

/** A string among them is written across the table. */
export function visibleRows({ rows, divider }: Table, most?: number): (readonly Span[] | string)[] {
  return visibleItems(rows, most).flatMap((row) =>
    divider && row === rows[divider.before] ? [`── ${divider.text} ──`, row] : [row],
  );
}
