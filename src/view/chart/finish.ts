import type { Fact } from "../facts";
import { printable } from "../../support/printable";
import * as is from "../../support/rules";
import { toPlotly } from "./plotly";
import { THEMES } from "./style";
import type { Chart, ChartOptions, Plot } from "./types";
import { toVegaLite } from "./vega-lite";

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
  const figure = form === "plotly" ? toPlotly(clean, theme) : undefined;
  const plot: Plot = { format: "tmmc-plot", version: 1, spec: toVegaLite(clean, theme), figure, theme, text, facts };
  // Without undefined fields, the plot equals what a notebook stores of it.
  return JSON.parse(JSON.stringify(plot));
}
