import type { PropertyResult, Round, Verification } from "../../engines/types";
import { InputError } from "../../support/errors";
import { blocksToText } from "../blocks-text";
import { HOW_TO_RECORD_ROUNDS, resultsIn } from "../explain";
import { factsOf } from "../facts";
import { formatCount, formatSeconds, shorten } from "../format";
import * as is from "../../support/rules";
import { isListOf, isRound } from "../shapes";
import { roundsBlocks, sizeRange } from "../tables/rounds";
import { CHART_RULES, finishPlot } from "./finish";
import { countHeight } from "./ticks";
import type { Axis, ChartOptions, Curve, Panel, Plot } from "./types";

const ROUND_AXIS: Axis = { title: "round", scale: "linear", whole: true };
const MOST_POINTS = 100;

/**
 * Charts refinement round by round: the sizes of the join, its error states and the largest component, the predicates
 * exposed so far, nodes and time. It takes a result of `verify(model, { explain: true })`, or its `rounds`.
 */
export function plotRounds(result: Verification | PropertyResult | readonly Round[], options: ChartOptions = {}): Plot {
  const bare = isListOf(result, isRound);
  const runs = bare
    ? [{ property: undefined, rounds: result }]
    : resultsIn("plotRounds", result).filter((run) => run.rounds?.length);
  if (runs.length === 0)
    throw new InputError(`plotRounds: the result has no rounds. Record them with ${HOW_TO_RECORD_ROUNDS}.`);
  is.checkFields(options, CHART_RULES, "plotRounds");

  const single = runs.length === 1;
  const subject = ["model" in result && result.model, single && runs[0].property].filter(Boolean).join(": ");
  const thinned = runs.some((run) => run.rounds!.length > MOST_POINTS);
  const chart = {
    title: options.title ?? (subject ? `${shorten(subject, 70)}, round by round` : undefined),
    notes: thinned ? [`Of a longer run, at most ${MOST_POINTS} evenly spaced rounds are drawn.`] : [],
    legendTitle: "",
    panels: runs.flatMap((run) =>
      panels(run.rounds!).map((panel) => ({ ...panel, title: single ? undefined : run.property })),
    ),
    columns: 2,
    width: options.width ?? 280,
    height: options.height ?? 150,
  };
  const text = runs.map((run) => blocksToText(roundsBlocks(run.rounds!).slice(0, 1))).join("\n\n");
  return finishPlot(chart, options, `Chart of refinement, round by round\n${text}`, bare ? [] : factsOf(result));
}

function panels(rounds: readonly Round[]): Panel[] {
  const stride = Math.max(1, Math.ceil((rounds.length - 1) / (MOST_POINTS - 1)));
  const drawn = rounds.filter((_, i) => i % stride === 0 || i === rounds.length - 1);
  // Small counts, as in the paper's examples, are easier to read off a linear axis.
  const counts = rounds.some(({ joinStates, components }) =>
    [joinStates, sizeRange(components)[1]].some((size) => Number(size) > 1000),
  );
  const curve = (series: string, valueOf: (round: Round) => number | string, format = formatCount): Curve => ({
    series,
    source: "measured",
    points: drawn.map((round) => {
      const value = valueOf(round);
      const y = typeof value === "string" && counts ? countHeight(value) : Number(Number(value).toPrecision(6));
      return { x: round.round, y, outcome: "decided", detail: `round ${round.round}, ${series}: ${format(value)}` };
    }),
  });
  const time = (seconds: number | string): string => `${formatSeconds(Number(seconds))} s`;
  const exposedBy = ({ round }: Round): number =>
    rounds.reduce((sum, earlier) => sum + (earlier.round <= round ? earlier.exposed.length : 0), 0);
  const panel = (y: Partial<Axis> & { title: string }, ...curves: Curve[]): Panel => ({
    x: ROUND_AXIS,
    y: { scale: "linear", whole: true, ...y },
    curves,
  });
  return [
    panel(
      { title: "states", counts },
      curve("join", (round) => round.joinStates),
      curve("error states", (round) => round.errorStates),
    ),
    panel(
      { title: "count", counts },
      curve("states of the largest component", (round) => sizeRange(round.components)[1] ?? "0"),
      curve("predicates so far", (round) => String(exposedBy(round))),
    ),
    panel(
      { title: "BDD nodes" },
      curve("peak nodes", (round) => round.peakNodes),
      curve("nodes of the join", (round) => round.joinNodes),
    ),
    panel(
      { title: "time (s)", whole: false },
      curve("time of the round", (round) => round.seconds, time),
    ),
  ];
}
