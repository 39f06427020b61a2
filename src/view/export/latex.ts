import type { Row } from "../../experiment/row";
import { type Block, type Table, textOf } from "../blocks";
import { checkRows, isCurrent } from "../arguments";
import { escapeLatex } from "../latex-text";
import { type PaperTable, paperColumnsBlocks, paperTableBlocks } from "../paper-table";
import { traceToLatex } from "../trace/latex";
import { isTraceSubject, type TraceSubject } from "../trace/subject";
import { hasInvariants, invariantsLatex, type WithInvariants } from "./invariant";

/**
 * The rows of a sweep as a `tabular` for each property of each family, in the paper's columns: method, processes, time,
 * BDD's, refinement, preds and conclusive?. Given a `paperTable`, the published figures stand beside ours. Given a
 * trace, or a result that has one, it sets the trace; given a proof or an invariant, its clauses. It needs
 * no LaTeX package.
 */
export function toLatex(rows: readonly Row[] | PaperTable | TraceSubject | WithInvariants): string {
  if (hasInvariants(rows)) return invariantsLatex(rows);
  if (isTraceSubject(rows)) return traceToLatex(rows);
  const compared = isCurrent<PaperTable>(rows, "tmmc-paper-table");
  if (!compared) checkRows("toLatex", rows);
  const blocks = compared ? paperTableBlocks(rows) : paperColumnsBlocks(rows);
  const parts = blocks.map((block, i) => {
    if (block.kind === "table") return tabular(block, textIn(blocks[i - 1]));
    return blocks[i + 1]?.kind === "table" ? "" : `{\\footnotesize ${textIn(block)}\\par}\n`;
  });
  return parts.filter(Boolean).join("\n\\medskip\n");
}

function textIn(block: Block): string {
  return block.kind === "line" ? escapeLatex(block.spans.map(textOf).join("")) : "";
}

function tabular({ columns, rows }: Table, title: string): string {
  const row = (cells: string[]): string => `  ${cells.map(escapeLatex).join(" & ")} \\\\`;
  const sizeOf = (i: number): string => textOf(rows[i][1]);
  const manyPerSize = rows.some((_, i) => i > 0 && sizeOf(i) === sizeOf(i - 1));
  const body = rows.flatMap((cells, i) => [
    ...(i === 0 || (manyPerSize && sizeOf(i) !== sizeOf(i - 1)) ? ["  \\hline"] : []),
    row(cells.map(textOf)),
  ]);
  return [
    `\\begin{tabular}{${columns.map((column) => (column.numeric ? "r" : "l")).join("")}}`,
    `  \\multicolumn{${columns.length}}{l}{${title}} \\\\`,
    "  \\hline",
    row(columns.map((column) => column.heading)),
    ...body,
    "  \\hline",
    "\\end{tabular}\n",
  ].join("\n");
}
