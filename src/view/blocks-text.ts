import { type Block, type Table, textOf, visibleRows } from "./blocks";
import { printable } from "../support/printable";

/** A longer cell sticks out instead of widening its whole column. */
export const WIDEST_COLUMN = 60;

export function blocksToText(blocks: readonly Block[], mostRows?: number): string {
  return blocks
    .map((block, i) => {
      if (block.kind === "table") return tableText(block, mostRows);
      const before = blocks[i - 1];
      const spaced = before && (before.kind === "table" || before.alarms || block.alarms || block.opens);
      return (spaced ? "\n" : "") + printable(block.spans.map(textOf).join(""));
    })
    .join("\n");
}

function tableText(table: Table, mostRows?: number): string {
  const rows = [table.columns.map((column) => column.heading), ...visibleRows(table, mostRows)].map((row) =>
    typeof row === "string" ? row : row.map((cell) => printable(textOf(cell))),
  );
  const widths = table.columns.map((_, i) =>
    rows.reduce((width, row) => (typeof row === "string" ? width : Math.max(width, row[i].length)), 0),
  );
  const pad = (cell: string, i: number): string =>
    table.columns[i].numeric ? cell.padStart(widths[i]) : cell.padEnd(Math.min(widths[i], WIDEST_COLUMN));
  return rows.map((row) => `  ${typeof row === "string" ? row : row.map(pad).join("  ")}`.trimEnd()).join("\n");
}
