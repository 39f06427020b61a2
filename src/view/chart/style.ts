import { distinct, groupBy } from "../format";
import type { Chart, Theme } from "./types";

export const FONT = "Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif";

export const THEMES: Record<Theme, { background: string; ink: string; grid: string }> = {
  auto: { background: "transparent", ink: "#7b7b7b", grid: "rgba(128,128,128,0.2)" },
  light: { background: "#ffffff", ink: "#222222", grid: "#e4e4e4" },
  dark: { background: "#1e1e1e", ink: "#dddddd", grid: "#3a3a3a" },
};

/** Okabe and Ito's palette for colour-blind readers, without its yellow and with grey for its black. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8c8c8c"];

/** Both libraries know these names. There is one fewer than colours, so 42 series all look different. */
const SYMBOLS = ["circle", "square", "triangle-up", "diamond", "triangle-down", "triangle-right"];

/** An engine keeps its look from chart to chart. */
const RESERVED = ["tmmcir", "afr", "tmmc", "split", "mono", "saturation", "auto"];

export const SOURCE_LABELS = { measured: "measured here", paper: "paper, another machine", fit: "fitted growth" };
export const OUTCOME_LABELS = {
  fail: "fails",
  vacuous: "vacuous",
  inconclusive: "inconclusive",
  limit: "stopped at a limit",
};

/** The outcomes that a chart's key must explain. */
export function markedOutcomes({ panels }: Chart): (keyof typeof OUTCOME_LABELS)[] {
  const drawn = new Set(panels.flatMap(({ curves }) => curves.flatMap(({ points }) => points.map((at) => at.outcome))));
  return (["fail", "vacuous", "inconclusive", "limit"] as const).filter((outcome) => drawn.has(outcome));
}

/** The sources that a chart's key must tell apart: none, if all was measured here. */
export function markedSources({ panels }: Chart): (keyof typeof SOURCE_LABELS)[] {
  const sources = distinct(panels.flatMap(({ curves }) => curves.map(({ source }) => source)));
  return sources.some((source) => source !== "measured") ? sources : [];
}

/** About how wide the panels are with their axes, in pixels. */
export function wholeWidth({ columns, width }: Chart): number {
  return Math.max(360, columns * (width + 78) - 24);
}

export interface SeriesStyle {
  readonly colour: string;
  readonly symbol: string;
}

/**
 * An engine has one colour throughout. Where it has several lines, the symbol says which, alike for every engine; a
 * further colour is taken only when the symbols run out.
 */
export function seriesStyles({ panels }: Chart): Map<string, SeriesStyle> {
  const curves = panels.flatMap((panel) => panel.curves);
  const keys = new Map(curves.map(({ series, colour = series }) => [series, colour]));
  const groups = groupBy(keys, ([, key]) => key);
  const variantOf = ([series, key]: [string, string]): string => series.replace(key, "");
  const variants = distinct(groups.filter((group) => group.length > 1).flatMap((group) => group.map(variantOf)));
  const taken = new Set([...keys.values()].map((key) => RESERVED.indexOf(key)));
  let free = 0;
  const freeSlot = (): number => {
    while (taken.has(free)) free++;
    return free++;
  };
  const styles = new Map<string, SeriesStyle>();
  for (const group of groups) {
    let slot = RESERVED.indexOf(group[0][1]);
    for (const [place, line] of group.entries()) {
      if (slot < 0 || (place > 0 && place % SYMBOLS.length === 0)) slot = freeSlot();
      const symbol =
        group.length === 1 ? slot : variants.length > SYMBOLS.length ? place : variants.indexOf(variantOf(line));
      styles.set(line[0], { colour: COLOURS[slot % COLOURS.length], symbol: SYMBOLS[symbol % SYMBOLS.length] });
    }
  }
  return styles;
}
