import { distinct, powerOfTen } from "../format";
import { log10 } from "./measures";
import { fitText, textWidth } from "./text";
import type { Axis, Panel } from "./types";

/** An axis laid out once, so that both libraries draw the same one. */
export interface Ruler {
  readonly log: boolean;
  readonly domain: readonly [number, number];
  readonly ticks: readonly number[];
  readonly labels: readonly string[];
}

const MOST_TICKS = 8;
const MARGIN = 0.05;
const LABEL_ROOM = 0.04;
const LABEL_SIZE = 11;
/** The least space between two labels, in pixels. */
const LABEL_GAP = 5;

export type Rulers = Record<"x" | "y", Ruler>;

export function rulers({ x, y, curves }: Panel, { width, height } = { width: 290, height: 250 }): Rulers {
  const points = curves.flatMap((curve) => curve.points);
  const sizes = distinct(curves.flatMap(({ source, points }) => (source === "fit" ? [] : points.map((at) => at.x))));
  const heights = points.flatMap((point) => [point.y, ...(point.spread ?? [])]);
  const captions = curves.map(({ caption }) =>
    caption ? textWidth(caption.base + caption.exponent, 10, true) + 4 : 0,
  );
  const room = Math.min(width / 2, Math.max(0, ...captions));
  const across = { pixels: width, extent: (label: string) => textWidth(label, LABEL_SIZE) };
  return {
    x: x.categories
      ? categoryRuler(x.categories, width)
      : ruler(x, sizes, { ...across, preferred: sizes, after: room / (width - room) }),
    y: ruler(y, heights, { pixels: height, extent: () => LABEL_SIZE, fromZero: true }),
  };
}

/** How far along an axis of so many pixels a value stands. */
export function pixelsAlong({ log, domain }: Pick<Ruler, "log" | "domain">, value: number, pixels: number): number {
  const [low, high, at] = [...domain, value].map((end) => (log ? Math.log(end) : end));
  return ((at - low) / (high - low)) * pixels;
}

export function valueAt({ log, domain: [low, high] }: Ruler, along: number, pixels: number): number {
  return log ? low * (high / low) ** (along / pixels) : low + ((high - low) * along) / pixels;
}

function categoryRuler(categories: readonly string[], pixels: number): Ruler {
  const labels = categories.map((name) => fitText(name, pixels / categories.length - LABEL_GAP, LABEL_SIZE));
  return { log: false, domain: [-0.5, categories.length - 0.5], ticks: [...categories.keys()], labels };
}

interface Wishes {
  readonly pixels: number;
  /** How many of them a label takes. */
  readonly extent: (label: string) => number;
  /** Ticks to use if they stand far enough apart. */
  readonly preferred?: readonly number[];
  readonly fromZero?: boolean;
  /** Extra room past the last value, as a share of the axis. */
  readonly after?: number;
}

function ruler(axis: Axis, values: readonly number[], wishes: Wishes): Ruler {
  const { pixels, extent, preferred = [], fromZero, after = 0 } = wishes;
  const log = axis.scale === "log";
  const [place, unplace] = log ? [Math.log10, (at: number) => 10 ** at] : [Number, Number];
  const places = (values.length > 0 ? values : [1]).map((value) => place(value));
  const least = places.reduce((a, b) => Math.min(a, b), fromZero && !log ? 0 : Infinity);
  const most = places.reduce((a, b) => Math.max(a, b), log || !fromZero ? -Infinity : Number(axis.whole));
  // A logarithmic axis needs half a decade to be sure of a round number.
  const span = log && fromZero ? Math.max(most - least, 0.7) : most - least || 1;
  const slack = (span - (most - least)) / 2 + span * MARGIN;
  const [low, high] = [least - slack, most + slack + span * after];
  const end = (at: number): number => Number(unplace(at).toPrecision(6));
  // No tick stands in the last stretch, where its label would stick out of the panel.
  const [ticked, domain] = [high, high + span * LABEL_ROOM].map((top) => [end(low), end(top)] as const);

  const marked = (ticks: readonly number[]): Ruler => ({ log, domain, ...labelled(ticks, axis) });
  const isClear = ({ ticks, labels }: Ruler): boolean =>
    ticks.slice(1).every((tick, i) => {
      const apart = pixelsAlong({ log, domain }, tick, pixels) - pixelsAlong({ log, domain }, ticks[i], pixels);
      return apart >= (extent(labels[i]) + extent(labels[i + 1])) / 2 + LABEL_GAP;
    });
  const wanted = marked([...preferred].sort((a, b) => a - b));
  if (preferred.length > 0 && isClear(wanted)) return wanted;
  const round = log ? logTicks(ticked) : linearTicks(ticked, axis.whole, least < 0);
  const usable = round.filter((tick) => !axis.whole || Number.isInteger(tick));
  for (let stride = 1; ; stride++) {
    const thinned = marked(usable.filter((_, i) => i % stride === 0));
    if (isClear(thinned)) return thinned;
  }
}

function logTicks([low, high]: readonly [number, number]): number[] {
  const first = Math.floor(Math.log10(low));
  const decades = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, i) => first + i);
  const within = (mantissas: number[]): number[] =>
    decades.flatMap((e) => mantissas.map((m) => Number(`${m}e${e}`))).filter((tick) => tick >= low && tick <= high);
  if (within([1, 2, 5]).length < 2) return linearTicks([low, high], false);
  const fitting = [within([1, 2, 5]), within([1, 3])].find((ticks) => ticks.length < MOST_TICKS);
  const stride = Math.ceil(within([1]).length / (MOST_TICKS + 1));
  return fitting ?? within([1]).filter((tick) => Math.round(Math.log10(tick)) % stride === 0);
}

function linearTicks([low, high]: readonly [number, number], whole: boolean, signed = false): number[] {
  const rough = (high - low) / (MOST_TICKS - 1);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(whole ? 1 : 0, unit * ([1, 2, 5].find((m) => m * unit >= rough) ?? 10));
  const first = Math.max(signed ? -Infinity : 0, Math.ceil(low / step));
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  );
}

/** On an axis of `counts`, the ticks given are exponents. */
function labelled(ticks: readonly number[], { counts, whole }: Axis): Pick<Ruler, "ticks" | "labels"> {
  if (counts) {
    const heights = ticks.map((tick) => tick && countHeight(`1${"0".repeat(tick)}`));
    const label = (tick: number): string => (ticks.at(-1)! < 10 ? shortNumber(10 ** tick, true) : powerOfTen(tick));
    return { ticks: heights, labels: ticks.map((tick) => (tick === 0 ? "0" : label(tick))) };
  }
  const extreme = ticks.some((tick) => tick >= (whole ? 1e10 : 1e6) || (tick > 0 && tick < 1e-4));
  return { ticks, labels: ticks.map((tick) => (extreme && tick > 0 ? scientific(tick) : shortNumber(tick, whole))) };
}

function scientific(tick: number): string {
  const [mantissa, exponent] = tick.toExponential().split("e");
  return (mantissa === "1" ? "" : `${mantissa}×`) + powerOfTen(Number(exponent));
}

function shortNumber(tick: number, whole: boolean): string {
  const thousands = Math.min(3, Math.floor(Math.log10(Math.max(1, tick)) / 3));
  const short = tick / 1000 ** thousands;
  return whole && Number.isInteger(short * 10) ? short + ["", "k", "M", "G"][thousands] : String(tick);
}

/** Where a decimal count stands on an axis of `counts`: at log₁₀(1 + count), so that 0 has a place too. */
export function countHeight(count: string): number {
  return Number(log10(count.length > 15 ? count : Number(count) + 1).toFixed(3));
}
