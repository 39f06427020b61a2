import { captionHeights } from "./captions";
import { FONT, OUTCOME_LABELS, type SeriesStyle, SOURCE_LABELS, THEMES } from "./style";
import { markedOutcomes, markedSources, seriesStyles } from "./style";
import { raiseExponent, textWidth } from "./text";
import { type Ruler, rulers } from "./ticks";
import type { Axis, Chart, Curve, Outcome, Plot, Point, Theme } from "./types";

const DASHES = { measured: "solid", paper: "5px,3px", fit: "1px,3px" };
const LEFT = 64;
const SYMBOLS = { fail: "star", vacuous: "circle-x-open", inconclusive: "circle-open", limit: "x-thin" };
const LEGEND_LINE = 20;
const BOTTOM = 48;
const NOTE_HEIGHT = 15;

/** Plotly reads tags and entities in every text, mathematics between dollars, and templates in `%{…}`. */
function plain(text: string): string {
  return text.replace(/[&<>$%]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function toPlotly(chart: Chart, theme: Theme): NonNullable<Plot["figure"]> {
  const { panels, columns, width, height, title, notes } = chart;
  const { background, ink, grid } = THEMES[theme];
  const styles = seriesStyles(chart);
  const rows = Math.ceil(panels.length / columns);
  const titles = 24 + NOTE_HEIGHT * panels.reduce((most, panel) => Math.max(most, panel.subtitles?.length ?? 0), 0);
  const gap = { x: 80, y: BOTTOM + titles + 8 };
  const whole = { x: columns * (width + gap.x) - gap.x, y: rows * (height + gap.y) - gap.y };
  const share = (pixels: number, of: number): number => Number((pixels / of).toFixed(4));
  const axes: Record<string, object> = {};
  const data: object[] = [];
  const heading = [...(title === undefined ? [] : [`<b>${plain(title)}</b>`]), ...notes.map(plain)];
  const above = { xref: "paper", yref: "paper", yanchor: "bottom", showarrow: false };
  const annotations: object[] = heading.map((text, i) => ({
    ...above,
    text,
    x: 0,
    y: 1,
    xanchor: "left",
    xshift: 8 - LEFT,
    yshift: titles + 4 + (heading.length - 1 - i) * NOTE_HEIGHT,
    font: { size: i === 0 && title !== undefined ? 15 : 11 },
  }));

  panels.forEach((panel, i) => {
    const id = i === 0 ? "" : String(i + 1);
    const left = (i % columns) * (width + gap.x);
    const top = whole.y - Math.floor(i / columns) * (height + gap.y);
    const { x, y } = rulers(panel, chart);
    const look = { gridcolor: grid, linecolor: ink, showline: true, zeroline: false, ticks: "outside", tickcolor: ink };
    const across = [left, left + width].map((at) => share(at, whole.x));
    const up = [top - height, top].map((at) => share(at, whole.y));
    axes[`xaxis${id}`] = { ...look, ...axisLayout(panel.x, x), anchor: `y${id}`, domain: across };
    axes[`yaxis${id}`] = { ...look, ...axisLayout(panel.y, y), anchor: `x${id}`, domain: up };
    if (panel.title !== undefined) {
      const text = [`<b>${plain(panel.title)}</b>`, ...(panel.subtitles ?? []).map(plain)].join("<br>");
      annotations.push({ ...above, text, x: (across[0] + across[1]) / 2, y: up[1], xanchor: "center" });
    }
    const heights = captionHeights(panel, { x, y }, chart);
    panel.curves.forEach((curve, index) => {
      const style = styles.get(curve.series)!;
      const where = { xaxis: `x${id}`, yaxis: `y${id}`, legendgroup: plain(curve.series), showlegend: false };
      const common = { type: "scatter", name: plain(curve.series), ...where };
      data.push(...traces(curve, style).map((trace) => ({ ...common, ...trace })));
      if (!curve.caption) return;
      const end = { x: [curve.points[curve.points.length - 1].x], y: [heights[index]] };
      const { base, exponent } = curve.caption;
      const words = `<b>\u00a0\u00a0\u00a0${plain(base)}<sup>${plain(exponent)}</sup></b>`;
      const text = { text: [words], textposition: "middle right", textfont: { color: style.colour } };
      data.push({ type: "scatter", ...where, ...end, ...text, mode: "text", hoverinfo: "skip", cliponaxis: false });
    });
  });

  const entries = legendEntries(chart, styles, ink);
  const widest = entries.reduce((most, { name }) => Math.max(most, textWidth(name, 12) + 50), 1);
  const legendLines = Math.ceil(entries.length / Math.max(1, Math.floor((whole.x - 60) / widest)));
  const margin = {
    l: LEFT,
    r: 20,
    b: BOTTOM + 12 + legendLines * LEGEND_LINE,
    t: titles + 10 + heading.length * NOTE_HEIGHT + (title === undefined ? 0 : 8),
  };
  const paper = background === "transparent" ? "rgba(0,0,0,0)" : background;
  return {
    data: [...data, ...entries],
    layout: {
      ...axes,
      width: whole.x + margin.l + margin.r,
      height: whole.y + margin.t + margin.b,
      margin,
      annotations,
      font: { family: FONT, size: 11, color: ink },
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      hovermode: "closest",
      modebar: { bgcolor: paper, color: ink, activecolor: ink },
      hoverlabel: { bgcolor: "#ffffff", font: { color: "#222222" } },
      legend: {
        title: { text: chart.legendTitle },
        orientation: "h",
        x: 0,
        y: -share(BOTTOM, whole.y),
        yanchor: "top",
        tracegroupgap: 0,
        font: { size: 12 },
      },
    },
    config: { displaylogo: false },
  };
}

function axisLayout({ title, scale }: Axis, { domain, ticks, labels }: Ruler): object {
  const range = scale === "log" ? domain.map((end) => Number(Math.log10(end).toFixed(4))) : domain;
  const ticktext = labels.map((label) => raiseExponent(plain(label), "<sup>", "</sup>"));
  return { title: { text: plain(title), standoff: 6 }, type: scale, range, tickvals: ticks, ticktext, tickangle: 0 };
}

function traces({ source, points }: Curve, { colour, symbol }: SeriesStyle): object[] {
  const at = (some: Point[]): object => ({
    x: some.map((point) => point.x),
    y: some.map((point) => point.y),
    ...(source === "fit"
      ? { hoverinfo: "skip" }
      : { hoverinfo: "text", hovertext: some.map((point) => plain(point.detail)) }),
  });
  const symbolFor = (outcome: Outcome): string =>
    outcome === "decided" ? symbol : outcome === "inconclusive" ? `${symbol}-open` : SYMBOLS[outcome];
  const finished = points.filter((point) => point.outcome !== "limit");
  const stopped = points.filter((point) => point.outcome === "limit");
  const opacity = source === "paper" ? 0.65 : 1;
  const marker = { color: colour, size: 9, opacity, line: { width: 1.6, color: colour } };
  const line = {
    ...at(finished),
    mode: source === "fit" ? "lines" : "lines+markers",
    line: { color: colour, width: 1.6, dash: DASHES[source] },
    marker: {
      ...marker,
      symbol: finished.map(({ outcome }) => symbolFor(outcome)),
      size: finished.map(({ outcome }) => (outcome === "decided" ? 8 : 10)),
    },
    ...(finished.some((point) => point.spread) && {
      error_y: {
        array: finished.map(({ y, spread }) => Number(((spread?.[1] ?? y) - y).toPrecision(4))),
        arrayminus: finished.map(({ y, spread }) => Number((y - (spread?.[0] ?? y)).toPrecision(4))),
        color: colour,
        thickness: 1.2,
      },
    }),
  };
  const crosses = { ...at(stopped), mode: "markers", marker: { ...marker, size: 10, symbol: SYMBOLS.limit } };
  return [...(finished.length > 0 ? [line] : []), ...(stopped.length > 0 ? [crosses] : [])];
}

/** Traces without points, so that the legend shows each series' plain symbol and then the key. */
function legendEntries(chart: Chart, styles: Map<string, SeriesStyle>, ink: string): { name: string }[] {
  const entries = [
    ...[...styles].map(([name, { colour, symbol }]) => ({
      name: plain(name),
      legendgroup: plain(name),
      mode: "markers",
      marker: { color: colour, symbol, size: 9 },
    })),
    ...markedOutcomes(chart).map((outcome) => ({
      name: OUTCOME_LABELS[outcome],
      mode: "markers",
      marker: { color: ink, size: 9, symbol: SYMBOLS[outcome], line: { width: 1.6, color: ink } },
    })),
    ...markedSources(chart).map((source) => ({
      name: SOURCE_LABELS[source],
      mode: "lines",
      line: { color: ink, width: 1.6, dash: DASHES[source] },
    })),
  ];
  return entries.map((entry) => ({ type: "scatter", x: [null], y: [null], showlegend: true, ...entry }));
}
