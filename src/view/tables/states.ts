import type { StateListing } from "../../explore/state-graph";
import { type Block, code, line, note, strong } from "../blocks";
import { chunks, formatCount, plural } from "../format";

export const LISTED_STATES = 64;
const LINE_CHARACTERS = 96;
const LISTED_WIDE_STATES = 10;
const NAMED_COLUMNS = 12;

/** What the places of a state stand for: `(x|p1.l,p2.l)`. */
export function tupleKey(columns: readonly string[], globals: number): string {
  const part = (names: readonly string[]): string =>
    (names.length > NAMED_COLUMNS ? [...names.slice(0, 3), "…", names[names.length - 1]] : names).join(", ");
  const parts = [columns.slice(0, globals), columns.slice(globals)];
  return `(${parts.map(part).join(" | ").trim()})`;
}

/** Both ends, because a listing's states differ at one end or the other. */
export function shortenTuple(tuple: string, length: number): string {
  return tuple.length <= length ? tuple : `${tuple.slice(0, length / 2)}…${tuple.slice(-length / 2)}`;
}

export function listingBlocks({ columns, globals, total, rows }: StateListing): Block[] {
  const heading = line(strong(plural(total, "state")), " over ", code(tupleKey(columns, globals)));
  const width = rows.reduce((most, row) => Math.max(most, row.length), 1);
  const wide = width > LINE_CHARACTERS;
  const shown = rows
    .slice(0, wide ? LISTED_WIDE_STATES : LISTED_STATES)
    .map((row) => shortenTuple(row, LINE_CHARACTERS).padEnd(wide ? 0 : width));
  const perLine = Math.max(1, Math.min(8, Math.floor(LINE_CHARACTERS / (width + 2))));
  const lines = chunks(shown, perLine).map((tuples) => line(code(tuples.join("  ").trimEnd())));
  const cut = wide ? `, without the middle of their ${formatCount(columns.length)} values` : "";
  const partial = String(shown.length) !== total || wide;
  return [heading, ...lines, ...(partial ? [note(`These are the first ${shown.length}${cut}.`)] : [])];
}
