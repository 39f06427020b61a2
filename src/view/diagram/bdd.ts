import type { BddGraph } from "../../bdd/graph";
import { distinct, formatCount, groupBy, plural, shorten } from "../format";
import * as is from "../../support/rules";
import { wrongArgument } from "../arguments";
import { hasFields, hasFormat } from "../shapes";
import { type Diagram, type DiagramOptions, LIMIT, finishDiagram } from "./diagram";
import { FILLS, label } from "./dot";

const DRAWN_NODES = 60;
/** References below this are the terminals. */
const FIRST_NODE = 2;

/** Draws a BDD, with a row for each variable. It stops at the top 60 nodes unless `limit` says otherwise. */
export function drawBdd(bdd: { toGraph(): BddGraph }, options: DiagramOptions = {}): Diagram {
  is.checkFields(options, { limit: LIMIT }, "drawBdd");
  const graph = hasFields(bdd, { toGraph: "function" }) ? bdd.toGraph() : undefined;
  if (!hasFormat<BddGraph>(graph, "tmmc-bdd")) throw wrongArgument("drawBdd", "a Bdd", bdd);
  return bddDiagram(graph, options.limit);
}

export function bddDiagram({ nodes, root }: BddGraph, limit = DRAWN_NODES): Diagram {
  const at = (ref: number): BddGraph["nodes"][number] => nodes[ref - FIRST_NODE];
  const drawn = nodes
    .map((_, k) => k + FIRST_NODE)
    .sort((a, b) => at(a).level - at(b).level)
    .slice(0, limit);
  const id = (ref: number): string => {
    if (ref < FIRST_NODE) return String(ref);
    return drawn.includes(ref) ? `n${drawn.indexOf(ref) + 1}` : "rest";
  };
  const ends = [...new Set([root, ...drawn.flatMap((ref) => [at(ref).low, at(ref).high])].map(id))]
    .filter((end) => end[0] !== "n")
    .sort();
  const hidden = nodes.length - drawn.length;
  const variables = new Set(nodes.map((node) => node.level)).size;
  const levels = distinct(drawn.map((ref) => at(ref).level));
  const rowOf = (ref: number): number => (drawn.includes(ref) ? levels.indexOf(at(ref).level) : levels.length);
  const node = (ref: number): string => `${id(ref)} [label=${label([shorten(at(ref).variable, 40)])}]`;
  const rest = ` label="${formatCount(hidden)} more nodes"`;
  // Edges are as long as the rows they cross, which keeps the rows in the variables' order.
  const edge = (from: number, to: number, look: string): string =>
    `${id(from)} -> ${id(to)} [${look} minlen=${Math.max(1, rowOf(to) - rowOf(from))}]`;
  const size = `${plural(nodes.length, "node")} over ${plural(variables, "variable")}`;
  return finishDiagram({
    title: `BDD: ${nodes.length === 0 ? root === 1 : size}`,
    notes: [
      nodes.length > 0 && "Solid: the variable is 1. Dashed: it is 0.",
      hidden > 0 && `Only the top ${drawn.length} nodes are drawn.`,
    ],
    statements: [
      "graph [ranksep=0.28 nodesep=0.3]",
      `node [shape=box style="filled,rounded" fillcolor="${FILLS.plain}" height=0.3]`,
      "edge [arrowhead=none]",
      ...groupBy(drawn, (ref) => String(at(ref).level)).map((row) => `{ rank=same ${row.map(node).join(" ")} }`),
      ...ends.map((end) => `${end} [style=filled fillcolor="${FILLS.quiet}"${end === "rest" ? rest : ""}]`),
      `{ rank=sink ${ends.join(" ")} }`,
      ...drawn.flatMap((ref) => [edge(ref, at(ref).low, "style=dashed"), edge(ref, at(ref).high, "penwidth=1.4")]),
    ],
    lines: drawn.map((ref) => `${id(ref)} = ${at(ref).variable} ? ${id(at(ref).high)} : ${id(at(ref).low)}`),
  });
}
