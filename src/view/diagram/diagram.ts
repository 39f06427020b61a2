import { printable } from "../../support/printable";
import * as is from "../../support/rules";
import { present } from "../format";
import { INK, label } from "./dot";

/** A picture as plain data. It shows as a cell's last value, and `save` writes it as SVG or PNG. */
export interface Diagram {
  readonly format: "tmmc-diagram";
  readonly version: 1;
  /** The picture in Graphviz's DOT language. */
  readonly dot: string;
  /** What stands for the picture where there are none. */
  readonly text: string;
}

export interface DiagramOptions {
  /** How many nodes, or steps of a trace, to draw. Past that the picture shows a part and says so. At most 500. */
  readonly limit?: number;
}

export const LIMIT = is.rule(
  "a whole number from 2 to 500",
  (value) => Number.isInteger(value) && Number(value) >= 2 && Number(value) <= 500,
);

export interface Drawing {
  readonly title: string;
  /** Those that do not apply are falsy. */
  readonly notes: readonly (string | false | undefined | 0)[];
  /** DOT statements. */
  readonly statements: readonly string[];
  /** The same content in words, a line each. */
  readonly lines: readonly string[];
}

export function finishDiagram({ title, statements, lines, ...drawing }: Drawing): Diagram {
  const notes = present<string>(...drawing.notes);
  const heading = label([{ text: title, bold: true, size: 14 }, ...notes, " "]);
  const dot = [
    "digraph {",
    `graph [fontname=Helvetica fontsize=12 fontcolor="${INK}" bgcolor=transparent labelloc=t dpi=72 pad=0.1 label=${heading}]`,
    `node [fontname=Helvetica fontsize=13 fontcolor="#1a1a1a" color="${INK}" style=filled height=0.35 width=0.35 margin="0.1,0.04"]`,
    `edge [fontname=Helvetica fontsize=12 fontcolor="${INK}" color="${INK}" arrowsize=0.7]`,
    ...statements,
    "}\n",
  ].join("\n");
  const text = [title, ...notes, ...lines.map((line) => `  ${line}`)].map(printable).join("\n");
  return { format: "tmmc-diagram", version: 1, dot, text };
}
