import { THEMES } from "../chart/style";
import { escapeMarkup } from "../format";

/** Lines, and text outside nodes. Text inside a node is dark on a pale fill, whatever the page's colour. */
export const INK = THEMES.auto.ink;
export const FILLS = { plain: "#dcebf7", bad: "#f9cdb4", quiet: "#dedede", mark: "#ffe08a" };

export type Text =
  string | { readonly text: string; readonly bold?: boolean; readonly size?: number; readonly colour?: string };

/** Users' text enters DOT only here, inside an HTML-like label. There Graphviz still expands `\N` and its like. */
export function markup(piece: Text): string {
  const { text, bold, size, colour } = typeof piece === "string" ? ({ text: piece } as Exclude<Text, string>) : piece;
  const escaped = escapeMarkup(text || " ")
    .replace(/\\/g, "\\\\")
    .replace(/]/g, "&#93;");
  const stressed = bold ? `<b>${escaped}</b>` : escaped;
  const font = `${size ? ` point-size="${size}"` : ""}${colour ? ` color="${colour}"` : ""}`;
  return font ? `<font${font}>${stressed}</font>` : stressed;
}

/** A label of several lines. Graphviz gives lines of a table their full height, which it denies those split by <br/>. */
export function label(lines: readonly Text[], align: "left" | "center" = "center"): string {
  if (lines.length === 0) return '""';
  if (lines.length === 1 && align === "center") return `<${markup(lines[0])}>`;
  const rows = lines.map(
    (line) => `<tr>${align === "left" ? '<td width="4"></td>' : ""}<td align="${align}">${markup(line)}</td></tr>`,
  );
  return `<<table border="0" cellspacing="0" cellpadding="1">${rows.join("")}</table>>`;
}

/** The short arrow that marks an initial node. */
export function entryArrow(node: string): string[] {
  return [
    `start_${node} [shape=point width=0.06 height=0.06 fillcolor="${INK}"]`,
    `start_${node} -> ${node} [weight=10]`,
  ];
}

/** An arrow that goes up the page is laid out as its reverse, so that cycles do not drag their nodes down. */
export function arrow(from: string, to: string, upwards: boolean, attributes: readonly (string | false)[]): string {
  const list = [upwards && "dir=back", ...attributes].filter(Boolean).join(" ");
  return upwards ? `${to} -> ${from} [${list}]` : `${from} -> ${to} [${list}]`;
}
