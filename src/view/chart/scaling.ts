import type { Row } from "../../experiment/row";
import { InputError } from "../../support/errors";
import * as is from "../../support/rules";
import { checkRows } from "../arguments";
import { textOf } from "../blocks";
import { blocksToText } from "../blocks-text";
import { factsOf } from "../facts";
import { distinct, groupBy, listSome, plural } from "../format";
import { growthOf } from "../growth";
import { DEFAULT_MEASURES, log10, MEASURES, MEASURES_RULE, type Measure, measureOf } from "./measures";
import { MODEL_DIFFERENCES, PAPER_AUTHORS, PAPER_MACHINE } from "../published";
import { bySubject, checkX, chooseX, type Series, seriesOf, SIZE, subjectOf } from "../series";
import { symbolOf, withProperties, xOf } from "../series";
import { cautionsOf, familiesOf } from "./subjects";
import { verdictSpan } from "../tables/results";
import { figure, fittedCurve, type Axes, measuredCurve, paperCurves } from "./curves";
import { CHART_RULES, finishPlot } from "./finish";
import type { Chart, ChartOptions, Panel, Plot, Scale } from "./types";

export interface PlotOptions extends ChartOptions {
  /** `"n"`, the number of processes, or a parameter's name. Default: `"n"`. */
  readonly x?: string;
  /** What to draw against it, a panel for each. Default: `seconds` and `peakNodes`. */
  readonly y?: Measure | readonly Measure[];
  /** The properties to draw, panels for each. Default: all, but a program's `no errors` only if it fails. */
  readonly property?: string | readonly string[];
  /** The scale of both axes. Default: `log`, but `linear` for small counts, which may be 0. */
  readonly scale?: Scale;
  /** Overrides `scale` for `x`. */
  readonly xScale?: Scale;
  /** Overrides `scale` for the measure. */
  readonly yScale?: Scale;
  /** Give each family its own panels. With `false` they share them. Default: true. */
  readonly facet?: boolean;
  /** Draw a bar for the spread of the repetitions. Default: true. */
  readonly spread?: boolean;
  /** Draw each line's fitted growth, where `fitGrowth` finds that the data support one. Default: false. */
  readonly fit?: boolean;
  /** Overlay the paper's published figures: `true` for the engines in the rows, `"all"` for all five methods. */
  readonly paper?: boolean | "all";
}

const SCALE = is.among(["log", "linear"]);
const RULES = {
  x: is.text,
  y: MEASURES_RULE,
  property: is.oneOrMore(is.text),
  scale: SCALE,
  xScale: SCALE,
  yScale: SCALE,
  facet: is.flag,
  spread: is.flag,
  fit: is.flag,
  paper: is.among([true, false, "all"]),
  ...CHART_RULES,
};

/** Of one family, unless they are asked for by name. */
const MOST_PROPERTIES = 6;
/** Counts of more digits than this are drawn by their logarithm, as floating point ends at 308. */
const MOST_DIGITS = 100;

/**
 * Charts the rows of a sweep: time and peak nodes against the number of processes, with a line for each engine and
 * panels for each property. A star is a failure, a hollow point was inconclusive, and a cross stopped at a limit.
 */
export function plot(rows: readonly Row[], options: PlotOptions = {}): Plot {
  checkRows("plot", rows);
  is.checkFields(options, RULES, "plot");
  const chosen = withProperties(rows, options.property);
  const x = chooseX(chosen, options.x);
  const measures = distinct([options.y ?? DEFAULT_MEASURES].flat());
  const absent = measures.find((measure) => chosen.every((row) => measureOf(row, measure) === undefined));
  if (absent) throw new InputError(`plot: no row has ${absent}; ${MEASURES[absent].hint}.`);

  const named = options.property !== undefined;
  const all = bySubject(seriesOf(chosen, x, named));
  const subjects = named ? all : groupBy(all, ([line]) => line.family).flatMap(mostTelling);
  const series = subjects.flat();
  const facets = options.facet === false ? groupBy(series, (line) => JSON.stringify([line.property])) : subjects;
  const panels = facets.flatMap((facet) => measures.map((y) => panelOf(facet, axesOf(facet, x, y, options), options)));
  const left = plural(all.length - subjects.length, "more property is", "more properties are");
  const notes = [
    ...cautionsOf(chosen),
    ...familiesOf(chosen).notes,
    ...(all.length > subjects.length ? [`${left} not drawn. The option property chooses among them.`] : []),
    ...(options.paper ? [paperNote(panels)] : []),
  ];
  const size = grid(facets.length, measures.length, options);
  const chart = { title: options.title, notes, legendTitle: "engine", panels, ...size };
  return finishPlot(chart, options, summary(series, x, measures, chart), factsOf(rows));
}

/** For refusing bad options before the sweep that they are to draw. */
export function checkPlotOptions(options: PlotOptions, parameters: readonly string[]): void {
  is.checkFields(options, RULES, "plot");
  checkX(options.x ?? SIZE, parameters);
}

/** The first properties of a family, but any that fails before those that do not. */
function mostTelling(subjects: readonly Series[][]): Series[][] {
  const fails = (lines: Series[]): number =>
    Number(lines.some(({ rows }) => rows.some((row) => row.verdict === "fail")));
  const kept = [...subjects].sort((a, b) => fails(b) - fails(a)).slice(0, MOST_PROPERTIES);
  return subjects.filter((lines) => kept.includes(lines));
}

/** Any grid is under 760 pixels wide, which a notebook's cell has on a laptop. */
function grid(facets: number, measures: number, given: ChartOptions): Pick<Chart, "columns" | "width" | "height"> {
  const abreast = measures > 1 ? measures : facets;
  const columns = abreast === 4 ? 2 : Math.min(abreast, 3);
  const rows = Math.ceil((facets * measures) / columns);
  const height = columns === 1 ? 280 : Math.min([250, 185, 140][Math.min(rows, 3) - 1], columns === 3 ? 180 : 250);
  return { columns, width: given.width ?? [440, 290, 165][columns - 1], height: given.height ?? height };
}

function paperNote(panels: readonly Panel[]): string {
  return panels.some((panel) => panel.curves.some((curve) => curve.source === "paper"))
    ? `Dashed: published by ${PAPER_AUTHORS}, measured on another machine (${PAPER_MACHINE}).`
    : "The paper has no figures for these families, engines and axes.";
}

function axesOf(facet: readonly Series[], x: string, measure: Measure, options: PlotOptions): Axes {
  const { name, axis = name, small } = MEASURES[measure];
  const rows = facet.flatMap((line) => line.rows);
  const values = distinct(rows.map((row) => xOf(row, x)!));
  const numeric = values.every((value) => typeof value === "number");
  const positive = values.every((value) => Number(value) > 0);
  const { scale, xScale = scale ?? (small || !positive ? "linear" : "log") } = options;
  const { yScale = scale ?? (small ? "linear" : "log") } = options;
  const counts = rows.some((row) => log10(measureOf(row, measure) ?? 1) > MOST_DIGITS);
  const title = x === SIZE ? "processes" : x;
  return {
    x,
    measure,
    across: numeric
      ? { title, scale: xScale, whole: values.every(Number.isInteger) }
      : { title, scale: "linear", whole: true, categories: distinct(values.map(String)) },
    up: { title: axis, scale: counts ? "linear" : yScale, whole: measure !== "seconds", counts },
  };
}

function panelOf(facet: readonly Series[], axes: Axes, { fit, paper, spread = true }: PlotOptions): Panel {
  const { x, measure, across, up } = axes;
  const families = groupBy(facet, (line) => line.family);
  const growths = new Map(facet.map((line) => [line, fit ? growthOf(line.rows, measure, x) : undefined]));
  const nameIn = (family: string, label: string): string => (families.length > 1 ? `${family}: ${label}` : label);
  const curves = families
    .flatMap((lines) =>
      [
        ...lines.map((line) => measuredCurve(line, axes, spread)),
        ...lines.flatMap((line) => (growths.get(line)?.supported ? fittedCurve(line, growths.get(line)!, axes) : [])),
        ...(paper && x === SIZE ? paperCurves(lines, measure, paper === "all") : []),
      ].map((curve) => ({
        ...curve,
        series: nameIn(lines[0].family, curve.series),
        colour: curve.colour ?? curve.series,
        points: curve.points.filter(
          (at) => (across.scale === "linear" || at.x > 0) && (up.scale === "linear" || at.y > 0),
        ),
      })),
    )
    .filter((curve) => curve.points.length > 0);

  const overlaid = curves.some((curve) => curve.source === "paper");
  const others = distinct(facet.map((line) => line.name)).filter((name) => overlaid && MODEL_DIFFERENCES.has(name));
  const unfitted = facet.filter((line) => growths.get(line)?.supported === false);
  const subtitles = [
    facet[0].property,
    facet.some(({ rows }) => rows.some((row) => row.vacuous)) && "VACUOUS",
    others.length > 0 &&
      (families.length > 1 ? `the paper has another model of ${others.join(", ")}` : "the paper's is another model"),
    unfitted.length > 0 && `no clear growth: ${unfitted.map((line) => nameIn(line.family, line.label)).join("; ")}`,
  ];
  const title = listSome(families, 3, ([line]) => line.family);
  return { title, subtitles: subtitles.filter((text) => typeof text === "string"), x: across, y: up, curves };
}

/** The notes, and each line's last run. */
function summary(series: readonly Series[], x: string, measures: readonly Measure[], { title, notes }: Chart): string {
  const drawn = measures.map((measure) => MEASURES[measure].name).join(" and ");
  const what = `Chart of ${drawn} against ${x === SIZE ? "processes" : x}`;
  const lines = series.map((line) => {
    const last = line.rows.at(-1)!;
    const figures = measures.flatMap((measure) => {
      const value = measureOf(last, measure);
      return value === undefined ? [] : figure(value, measure);
    });
    const answer = [textOf(verdictSpan(last)), ...figures].join(", ");
    return `  ${subjectOf(line)}, ${line.label}: at ${symbolOf(x)} = ${xOf(last, x)}, ${answer}`;
  });
  const texts = [title ? `${title}. ${what}` : what, ...lines, ...notes];
  return blocksToText(texts.map((text) => ({ kind: "line", spans: [text] })));
}
