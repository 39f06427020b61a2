import { InputError } from "../support/errors";
import type { Row } from "../experiment/row";
import { type Block, countColumn, line, note, strong, table } from "./blocks";
import { distinct, groupBy } from "./format";
import * as is from "../support/rules";
import { checkRows } from "./arguments";
import { hasFields } from "./shapes";
import { MEASURES, MEASURES_RULE, type Measure, seriesOf } from "./series";

/** The law that best describes how a measure grows with the number of processes N. */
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
  /** `N^2.03` or `1.41^N`. */
  readonly text: string;
}

/** The growth of one line of a chart. */
export interface GrowthFit extends Growth {
  readonly model: string;
  readonly label: string;
  readonly measure: Measure;
}

export interface GrowthOptions {
  /** What to fit. Default: `seconds` and `peakNodes`. */
  readonly y?: Measure | readonly Measure[];
}

const FEWEST_SIZES = 3;
/** Over a few sizes, a steeper polynomial with a fixed cost can mimic any exponential. */
const STEEPEST_WITH_FIXED_COST = 4;

/**
 * Fits a polynomial and an exponential to each line of a sweep, by least squares on the logarithm, and keeps the
 * exponential only if it is clearly closer. Runs that hit a limit are left out, and so are lines of under three sizes.
 */
export function fitGrowth(rows: readonly Row[], options: GrowthOptions = {}): GrowthFit[] {
  checkRows("fitGrowth", rows);
  is.checkFields(options, { y: MEASURES_RULE }, "fitGrowth");
  const measures = [options.y ?? (["seconds", "peakNodes"] as const)].flat();
  const fits = seriesOf(rows).flatMap((series) =>
    measures.flatMap((measure) => {
      const growth = growthOf(series.rows, measure);
      return growth ? [{ model: series.family, label: series.label, measure, ...growth }] : [];
    }),
  );
  if (fits.length === 0)
    throw new InputError(`fitGrowth needs an engine that finished at ${FEWEST_SIZES} sizes or more.`);
  return fits;
}

export function growthOf(rows: readonly Row[], measure: Measure): Growth | undefined {
  const usable = rows.filter((row) => row.verdict !== "limit" && row.n > 0 && (row[measure] ?? 0) > 0);
  const ns = usable.map((row) => row.n);
  const sizes = distinct(ns);
  if (sizes.length < FEWEST_SIZES) return undefined;
  const logs = usable.map((row) => Math.log(row[measure]!));
  const power = leastSquares(ns.map(Math.log), logs);
  const exponential = leastSquares(ns, logs);
  const isExponential = power.slope > 1 && 1 - exponential.r2 < (1 - Math.max(power.r2, r2WithFixedCost(ns, logs))) / 2;
  const { slope, intercept, r2 } = isExponential ? exponential : power;
  const fit = { coefficient: Math.exp(intercept), r2, sizes };
  if (isExponential) {
    const rate = Math.exp(slope);
    const digits = Math.max(2, 1 - Math.floor(Math.log10(Math.abs(rate - 1))));
    return { kind: "exponential", rate, ...fit, text: `${rate.toFixed(digits)}^N` };
  }
  return { kind: "polynomial", rate: slope, ...fit, text: `N^${slope.toFixed(2).replace("-0.00", "0.00")}` };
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
    if (slope <= 0 || intercept < 0) continue;
    const predicted = powers.map((power) => Math.log(intercept + slope * power));
    best = Math.max(best, leastSquares(predicted, logs).r2);
  }
  return best;
}

export function predict({ kind, rate, coefficient }: Growth, n: number): number {
  return coefficient * (kind === "polynomial" ? n ** rate : rate ** n);
}

function leastSquares(
  xs: number[],
  ys: number[],
  weights: number[] = xs.map(() => 1),
): { slope: number; intercept: number; r2: number } {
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
  const ordered = groupBy(fits, (fit) => fit.model).flatMap((group) => groupBy(group, (fit) => fit.measure).flat());
  return [
    line(strong("Growth"), " with the number of processes N"),
    table(ordered, [
      { heading: "model", cell: (fit) => fit.model },
      { heading: "measure", cell: (fit) => MEASURES[fit.measure].name },
      { heading: "engine", cell: (fit) => fit.label },
      { heading: "grows as", cell: (fit) => strong(fit.text) },
      { heading: "kind", cell: (fit) => fit.kind },
      { heading: "R²", numeric: true, cell: (fit) => fit.r2.toFixed(3) },
      countColumn("from N", (fit) => fit.sizes[0]),
      countColumn("to N", (fit) => fit.sizes[fit.sizes.length - 1]),
    ]),
    note("A fit describes the sizes measured; it proves no bound."),
  ];
}
