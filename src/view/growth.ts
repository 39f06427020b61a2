import { InputError } from "../support/errors";
import type { Row } from "../experiment/row";
import { type Block, column, countColumn, line, muted, note, numeric, strong, table } from "./blocks";
import { distinct, groupBy, shorten } from "./format";
import * as is from "../support/rules";
import { checkRows } from "./arguments";
import { hasFields } from "./shapes";
import { DEFAULT_MEASURES, log10, MEASURES, MEASURES_RULE, type Measure, measureOf } from "./chart/measures";
import { chooseX, seriesOf, SIZE, symbolOf, withProperties, xOf } from "./series";

/** The law that best describes how a measure grows with N, the number of processes or a parameter. */
export interface Growth {
  /** `polynomial` is coefficient · N^rate; `exponential` is coefficient · rate^N. */
  readonly kind: "polynomial" | "exponential";
  /** The polynomial's exponent, or the factor by which each further process multiplies the measure. */
  readonly rate: number;
  readonly coefficient: number;
  /** The share of the variance of the measure's logarithm that the law explains: 1 is a perfect fit. */
  readonly r2: number;
  /** The sizes that were fitted. */
  readonly sizes: readonly number[];
  /** `N^2.03` or `1.41^N`, or `no clear growth`. */
  readonly text: string;
  /** Whether the data bear the law out. If not it is no finding, and no chart draws it. */
  readonly supported: boolean;
  /** Why they do not. */
  readonly doubt?: string;
}

/** The growth of one line of a chart. */
export interface GrowthFit extends Growth {
  readonly model: string;
  /** Where the model has several, or it is no invariant. */
  readonly property?: string;
  readonly label: string;
  /** The parameter that it grows with, if not the number of processes. */
  readonly x?: string;
  readonly measure: Measure;
}

export interface GrowthOptions {
  /** As in `plot`. */
  readonly x?: string;
  /** As in `plot`. */
  readonly property?: string | readonly string[];
  /** What to fit. Default: `seconds` and `peakNodes`. */
  readonly y?: Measure | readonly Measure[];
}

const FEWEST_SIZES = 3;
/** Over a few sizes, a steeper polynomial with a fixed cost can mimic any exponential. */
const STEEPEST_WITH_FIXED_COST = 4;
const LEAST_R2 = 0.9;
/** Times of one run differ by up to this factor from sweep to sweep. */
const TIME_NOISE = 1.5;
/** Three times can line up by chance, so they must fit more closely than more would. */
const LEAST_R2_OF_THREE_TIMES = 0.97;

/**
 * Fits a polynomial and an exponential to each line of a sweep, by least squares on the logarithm, and keeps the
 * exponential only if it is clearly closer. Runs that hit a limit or are vacuous are left out, and so are lines of
 * under three sizes. A fit that the data do not bear out has `supported: false`.
 */
export function fitGrowth(rows: readonly Row[], options: GrowthOptions = {}): GrowthFit[] {
  checkRows("fitGrowth", rows);
  is.checkFields(options, { x: is.text, y: MEASURES_RULE, property: is.oneOrMore(is.text) }, "fitGrowth");
  const chosen = withProperties(rows, options.property);
  const x = chooseX(chosen, options.x);
  const fits = seriesOf(chosen, x, options.property !== undefined).flatMap(({ family, property, label, rows }) =>
    [options.y ?? DEFAULT_MEASURES].flat().flatMap((measure) => {
      const growth = growthOf(rows, measure, x);
      const subject = { model: family, ...(property !== undefined && { property }), label, ...(x !== SIZE && { x }) };
      return growth ? [{ ...subject, measure, ...growth }] : [];
    }),
  );
  if (fits.length === 0)
    throw new InputError(`fitGrowth needs an engine that finished at ${FEWEST_SIZES} sizes or more.`);
  return fits;
}

export function growthOf(rows: readonly Row[], measure: Measure, x = SIZE): Growth | undefined {
  const isPlaced = (at: unknown): boolean => typeof at === "number" && at > 0;
  const usable = rows.filter(
    (row) => row.verdict !== "limit" && !row.vacuous && isPlaced(xOf(row, x)) && Number(measureOf(row, measure)) > 0,
  );
  const ns = usable.map((row) => Number(xOf(row, x)));
  const sizes = distinct(ns);
  if (sizes.length < FEWEST_SIZES) return undefined;
  const logs = usable.map((row) => log10(measureOf(row, measure)!) * Math.LN10);
  const power = leastSquares(ns.map(Math.log), logs);
  const exponential = leastSquares(ns, logs);
  const isExponential = power.slope > 1 && 1 - exponential.r2 < (1 - Math.max(power.r2, r2WithFixedCost(ns, logs))) / 2;
  const { slope, intercept, r2 } = isExponential ? exponential : power;
  const [kind, rate] = isExponential ? (["exponential", Math.exp(slope)] as const) : (["polynomial", slope] as const);
  const fit = { kind, rate, coefficient: Math.exp(intercept), r2, sizes };
  const doubt = doubtAbout(fit, usable, measure);
  if (doubt) return { ...fit, text: "no clear growth", supported: false, doubt };
  return { ...fit, text: formula(fit, symbolOf(x)), supported: true };
}

type Law = Pick<Growth, "kind" | "rate" | "r2" | "sizes">;

function formula({ kind, rate }: Law, variable: string): string {
  if (kind === "polynomial") return `${variable}^${rate.toFixed(2).replace("-0.00", "0.00")}`;
  return `${rate.toFixed(Math.max(2, 1 - Math.floor(Math.log10(Math.abs(rate - 1)))))}^${variable}`;
}

function doubtAbout({ rate, r2, sizes }: Law, rows: readonly Row[], measure: Measure): string | undefined {
  if (distinct(rows.map((row) => row.verdict === "fail")).length > 1) return "it fails at some sizes only";
  const timed = measure === "seconds";
  const times = rows.map((row) => row.seconds);
  // Times that are all the same come from no clock, and are as exact as a count.
  const noisy = timed && distinct(times).length > 1;
  if (noisy && (rate <= 0 || times.at(-1)! < times[0] * TIME_NOISE)) return "the times rise by no more than noise";
  if (r2 < (timed && sizes.length === 3 ? LEAST_R2_OF_THREE_TIMES : LEAST_R2)) return "neither law comes close";
  return undefined;
}

/** How well a + c·N^k explains the measures at best. A fixed cost bends a curve upwards, as exponential growth does. */
function r2WithFixedCost(sizes: number[], logs: number[]): number {
  const measures = logs.map(Math.exp);
  // With these weights, least squares on the measures minimises their relative errors.
  const weights = logs.map((log) => Math.exp(-2 * log));
  let best = 0;
  for (let exponent = 1; exponent <= STEEPEST_WITH_FIXED_COST; exponent += 1 / 128) {
    const powers = sizes.map((n) => n ** exponent);
    const { slope, intercept } = leastSquares(powers, measures, weights);
    if (!(slope > 0 && intercept >= 0)) continue;
    const predicted = powers.map((power) => Math.log(intercept + slope * power));
    best = Math.max(best, leastSquares(predicted, logs).r2);
  }
  return best;
}

/** The natural logarithm of what the law gives, which itself may overflow. */
export function predictLog({ kind, rate, coefficient }: Growth, n: number): number {
  return Math.log(coefficient) + (kind === "polynomial" ? rate * Math.log(n) : n * Math.log(rate));
}

function leastSquares(
  xs: number[],
  ys: number[],
  weights = xs.map(() => 1),
): Record<"slope" | "intercept" | "r2", number> {
  const total = weights.reduce((a, b) => a + b);
  const mean = (values: number[]): number => values.reduce((sum, value, i) => sum + value * weights[i], 0) / total;
  const covariance = (as: number[], bs: number[]): number => {
    const [a0, b0] = [mean(as), mean(bs)];
    return mean(as.map((a, i) => (a - a0) * (bs[i] - b0)));
  };
  const slope = covariance(xs, ys) / covariance(xs, xs);
  const variance = covariance(ys, ys);
  const r2 = variance < 1e-20 ? 1 : (slope * covariance(xs, ys)) / variance;
  return { slope, intercept: mean(ys) - slope * mean(xs), r2 };
}

export function isGrowthFit(value: unknown): value is GrowthFit {
  return hasFields(value, { measure: "string", rate: "number", r2: "number", sizes: "array", text: "string" });
}

export function growthBlocks(fits: readonly GrowthFit[]): Block[] {
  const variable = symbolOf(fits[0].x ?? SIZE);
  const ordered = groupBy(fits, (fit) => JSON.stringify([fit.model, fit.property])).flatMap((group) =>
    groupBy(group, (fit) => fit.measure).flat(),
  );
  return [
    line(strong("Growth"), ` with ${fits[0].x ?? "the number of processes N"}`),
    table(ordered, [
      column("model", (fit) => fit.model),
      column("property", (fit) => fit.property && shorten(fit.property, 60)),
      column("measure", (fit) => MEASURES[fit.measure].name),
      column("engine", (fit) => fit.label),
      column("grows as", (fit) => (fit.doubt ? muted(fit.text) : { text: fit.text, style: "power" })),
      column("kind", (fit) => (fit.doubt ? muted(fit.doubt) : fit.kind)),
      numeric("R²", (fit) => fit.r2.toFixed(3)),
      countColumn(`from ${variable}`, (fit) => fit.sizes[0]),
      countColumn(`to ${variable}`, (fit) => fit.sizes[fit.sizes.length - 1]),
    ]),
    note("A fit describes the sizes measured; it proves no bound."),
  ];
}
