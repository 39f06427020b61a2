import type { PropertyResult, Verification } from "../../engines/types";
import { InputError } from "../../support/errors";
import type { Trace } from "../../model/types";
import { traceChanges } from "../changes";
import { resultsIn } from "../explain";
import { describeState, distinct, formatCount, plural, shorten } from "../format";
import * as is from "../../support/rules";
import { isTrace } from "../shapes";
import { type Diagram, type DiagramOptions, LIMIT, finishDiagram } from "./diagram";
import { FILLS, INK, type Text, markup } from "./dot";

const DRAWN_STEPS = 40;
const MOST_LANES = 8;
const MOST_CHANGES = 5;
const STATE_ITEMS = 12;

/**
 * Draws a trace with a lane for each process that moves, and with each step the variables it changed. Given a result,
 * it draws the first trace in it. Past 40 steps, or `limit`, the middle is left out; past 8 lanes the last is shared.
 */
export function drawTrace(subject: Trace | PropertyResult | Verification, options: DiagramOptions = {}): Diagram {
  const result = isTrace(subject)
    ? { trace: subject, property: undefined }
    : resultsIn("drawTrace", subject).find(({ trace }) => trace);
  if (!result?.trace) throw new InputError("drawTrace: the result has no trace. Only a fail has one.");
  is.checkFields(options, { limit: LIMIT }, "drawTrace");
  const { trace, property } = result;
  const { limit = DRAWN_STEPS } = options;

  const steps = trace.length - 1;
  const all = Array.from({ length: steps }, (_, i) => i + 1);
  const drawn = steps <= limit ? all : [...all.slice(0, Math.floor(limit / 2)), ...all.slice(-Math.ceil(limit / 2))];
  const movers = distinct(drawn.map((i) => trace[i].process ?? "")).sort(
    new Intl.Collator("en", { numeric: true }).compare,
  );
  const own = movers.length > MOST_LANES ? movers.slice(0, MOST_LANES - 1) : movers;
  const lanes = own.length < movers.length ? [...own, `${movers.length - own.length} others`] : own;
  const changes = traceChanges(trace);
  const changed = (i: number): string[] => {
    const texts = [...changes[i]].map(([name, value]) =>
      shorten(`${name}: ${trace[i - 1].state[name]} → ${value}`, 60),
    );
    return texts.length > MOST_CHANGES
      ? [...texts.slice(0, MOST_CHANGES - 1), `and ${formatCount(texts.length - MOST_CHANGES + 1)} more`]
      : texts;
  };

  const stepRow = (i: number): string => {
    const { process = "", step = "", inputs } = trace[i];
    const lane = own.includes(process) ? own.indexOf(process) : own.length;
    const heading = { text: shorten(lane < own.length ? step : `${process}: ${step}`, 40), bold: true };
    const given = inputs ? [shorten(`given ${describeState(inputs, 3)}`, 60)] : [];
    const box = card([heading, ...given], FILLS.plain, changed(i));
    return row(String(i), lanes.map((_, at) => (at === lane ? `<td>${box}</td>` : "<td></td>")).join("<vr/>"));
  };
  const across = (content: string): string => `<td colspan="${Math.max(1, lanes.length)}">${content}</td>`;
  const stateRow = (name: string, i: number, fill: string): string =>
    row(
      "",
      across(
        card(
          [
            { text: name, bold: true },
            ...wrap(describeState(trace[i].state, STATE_ITEMS), 24 * Math.max(2, lanes.length)),
          ],
          fill,
        ),
      ),
    );
  const gap = `${plural(steps - drawn.length, "step")} left out`;
  const last = property === undefined ? "last state" : `breaks ${shorten(property, 50)}`;
  const rows = [
    lanes.length > 0 &&
      row(
        "",
        lanes
          .map((name) => `<td width="110">${markup({ text: shorten(name, 30), bold: true, colour: INK })}</td>`)
          .join(""),
      ),
    stateRow(steps === 0 && property !== undefined ? `initial state, ${last}` : "initial state", 0, FILLS.quiet),
    ...drawn.flatMap((i, at) => [
      at > 0 && drawn[at - 1] !== i - 1 && row("", across(markup({ text: `… ${gap} …`, colour: INK }))),
      stepRow(i),
    ]),
    steps > 0 && stateRow(last, steps, property === undefined ? FILLS.quiet : FILLS.bad),
  ];
  return finishDiagram({
    title: `Trace of ${plural(steps, "step")}`,
    notes: drawn.length < steps ? [`Only the first and last steps are drawn: ${gap}.`] : [],
    statements: [
      `trace [shape=plain style="" label=<<table border="0" cellspacing="0" cellpadding="4">${rows.filter(Boolean).join("\n")}</table>>]`,
    ],
    lines: [
      `0. ${describeState(trace[0].state, STATE_ITEMS)}`,
      ...drawn.map((i) => `${i}. ${trace[i].process} ${trace[i].step}  ${changed(i).join(", ")}`),
    ],
  });
}

function row(number: string, cells: string): string {
  return `<tr><td align="right">${markup({ text: number, colour: INK })}</td>${cells}</tr>`;
}

function card(lines: readonly Text[], fill: string, marked: readonly string[] = []): string {
  const rows = [
    ...lines.map((line) => `<tr><td>${markup(line)}</td></tr>`),
    ...marked.map((text) => `<tr><td bgcolor="${FILLS.mark}">${markup({ text, size: 12 })}</td></tr>`),
  ];
  return `<table border="0" cellspacing="0" cellpadding="5" bgcolor="${fill}">${rows.join("")}</table>`;
}

/** Breaks a list after its commas. */
function wrap(list: string, width: number): string[] {
  const lines: string[] = [];
  for (const item of list.split(/(?<=,) /).map((text) => shorten(text, 80))) {
    if (lines.length > 0 && lines[lines.length - 1].length + item.length < width) lines[lines.length - 1] += ` ${item}`;
    else lines.push(item);
  }
  return lines;
}
