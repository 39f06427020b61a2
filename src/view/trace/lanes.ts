import { code, column, type Column, muted, numeric, type Span, table, type Table, visibleItems } from "../blocks";
import { CODE_STYLE, tableTag } from "../blocks-html";
import { WIDEST_COLUMN } from "../blocks-text";
import { describeValues, escapeMarkup, shorten } from "../format";
import { LOOP_CAPTION, type Scene, type Story, type Values, lineName } from "./story";

/** With more lanes than this, each would be too narrow for a line of code, so they overlap. */
const SIDE_BY_SIDE = 4;
/** In text, more lanes than this share one column. */
const MOST_TEXT_LANES = 8;
const LONGEST_TEXT = 160;
const MOST_VALUES = 8;

/** Okabe and Ito's palette, without the red that marks failure. A lane's name and place tell it apart as well. */
const COLOURS = ["#0f86cf", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#8c8c8c"];
const LOOP_COLOUR = "#dc4a26";

/** The steps with a lane for each thread: as cards in HTML, and one to a line in text. */
export function lanesTable(story: Story, playback?: string): Table {
  const { scenes, lanes, loopStart, hasSource } = story;
  const who = (lanes.length > MOST_TEXT_LANES ? [undefined] : lanes).map((lane): Column<Scene> => ({
    heading: lane ?? "process",
    cell: ({ process }) => (lane === undefined || lane === process ? process : "·"),
  }));
  const source: Column<Scene>[] = [
    numeric("line", ({ line }) => line),
    { heading: hasSource ? "source" : "step", cell: ({ text, continues }) => (continues ? muted("…") : code(text)) },
  ];
  const effects = effectColumns(hasSource ? "writes" : "changes");
  // Long lines go last, where they push no column aside.
  const columns = scenes.some(({ text }) => text.length > WIDEST_COLUMN) ? [effects, source] : [source, effects];
  const numbers: Column<Scene> = numeric("#", ({ number }) => String(number));
  const rows = table(scenes, [numbers, ...who, ...columns.flat()]);
  const divider = loopStart === undefined ? undefined : { before: loopStart, text: LOOP_CAPTION };
  return { ...rows, divider, html: () => lanesHtml(story, playback) };
}

/** What each step was given, read and wrote. */
export function effectColumns(writes: string, most?: number): Column<Pick<Scene, "inputs" | "read" | "written">>[] {
  const cell = (values: Values): Span | undefined =>
    values.length > 0 ? code(describeValues(values, most)) : undefined;
  return [
    column("given", ({ inputs }) => cell(inputs)),
    column("reads", ({ read }) => cell(read)),
    column(writes, ({ written }) => cell(written)),
  ];
}

function lanesHtml({ scenes, lanes, loopStart = Infinity }: Story, playback?: string): string {
  const apart = lanes.length <= SIDE_BY_SIDE;
  const columns = apart ? lanes.length : 1;
  const laneOf = new Map(lanes.map((name, lane) => [name, lane]));
  const colourOf = (lane: number): string => COLOURS[lane % COLOURS.length];
  const across = (html: string, style: string): string =>
    `<tr style="background:none"><td colspan="${columns + 1}" style="border:0;${style}">${html}</td></tr>`;

  const row = (scene: Scene): string => {
    const lane = laneOf.get(scene.process)!;
    const indent = apart ? "" : `margin-left:${(lane * Math.min(2.5, 20 / lanes.length)).toFixed(2)}em;`;
    const card = cardHtml(scene, colourOf(lane), indent, !apart);
    const cells = Array.from({ length: columns }, (_, at) => {
      const rail = `border-left:1px solid ${apart ? `${colourOf(at)}66` : "#8884"}`;
      return `<td style="border:0;${rail};padding:0 .5em 0 0;text-align:left">${!apart || at === lane ? card : ""}</td>`;
    });
    const bracket = `border-left:3px solid ${scene.number > loopStart ? LOOP_COLOUR : "transparent"}`;
    const number = `<td style="border:0;${bracket};padding:.3em .6em 0;text-align:right;vertical-align:top">`;
    return `<tr data-step="${scene.number}" style="background:none">${number}${faint(String(scene.number))}</td>${cells.join("")}</tr>`;
  };
  const loopEdge = (side: string, text: string): string =>
    across(
      leftAligned(`<b>${text}</b>`),
      `color:${LOOP_COLOUR};padding:.3em .6em;border-left:3px solid;border-${side}:1px dashed`,
    );
  const body = visibleItems(scenes).map((scene) => {
    if (typeof scene === "string") return across(`<i>${scene}</i>`, "text-align:center");
    return (scene.number === loopStart + 1 ? loopEdge("top", LOOP_CAPTION) : "") + row(scene);
  });
  if (loopStart < scenes.length) body.push(loopEdge("bottom", `↺ back to step ${loopStart + 1}`));

  const heading = (text: string, colour: string, width: string): string =>
    `<th style="padding:.2em .6em;width:${width};border:0;border-bottom:2px solid ${colour}">${leftAligned(escapeMarkup(text))}</th>`;
  const headings = apart
    ? lanes.map((name, lane) => heading(shorten(name, 40), colourOf(lane), "auto"))
    : [heading(`${lanes.length} threads`, "#888", "auto")];
  const width = `width:100%;max-width:${apart ? 6 + 34 * columns : 72}em;min-width:${4 + 11 * columns}em`;
  return (
    tableTag(`table-layout:fixed;border-collapse:collapse;${width}`, playback) +
    `<thead><tr>${heading("", "transparent", "2em")}${headings.join("")}</tr></thead><tbody>${body.join("")}</tbody></table>`
  );
}

function cardHtml(scene: Scene, colour: string, indent: string, named: boolean): string {
  const { process, text, line, continues, inputs, read, written } = scene;
  const name = named ? `<b>${escapeMarkup(shorten(process, 40))}</b>&ensp;` : "";
  const number =
    line === undefined ? "" : `<small style="float:right;margin-left:.6em">${faint(lineName(line))}</small> `;
  const source = continues ? "" : name + number + codeHtml(shorten(text, LONGEST_TEXT));
  const effects = [
    ...chips(inputs, "=", (html) => `${faint("given")} ${html}`),
    ...chips(read, "=", (html) => `${faint("reads")} ${html}`),
    ...chips(written, ":=", (html) => `<b style="background:#8883;padding:0 .3em;border-radius:3px">${html}</b>`),
  ];
  const said = effects.join(" &nbsp;") || (continues ? faint("…") : "");
  const below = said && ` <span style="display:inline-block;font-size:.92em;padding-left:1.2em">${said}</span>`;
  const box = `${indent}margin-top:${continues ? 0 : 3}px;padding:.2em .5em;border-left:3px solid ${colour};background:${colour}1c`;
  return `<div align="left" style="${box};line-height:1.4;overflow-wrap:anywhere">${source}${below}</div>`;
}

function chips(values: Values, sign: string, chip: (html: string) => string): string[] {
  const shown = values
    .slice(0, MOST_VALUES)
    .map(([name, value]) => `<span style="display:inline-block">${chip(codeHtml(`${name} ${sign} ${value}`))}</span>`);
  return values.length > MOST_VALUES ? [...shown, faint(`and ${values.length - MOST_VALUES} more`)] : shown;
}

/** By attribute, because Jupyter may strip every style from a notebook that it does not trust yet. */
function leftAligned(html: string): string {
  return `<div align="left">${html}</div>`;
}

function codeHtml(text: string): string {
  return `<code style="${CODE_STYLE}">${escapeMarkup(text)}</code>`;
}

function faint(text: string): string {
  return `<span style="opacity:.65">${escapeMarkup(text)}</span>`;
}
