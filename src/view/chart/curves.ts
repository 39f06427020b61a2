// The curves of a scaling chart: measured, fitted and published.
import type { Row } from "../../experiment/row";
import type { Value } from "../../model/types";
import { textOf } from "../blocks";
import { formatCount, formatSeconds, groupBy } from "../format";
import { type Growth, predictLog } from "../growth";
import { MEASURES, type Measure, measureOf, spreadOf } from "./measures";
import { PAPER_TIME_LIMIT, paperRows } from "../published";
import { type Series, symbolOf, xOf } from "../series";
import { verdictSpan } from "../tables/results";
import { countHeight } from "./ticks";
import type { Axis, Curve, Outcome, Point } from "./types";

/** A time of 0 is below the clock's resolution; a logarithmic axis shows it here. */
const SHORTEST_TIME = 1e-4;
const FIT_SAMPLES = 12;

/** What a panel draws, and on which axes. */
export interface Axes {
  readonly x: string;
  readonly measure: Measure;
  readonly across: Axis;
  readonly up: Axis;
}

export function figure(value: number | string, measure: Measure): string {
  if (measure === "seconds") return `${formatSeconds(Number(value))} s`;
  return measure === "value" ? `value ${value}` : `${formatCount(value)} ${MEASURES[measure].name}`;
}

function outcomeOf({ verdict, vacuous }: Row): Outcome {
  if (verdict === "limit") return "limit";
  if (vacuous) return "vacuous";
  return verdict === "unknown" ? "inconclusive" : verdict === "fail" ? "fail" : "decided";
}

export function measuredCurve({ engine, label, rows }: Series, { x, measure, across, up }: Axes, bars: boolean): Curve {
  const time = (seconds: number): number => Number((seconds || SHORTEST_TIME).toPrecision(4));
  const placeOf = (value: Value): number => across.categories?.indexOf(String(value)) ?? Number(value);
  const points = rows.flatMap((row): Point[] => {
    const [at, value] = [xOf(row, x)!, measureOf(row, measure)];
    if (value === undefined) return [];
    const spread = bars && measure === "seconds" ? spreadOf(row) : undefined;
    const range = spread ? ` (${spread.map(formatSeconds).join(" to ")})` : "";
    const answer = textOf(verdictSpan(row)) + (row.answeredBy ? ` by ${row.answeredBy}` : "");
    const y = up.counts ? countHeight(String(value)) : measure === "seconds" ? time(row.seconds) : Number(value);
    const detail = `${label}, ${symbolOf(x)} = ${at}: ${answer}, ${figure(value, measure)}${range}`;
    const bar = spread && ([time(spread[0]), time(spread[1])] as const);
    return [{ x: placeOf(at), y, spread: bar, outcome: outcomeOf(row), detail }];
  });
  return { series: label, colour: engine, source: "measured", points };
}

export function fittedCurve({ engine, label }: Series, growth: Growth, { across, up }: Axes): Curve {
  const [first, last] = [growth.sizes[0], growth.sizes.at(-1)!];
  const points = Array.from({ length: FIT_SAMPLES }, (_, i): Point => {
    const along = i / (FIT_SAMPLES - 1);
    const x = across.scale === "log" ? first * (last / first) ** along : first + (last - first) * along;
    const log = predictLog(growth, x);
    const y = up.counts ? log / Math.LN10 : Math.exp(log);
    return { x: Number(x.toPrecision(6)), y: Number(y.toPrecision(4)), outcome: "decided", detail: "" };
  });
  const [, base, exponent] = /^(.*)\^(.*)$/s.exec(growth.text)!;
  return { series: label, colour: engine, source: "fit", points, caption: { base, exponent } };
}

/** The paper's figures are matched to a family by its name, which only labels a chart. */
export function paperCurves(lines: readonly Series[], measure: Measure, allMethods: boolean): Curve[] {
  const published = paperRows.filter((row) => row.family === lines[0].name);
  return groupBy(published, (row) => row.method).flatMap((rows): Curve[] => {
    const { engine, method } = rows[0];
    const ours = lines.filter((line) => line.rows[0].engine === engine);
    if (ours.length === 0 && !allMethods) return [];
    const points = rows.flatMap((row): Point[] => {
      const where = `the paper's ${method}, N = ${row.n}`;
      const value = (row as Partial<Record<Measure, number>>)[measure];
      if (row.seconds === undefined && measure === "seconds")
        return [{ x: row.n, y: PAPER_TIME_LIMIT, outcome: "limit", detail: `${where}: over an hour` }];
      if (value === undefined) return [];
      const outcome = row.conclusive ? "decided" : "inconclusive";
      return [{ x: row.n, y: value, outcome, detail: `${where}: ${figure(value, measure)}` }];
    });
    const [series, colour] = ours.length === 1 ? [ours[0].label, ours[0].engine] : [engine ?? method];
    return [{ series, colour, source: "paper", points }];
  });
}
