import type { MimeBundle } from "../run/host";
import { type Block, type Line, type Span, type Table, visibleRows } from "./blocks";
import { blocksToText } from "./blocks-text";
import { escapeMarkup } from "./format";

// Mid-tones, legible on light and dark pages. Each verdict also has a sign, so colour never carries the meaning alone.
const VERDICTS = {
  pass: { sign: "✓", colour: "#0b9168" },
  fail: { sign: "✗", colour: "#dc4a26" },
  unknown: { sign: "?", colour: "#ad7a00" },
  limit: { sign: "⊘", colour: "#b45f9b" },
  warning: { sign: "⚠", colour: "#b87400" },
};

export const CODE_STYLE = "background:none;padding:0;white-space:pre-wrap";
const ALARM_STYLE = "margin:.6em 0;padding:.6em .9em;border-left:5px solid #e69f00;background:#e69f0033";

/** Styles are inline because Jupyter drops style sheets from notebooks that are not yet trusted. */
export function blocksToHtml(blocks: readonly Block[]): string {
  const body = blocks.map((block) => (block.kind === "table" ? (block.html?.() ?? tableHtml(block)) : lineHtml(block)));
  // The other two classes keep MathJax from reading a name like a$b$ as mathematics.
  return `<div class="tmmc mathjax_ignore tex2jax_ignore" style="overflow-x:auto">${body.join("")}</div>`;
}

function lineHtml({ spans, alarms, opens }: Line): string {
  const style = alarms ? ALARM_STYLE : `margin:${opens ? "1em 0 .4em" : ".4em 0"}`;
  return `<p style="${style}">${spans.map(spanHtml).join("")}</p>`;
}

function spanHtml(span: Span): string {
  if (typeof span === "string") return raiseExponents(escapeMarkup(span));
  const text = escapeMarkup(span.text);
  switch (span.style) {
    case "strong":
      return `<b>${text}</b>`;
    case "code":
      return `<code style="${CODE_STYLE}">${text}</code>`;
    case "power":
      return `<b>${text.replace(/\^(\S+)/g, "<sup>$1</sup>")}</b>`;
    case "muted":
      return `<span style="opacity:.7">${text}</span>`;
    case "changed":
      return `<b style="background:#e69f0055;padding:1px 4px;margin:0 -4px;border-radius:3px">${text}</b>`;
    default: {
      const { sign, colour } = VERDICTS[span.style];
      return `<b style="color:${colour};white-space:nowrap">${sign}&nbsp;${text}</b>`;
    }
  }
}

/** Unicode's raised digits are too small to read in a table. */
function raiseExponents(html: string): string {
  return html.replace(/(?<=× 10)[⁰¹²³⁴-⁹]+/g, (digits) => `<sup>${digits.normalize("NFKC")}</sup>`);
}

export function tableTag(style: string, playback?: string): string {
  const data = playback === undefined ? "" : ` data-trace="${escapeMarkup(playback)}"`;
  return `<table${data} style="margin:.4em 0 .8em;font-variant-numeric:tabular-nums;${style}">`;
}

function tableHtml(table: Table): string {
  const rowHtml = (cells: readonly Span[] | string, tag: string): string => {
    if (typeof cells === "string")
      return `<tr><td colspan="${table.columns.length}" style="text-align:center"><i>${cells}</i></td></tr>`;
    const html = cells.map(
      (cell, i) =>
        `<${tag} style="${table.columns[i].numeric ? "text-align:right;white-space:nowrap" : "text-align:left"}">${spanHtml(cell)}</${tag}>`,
    );
    const step = table.playback && tag === "td" ? ` data-step="${table.rows.indexOf(cells)}"` : "";
    return `<tr${step}>${html.join("")}</tr>`;
  };
  const headings = table.columns.map((column) => column.heading);
  const body = visibleRows(table).map((row) => rowHtml(row, "td"));
  return (
    tableTag("table-layout:auto", table.playback) +
    `<thead>${rowHtml(headings, "th")}</thead><tbody>${body.join("")}</tbody></table>`
  );
}

export function blocksBundle(blocks: readonly Block[]): MimeBundle & { readonly "text/html": string } {
  return { "text/plain": blocksToText(blocks), "text/html": blocksToHtml(blocks) };
}
