import type { Fact } from "../facts";
import { shorten } from "../format";
import { printable } from "../../support/printable";
import * as is from "../../support/rules";
import { toPlotly } from "./plotly";
import { THEMES, wholeWidth } from "./style";
import { fitText, wrapText } from "./text";
import type { Chart, ChartOptions, Plot } from "./types";
import { toVegaLite } from "./vega-lite";

const LONGEST_NOTE = 240;

export const THEME = is.among(Object.keys(THEMES));

export const CHART_RULES: Record<keyof ChartOptions, is.Rule> = {
  title: is.rule("a string", (value) => typeof value === "string"),
  form: is.among(["vega-lite", "plotly"]),
  theme: THEME,
  width: is.between(100, 4000),
  height: is.between(80, 4000),
};

export function finishPlot(chart: Chart, options: ChartOptions, text: string, facts: readonly Fact[]): Plot {
  const { form, theme = "auto" } = options;
  const clean: Chart = JSON.parse(
    JSON.stringify(chart, (_, value) => (typeof value === "string" ? printable(value) : value)),
  );
  const fitted = withFittedText(clean);
  const figure = form === "plotly" ? toPlotly(fitted, theme) : undefined;
  const plot: Plot = { format: "tmmc-plot", version: 1, spec: toVegaLite(fitted, theme), figure, theme, text, facts };
  // Without undefined fields, the plot equals what a notebook stores of it.
  return JSON.parse(JSON.stringify(plot));
}

/** No text may make the chart wider than its panels. */
function withFittedText(chart: Chart): Chart {
  const [whole, own] = [wholeWidth(chart), chart.width + 30];
  return {
    ...chart,
    title: chart.title && fitText(chart.title, whole, 15, true),
    notes: chart.notes.flatMap((note) => wrapText(shorten(note, LONGEST_NOTE), whole, 11)),
    panels: chart.panels.map((panel) => ({
      ...panel,
      title: panel.title && fitText(panel.title, own, 13, true),
      subtitles: panel.subtitles?.map((subtitle) => fitText(subtitle, own, 11)),
    })),
  };
}
