import type { Fact } from "../facts";

/** `auto` is transparent, in tones that read on light and dark pages alike. */
export type Theme = "auto" | "light" | "dark";

/** A chart as plain data. It shows as a cell's last value, and `save` writes it to a file. */
export interface Plot {
  readonly format: "tmmc-plot";
  readonly version: 1;
  /** The chart as Vega-Lite, valid in versions 5 and 6. */
  readonly spec: Readonly<Record<string, unknown>>;
  /** With `form: "plotly"`: the chart as a Plotly figure. */
  readonly figure?: { readonly data: readonly object[]; readonly layout: object; readonly config: object };
  readonly theme: Theme;
  /** What stands for the chart where there are no pictures. */
  readonly text: string;
  /** The answers behind the chart, which `tmmc run --check` compares. */
  readonly facts: readonly Fact[];
}

export type Scale = "log" | "linear";

/** How any chart is drawn. */
export interface ChartOptions {
  readonly title?: string;
  /** Which library draws it in a notebook. Either way an SVG and a PNG are stored beside it. Default: `vega-lite`. */
  readonly form?: "vega-lite" | "plotly";
  /** Default: `auto` in a notebook, `light` in a file. */
  readonly theme?: Theme;
  /** Of each panel, in pixels. */
  readonly width?: number;
  /** Of each panel, in pixels. */
  readonly height?: number;
}

export type Outcome = "decided" | "fail" | "vacuous" | "inconclusive" | "limit";

export interface Point {
  readonly x: number;
  readonly y: number;
  /** The ends of its bar. */
  readonly spread?: readonly [number, number];
  readonly outcome: Outcome;
  /** Shown on hover. */
  readonly detail: string;
}

export interface Curve {
  /** Curves of one name share a colour, a symbol and an entry in the legend. */
  readonly series: string;
  /** Series that have this in common share a colour, and differ in their symbols. Default: the series. */
  readonly colour?: string;
  readonly source: "measured" | "paper" | "fit";
  readonly points: readonly Point[];
  /** Written at the curve's end. */
  readonly caption?: { readonly base: string; readonly exponent: string };
}

export interface Axis {
  readonly title: string;
  readonly scale: Scale;
  /** Whether only whole numbers make sense as ticks. */
  readonly whole: boolean;
  /** The values come from `countHeight`, as counts of states overflow floating point. */
  readonly counts?: boolean;
  /** The values are places in this list. */
  readonly categories?: readonly string[];
}

export interface Panel {
  readonly title?: string;
  readonly subtitles?: readonly string[];
  readonly x: Axis;
  readonly y: Axis;
  readonly curves: readonly Curve[];
}

/** A grid of line charts, before a library is chosen to draw it. */
export interface Chart {
  readonly title?: string;
  readonly notes: readonly string[];
  readonly legendTitle: string;
  readonly panels: readonly Panel[];
  readonly columns: number;
  readonly width: number;
  readonly height: number;
}
