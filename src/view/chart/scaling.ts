import { InputError } from "../../support/errors";
import type { Row } from "../../experiment/row";
import { textOf } from "../blocks";
import { blocksToText } from "../blocks-text";
import { factsOf } from "../facts";
import { distinct, formatCount, formatSeconds, groupBy, listSome } from "../format";
import { growthOf, predict } from "../growth";
import * as is from "../../support/rules";
import { checkRows } from "../arguments";
import { MODEL_DIFFERENCES, PAPER_AUTHORS, PAPER_MACHINE, PAPER_TIME_LIMIT, paperRows } from "../published";
import { MEASURES, MEASURES_RULE, type Measure, type Series, seriesOf } from "../series";
import { verdictSpan } from "../tables/results";
import { CHART_RULES, finishPlot } from "./finish";
import type { ChartOptions, Curve, Panel, Plot, Point, Scale } from "./types";

export interface PlotOptions extends ChartOptions {
  /** What to draw against the number of processes, a panel for each. Default: `seconds` and `peakNodes`. */
  readonly y?: Measure | readonly Measure[];
  /** The scale of both axes. Default: `log`, but `linear` for refinements and predicates, which may be 0. */
  readonly scale?: Scale;
  /** Overrides `scale` for the number of processes. */
  readonly xScale?: Scale;
  /** Overrides `scale` for the measure. */
  readonly yScale?: Scale;
  /** Give each family its own panels. With `false` they share them. Default: true. */
  readonly facet?: boolean;
  /** Draw a bar from the fastest repetition to the slowest. Default: true. */
  readonly spread?: boolean;
  /** Draw each line's fitted growth, as `fitGrowth` finds it. Default: false. */
  readonly fit?: boolean;
  /** Overlay the paper's published figures: `true` for the engines in the rows, `"all"` for all five methods. */
  readonly paper?: boolean | "all";
}

const SCALE = is.among(["log", "linear"]);
const RULES = {
  y: MEASURES_RULE,
  scale: SCALE,
  xScale: SCALE,
  yScale: SCALE,
  facet: is.flag,
  spread: is.flag,
  fit: is.flag,
  paper: is.among([true, false, "all"]),
  ...CHART_RULES,
};

/** A time of 0 is below the clock's resolution; a logarithmic axis shows it here. */
const SHORTEST_TIME = 1e-4;
const FIT_SAMPLES = 12;

/**
 * Charts the rows of a sweep: time and peak nodes against the number of processes, with a line for each engine.
 * A hollow point was inconclusive, and a cross stopped at a limit.
 */
export function plot(rows: readonly Row[], options: PlotOptions = {}): Plot {
  checkRows("plot", rows);
  is.checkFields(options, RULES, "plot");
  const measures = distinct([options.y ?? (["seconds", "peakNodes"] as const)].flat());
  const absent = measures.find((measure) => rows.every((row) => row[measure] === undefined));
  if (absent) throw new InputError(`plot: no row has ${absent}; the engines tmmcir and split report them.`);

  const series = seriesOf(rows);
  const families = groupBy(series, (line) => line.family);
  const facets = options.facet === false ? [series] : families;
  const panels = facets.flatMap((facet) => measures.map((measure) => panelOf(facet, measure, options)));
  const columns = measures.length > 1 ? measures.length : Math.min(facets.length, facets.length === 4 ? 2 : 3);
  const [width, height] = [
    [440, 280],
    [290, facets.length > 1 ? 200 : 250],
    [200, 180],
  ][Math.min(columns, 3) - 1];
  const chart = {
    title: options.title,
    notes: options.paper ? [paperNote(panels)] : [],
    legendTitle: "engine",
    panels,
    columns,
    width: options.width ?? width,
    height: options.height ?? height,
  };
  return finishPlot(chart, options, summary(series, measures, options.title), factsOf(rows));
}

function paperNote(panels: readonly Panel[]): string {
  return panels.some((panel) => panel.curves.some((curve) => curve.source === "paper"))
    ? `Dashed: published by ${PAPER_AUTHORS}, measured on another machine (${PAPER_MACHINE}).`
    : "The paper has no figures for these families and engines.";
}

function panelOf(facet: readonly Series[], measure: Measure, options: PlotOptions): Panel {
  const counted = measure === "refinements" || measure === "predicates";
  const scale = options.scale ?? (counted ? "linear" : "log");
  const { xScale = scale, yScale = scale } = options;
  const families = groupBy(facet, (line) => line.family);
  const curves = families
    .flatMap((lines) =>
      [
        ...lines.map((line) => measuredCurve(line, measure, options.spread ?? true)),
        ...(options.fit ? lines.flatMap((line) => fittedCurve(line, measure, xScale)) : []),
        ...(options.paper ? paperCurves(lines, measure, options.paper === "all") : []),
      ].map((curve) => ({
        ...curve,
        series: families.length > 1 ? `${lines[0].family}: ${curve.series}` : curve.series,
        points: curve.points.filter(({ x, y }) => (xScale === "linear" || x > 0) && (yScale === "linear" || y > 0)),
      })),
    )
    .filter((curve) => curve.points.length > 0);
  const names = families.map(([line]) => line.family);
  const overlaid = curves.some((curve) => curve.source === "paper");
  const others = names.filter((name) => overlaid && MODEL_DIFFERENCES.has(name));
  const caveat =
    names.length > 1 ? `the paper has another model of ${others.join(", ")}` : "the paper's is another model";
  return {
    title: listSome(names, 3),
    subtitle: others.length > 0 ? caveat : undefined,
    x: { title: "processes", scale: xScale, whole: true },
    y: { title: MEASURES[measure].axis, scale: yScale, whole: measure !== "seconds" },
    curves,
  };
}

function figure(value: number, measure: Measure): string {
  return measure === "seconds" ? `${formatSeconds(value)} s` : `${formatCount(value)} ${MEASURES[measure].name}`;
}

function measuredCurve({ label, rows }: Series, measure: Measure, withSpread: boolean): Curve {
  const time = (seconds: number): number => Number((seconds || SHORTEST_TIME).toPrecision(4));
  const points = rows.flatMap((row): Point[] => {
    const value = row[measure];
    if (value === undefined) return [];
    const repeated = withSpread && measure === "seconds" && row.samples?.length > 1;
    const range = repeated ? ` (${formatSeconds(row.secondsMin)} to ${formatSeconds(row.secondsMax)})` : "";
    const winner = row.answeredBy ? ` by ${row.answeredBy}` : "";
    return [
      {
        x: row.n,
        y: measure === "seconds" ? time(value) : value,
        spread: repeated ? [time(row.secondsMin), time(row.secondsMax)] : undefined,
        outcome: row.verdict === "limit" ? "limit" : row.verdict === "unknown" ? "inconclusive" : "decided",
        detail: `${label}, N = ${row.n}: ${textOf(verdictSpan(row))}${winner}, ${figure(value, measure)}${range}`,
      },
    ];
  });
  return { series: label, source: "measured", points };
}

function fittedCurve({ label, rows }: Series, measure: Measure, xScale: Scale): Curve[] {
  const growth = growthOf(rows, measure);
  if (!growth) return [];
  const [first, last] = [growth.sizes[0], growth.sizes[growth.sizes.length - 1]];
  const points = Array.from({ length: FIT_SAMPLES }, (_, i): Point => {
    const along = i / (FIT_SAMPLES - 1);
    const x = xScale === "log" ? first * (last / first) ** along : first + (last - first) * along;
    return {
      x: Number(x.toPrecision(6)),
      y: Number(predict(growth, x).toPrecision(4)),
      outcome: "decided",
      detail: "",
    };
  });
  return [{ series: label, source: "fit", points, caption: growth.text }];
}

/** The paper's figures are matched to a family by its name, which only labels a chart. */
function paperCurves(lines: readonly Series[], measure: Measure, allMethods: boolean): Curve[] {
  const published = paperRows.filter((row) => row.family === lines[0].family);
  return groupBy(published, (row) => row.method).flatMap((rows): Curve[] => {
    const { engine, method } = rows[0];
    const ours = lines.filter((line) => line.rows[0].engine === engine);
    if (ours.length === 0 && !allMethods) return [];
    const points = rows.flatMap((row): Point[] => {
      const where = `the paper's ${method}, N = ${row.n}`;
      const value = row[measure];
      if (row.seconds === undefined && measure === "seconds")
        return [{ x: row.n, y: PAPER_TIME_LIMIT, outcome: "limit", detail: `${where}: over an hour` }];
      if (value === undefined) return [];
      const outcome = row.conclusive ? "decided" : "inconclusive";
      return [{ x: row.n, y: value, outcome, detail: `${where}: ${figure(value, measure)}` }];
    });
    return [{ series: ours.length === 1 ? ours[0].label : (engine ?? method), source: "paper", points }];
  });
}

/** Each line's largest run. */
function summary(series: readonly Series[], measures: readonly Measure[], title?: string): string {
  const what = `Chart of ${measures.map((measure) => MEASURES[measure].name).join(" and ")} against processes`;
  const lines = series.map(({ family, label, rows }) => {
    const last = rows[rows.length - 1];
    const figures = measures.flatMap((measure) => (last[measure] === undefined ? [] : figure(last[measure]!, measure)));
    return `  ${family}, ${label}: at N = ${last.n}, ${[textOf(verdictSpan(last)), ...figures].join(", ")}`;
  });
  return blocksToText([title ? `${title}. ${what}` : what, ...lines].map((text) => ({ kind: "line", spans: [text] })));
}
