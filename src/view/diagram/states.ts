import type { StateGraph } from "../../explore/state-graph";
import type { Model } from "../../model/types";
import { roomiest } from "../../passes/ranges/scout";
import { describeValues, distinct, formatCount, groupBy, listSome, plural, shorten } from "../format";
import * as is from "../../support/rules";
import { wrongArgument } from "../arguments";
import { hasFields, hasFormat } from "../shapes";
import { shortenTuple, tupleKey } from "../tables/states";
import { type Diagram, type DiagramOptions, LIMIT, finishDiagram } from "./diagram";
import { FILLS, arrow, entryArrow, label } from "./dot";
import { firstStates, type Explored } from "./first-states";

export const DRAWN_STATES = 40;
const ARROWS_PER_STATE = 6;
const MOST_TUPLE_VALUES = 16;
/** In characters: about the width of a notebook. A graph with a wider layer runs from left to right. */
const WIDEST_LAYER = 140;
/** With more arrows than this, their labels hide the graph and slow its layout. */
const MOST_LABELLED_ARROWS = 100;

/**
 * Draws the reachable states of a small model, or of a component, guarantee or augmented process, as in the paper's
 * figures. It stops at 40 states unless `limit` says otherwise.
 */
export function drawStates(
  subject: Model | { toGraph(limit?: number): StateGraph },
  options: DiagramOptions = {},
): Diagram {
  is.checkFields(options, { limit: LIMIT }, "drawStates");
  const { limit = DRAWN_STATES } = options;
  if (hasFormat<Model>(subject, "tmmc-model")) return stateDiagram(firstStates(roomiest(subject).model, limit));
  const graph = hasFields(subject, { toGraph: "function" }) ? subject.toGraph(limit) : undefined;
  if (!hasFormat<StateGraph>(graph, "tmmc-state-graph"))
    throw wrongArgument("drawStates", "a model or a view of a process", subject);
  return stateDiagram(graph);
}

export function stateDiagram(graph: Explored): Diagram {
  const { name, states, total, bad, open } = graph;
  const merged = groupBy(graph.edges, ({ from, to, environment }) => `${from} ${to} ${environment}`).map((group) => ({
    ...group[0],
    label: shorten(listSome(distinct(group.map((edge) => edge.label)), 3), 40),
  }));
  // A step that changes nothing can be taken almost anywhere, and would only crowd the picture.
  const moving = merged.filter(
    ({ from, to, environment }) => from !== to || (!environment && merged.length <= MOST_LABELLED_ARROWS / 2),
  );
  const arrows = moving.slice(0, Math.max(MOST_LABELLED_ARROWS, ARROWS_PER_STATE * states.length));
  const layers = layersOf(graph);
  const order = layers.flat();
  const labelled = arrows.length <= MOST_LABELLED_ARROWS;
  const relative = namesByDifference(graph);
  const text = (i: number): string => relative?.[i] ?? shortenTuple(states[i].label, 48);
  const widthOf = (layer: number[]): number => layer.reduce((sum, i) => sum + text(i).length + 5, 0);
  const sideways =
    states.length > 0 &&
    Math.max(0, ...layers.map(widthOf)) > Math.max(WIDEST_LAYER, layers.length * (widthOf([0]) + 12));

  const count = total === undefined ? `the first ${formatCount(states.length)} states` : plural(total, "state");
  const notes = [
    states.length === 0 && "WARNING: there is no initial state, so any verdict is vacuous.",
    relative
      ? "A state is named by how it differs from the start."
      : `A state is ${shorten(tupleKey(graph.columns, graph.globals), 110)}.`,
    total !== undefined && total !== String(states.length) && `Only ${states.length} of them are drawn.`,
    total === undefined && `There are more${open?.size ? ": a grey, dashed state has steps that are not drawn" : ""}.`,
    bad?.size && "A state with a thick orange border breaks an invariant.",
    arrows.some((edge) => edge.environment) && "Dashed arrows are steps of the environment.",
    moving.length < merged.length && "Steps that change nothing are left out.",
    arrows.length < moving.length && `Only ${arrows.length} of ${formatCount(moving.length)} arrows are drawn.`,
    !labelled && "There are too many arrows to name them.",
  ];
  const node = (i: number): string => {
    const broken = bad?.has(i) ? ` fillcolor="${FILLS.bad}" color="#d55e00" penwidth=2.5` : "";
    const unfinished = open?.has(i) ? ` style="filled,rounded,dashed" fillcolor="${FILLS.quiet}"` : "";
    return `n${i} [label=${label([text(i)])}${unfinished}${broken}]`;
  };
  return finishDiagram({
    title: `${shorten(name, 70)}: ${count}`,
    notes,
    statements: [
      `graph [${sideways ? "rankdir=LR nodesep=0.08" : "nodesep=0.25"} ranksep=0.25 nslimit=5 mclimit=0.5]`,
      `node [shape=box style="filled,rounded" fillcolor="${FILLS.plain}" height=0.3]`,
      "edge [fontsize=11]",
      ...states.flatMap((state, i) => [...(state.initial ? entryArrow(`n${i}`) : []), node(i)]),
      ...arrows.map(({ from, to, label: words, environment }) =>
        arrow(`n${from}`, `n${to}`, order.indexOf(to) < order.indexOf(from), [
          labelled && !environment && `label=${label([`\u00a0${words}`])}`,
          environment && "style=dashed",
        ]),
      ),
    ],
    lines: states.map((state, i) => {
      const marks = `${state.initial ? " initial" : ""}${bad?.has(i) ? " breaks an invariant" : ""}`;
      const steps = arrows.filter(({ from }) => from === i).map((edge) => `${edge.label} → ${text(edge.to)}`);
      return `${text(i)}${marks}: ${listSome(steps, 4)}`.replace(/: $/, "");
    }),
  });
}

/** The states grouped by their distance from an initial one, which is their order on the page. */
function layersOf({ states, edges }: Explored): number[][] {
  const depths = new Map(states.flatMap(({ initial }, i) => (initial ? [[i, 0] as [number, number]] : [])));
  for (const [state, depth] of depths)
    for (const { from, to } of edges) if (from === state && !depths.has(to)) depths.set(to, depth + 1);
  return groupBy(depths.keys(), (state) => String(depths.get(state)));
}

/** Long tuples would look all alike once cut, so such states are named by how they differ from the first. */
function namesByDifference({ states, columns }: Explored): string[] | undefined {
  if (columns.length <= MOST_TUPLE_VALUES) return undefined;
  const tuples = states.map((state) => state.label.slice(1, -1).split(/[,|]/).filter(Boolean));
  if (tuples.some((tuple) => tuple.length !== columns.length)) return undefined;
  return tuples.map((tuple) => {
    const differences = tuple.flatMap((value, i) => (value === tuples[0][i] ? [] : [[columns[i], value] as const]));
    return shorten(describeValues(differences, 4), 80) || "start";
  });
}
