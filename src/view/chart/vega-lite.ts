import { CAPTION_GAP, captionHeights } from "./captions";
import { FONT, OUTCOME_LABELS, SOURCE_LABELS, THEMES } from "./style";
import { markedOutcomes, markedSources, seriesStyles, wholeWidth } from "./style";
import { textWidth } from "./text";
import { type Ruler, rulers } from "./ticks";
import type { Axis, Chart, Panel, Theme } from "./types";

// Users' text goes only into data, titles and scale domains, never into an expression or a field's name.

const SHAPES = {
  fail: "M0,-1.2L.3,-.4L1.14,-.37L.48,.15L.7,.97L0,.5L-.7,.97L-.48,.15L-1.14,-.37L-.3,-.4Z",
  vacuous: "M1,0A1,1,0,1,1,-1,0A1,1,0,1,1,1,0M-1.3,1.3L1.3,-1.3",
  inconclusive: "circle",
  limit: "M-1,-1L1,1M-1,1L1,-1",
};
const DASHES = { measured: [1, 0], paper: [5, 3], fit: [1, 3] };

type Json = Record<string, unknown>;
type Styles = ReturnType<typeof seriesStyles>;
type Legends = { readonly color: Json; readonly shape: Json; readonly strokeDash?: Json };

export function toVegaLite(chart: Chart, theme: Theme): Json {
  const { title, notes, panels, columns } = chart;
  const styles = seriesStyles(chart);
  const keys = legends(chart, styles);
  const heading = title ?? notes[0];
  const subtitle = title === undefined ? notes.slice(1) : notes;
  const plain = title === undefined ? { fontSize: 11, fontWeight: "normal" } : { fontSize: 15 };
  return {
    $schema: "https://vega.github.io/schema/vega-lite/v5.json",
    ...(heading !== undefined && {
      title: { text: titleText(heading), subtitle, anchor: "start", offset: 12, ...plain },
    }),
    columns,
    spacing: 24,
    concat: panels.map((panel) => panelSpec(panel, chart, styles, keys)),
    resolve: { scale: { color: "shared", shape: "shared", strokeDash: "shared" } },
    config: themeConfig(theme),
  };
}

/** Vega fails on a title that names a property of every object, such as `constructor`. */
function titleText(text: string): string {
  return text in Object.prototype ? `${text} ` : text;
}

/** Everything that depends on the theme, so that an export can change it. */
export function themeConfig(theme: Theme): Json {
  const { background, ink, grid } = THEMES[theme];
  const text = { labelColor: ink, titleColor: ink, labelFontSize: 11, titleFontSize: 12 };
  return {
    background,
    font: FONT,
    view: { stroke: null },
    axis: { ...text, titleFontWeight: "normal", gridColor: grid, domainColor: ink, tickColor: ink },
    // Below the panels, so that two of them fit the width of a notebook.
    legend: {
      ...text,
      orient: "bottom",
      titleOrient: "left",
      layout: { bottom: { direction: "vertical", margin: 4, offset: 12 } },
      labelFontSize: 12,
      symbolLimit: 0,
      symbolBaseStrokeColor: ink,
    },
    title: { color: ink, subtitleColor: ink, fontSize: 13, subtitleFontSize: 11 },
  };
}

function panelSpec(panel: Panel, chart: Chart, styles: Styles, { color, shape, strokeDash }: Legends): Json {
  const { x, y } = rulers(panel, chart);
  const values = panelValues(panel, captionHeights(panel, { x, y }, chart));
  const colours = panel.curves.map((curve) => styles.get(curve.series)!.colour);
  const has = (field: string): boolean => values.some((value) => field in value);
  const points = {
    type: "point",
    strokeWidth: 1.6,
    filled: false,
    opacity: { expr: "datum.source === 'paper' ? 0.65 : 1" },
    ...(has("nudge") && { xOffset: { expr: "datum.nudge || 0" } }),
    size: { expr: "datum.outcome === 'decided' ? 50 : 110" },
    aria: false,
  };
  const symbol = `test(/decided|inconclusive/, datum.outcome) ? datum.series : ${JSON.stringify(OUTCOME_LABELS)}[datum.outcome]`;
  const fill = `test(/decided|fail/, datum.outcome) ? ${JSON.stringify(colours)}[datum.curve] : 'transparent'`;
  const layer = [
    {
      transform: [{ filter: "datum.outcome !== 'limit'" }],
      mark: { type: "line", strokeWidth: 1.6, aria: false },
      encoding: { detail: { field: "curve" }, ...(strokeDash && { strokeDash }) },
    },
    has("low") && {
      transform: [{ filter: "isValid(datum.low)" }],
      mark: { type: "rule", strokeWidth: 2, opacity: 0.7, aria: false },
      encoding: { y: { field: "low", type: "quantitative" }, y2: { field: "high" } },
    },
    {
      transform: [
        { filter: "datum.source !== 'fit'" },
        { calculate: symbol, as: "symbol" },
        { calculate: fill, as: "fill" },
      ],
      mark: points,
      encoding: { shape, fill: { field: "fill", type: "nominal", scale: null }, tooltip: { field: "detail" } },
    },
    has("caption") && captionLayer("caption", { align: "right", dy: 2, fontSize: 11 }),
    has("caption") && captionLayer("exponent", { align: "left", dy: -3, fontSize: 8.5 }),
  ];
  const subtitle = panel.subtitles?.length ? panel.subtitles : undefined;
  return {
    ...(panel.title !== undefined && { title: { text: titleText(panel.title), subtitle, frame: "group" } }),
    width: chart.width,
    height: chart.height,
    data: { values },
    encoding: { x: position("x", panel.x, x), y: position("y", panel.y, y), color },
    layer: layer.filter(Boolean),
  };
}

/** A text mark has one size, so a caption is two that meet: the base and the exponent. */
function captionLayer(field: string, look: Json): Json {
  return {
    transform: [{ filter: "isValid(datum.caption)" }],
    mark: { type: "text", dx: { expr: "datum.joint" }, fontWeight: "bold", ...look },
    encoding: { text: { field }, y: { field: "captionY", type: "quantitative" } },
  };
}

function panelValues(panel: Panel, captions: readonly number[]): Json[] {
  const stoppedAt = new Map<number, number>();
  return panel.curves.flatMap(({ series, source, points, caption }, curve) =>
    points.map(({ x, y, outcome, spread, detail }, i) => {
      // Engines that stop at the same limit and size would hide one another.
      const earlier = outcome === "limit" ? (stoppedAt.get(x) ?? 0) : 0;
      if (outcome === "limit") stoppedAt.set(x, earlier + 1);
      return {
        curve,
        series,
        source,
        x,
        y,
        ...(source !== "fit" && { outcome, detail }),
        ...(spread && { low: spread[0], high: spread[1] }),
        ...(earlier > 0 && { nudge: Math.ceil(earlier / 2) * (earlier % 2 ? -6 : 6) }),
        ...(caption &&
          i === points.length - 1 && {
            caption: caption.base,
            exponent: caption.exponent,
            joint: Math.round(CAPTION_GAP + textWidth(caption.base, 10, true)),
            captionY: captions[curve],
          }),
      };
    }),
  );
}

function position(field: string, { title, scale }: Axis, { domain, ticks, labels }: Ruler): Json {
  const labelExpr = `${JSON.stringify(labels)}[indexof(${JSON.stringify(ticks)}, datum.value)]`;
  const extent = field === "y" && { minExtent: 38 };
  return {
    field,
    type: "quantitative",
    scale: { type: scale, domain, nice: false, ...(scale === "linear" && { zero: false }) },
    axis: { title, ...extent, values: ticks, labelExpr, labelOverlap: false, labelFlush: false },
  };
}

function legends(chart: Chart, styles: Styles): Legends {
  const names = [...styles.keys()];
  const marked = markedOutcomes(chart);
  const room = wholeWidth(chart) - 110;
  const widest = names.reduce((most, name) => Math.max(most, textWidth(name, 12) + 28), 1);
  const sources = markedSources(chart);
  const [looks, labels] = [[...styles.values()], marked.map((outcome) => OUTCOME_LABELS[outcome])];
  const nominal = (field: string, scale: Json, legend: Json | null): Json => ({
    field,
    type: "nominal",
    scale,
    legend,
  });
  const colours = looks.map((style) => style.colour);
  const colourKey = {
    title: chart.legendTitle || null,
    columns: Math.max(1, Math.floor(room / widest)),
    labelLimit: room,
    symbolType: { expr: "scale('shape', datum.value)" },
    symbolFillColor: { expr: "scale('color', datum.value)" },
    symbolSize: 70,
    symbolOpacity: 1,
  };
  const shapes = [...looks.map((style) => style.symbol), ...marked.map((outcome) => SHAPES[outcome])];
  const symbolFillColor = { expr: `datum.value === '${OUTCOME_LABELS.fail}' ? '${THEMES.auto.ink}' : 'transparent'` };
  const shapeKey = { title: null, values: labels, symbolFillColor, symbolSize: 80, symbolOpacity: 1 };
  const dashes = sources.map((source) => DASHES[source]);
  const dashKey = { title: null, symbolSize: 400, labelExpr: `${JSON.stringify(SOURCE_LABELS)}[datum.value]` };
  return {
    color: nominal("series", { domain: names, range: colours }, colourKey),
    shape: nominal("symbol", { domain: [...names, ...labels], range: shapes }, marked.length === 0 ? null : shapeKey),
    strokeDash: sources.length === 0 ? undefined : nominal("source", { domain: sources, range: dashes }, dashKey),
  };
}
