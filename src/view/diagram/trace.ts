import { textOf } from "../blocks";
import { describeValues, formatCount, plural, shorten } from "../format";
import * as is from "../../support/rules";
import { describeLastState, endingLines, visibleValues } from "../trace/ending";
import { LOOP_CAPTION, type Run, type Scene, storyOf } from "../trace/story";
import { type TraceSubject, runOf } from "../trace/subject";
import { type Diagram, type DiagramOptions, LIMIT, finishDiagram } from "./diagram";
import { FILLS, INK, type Text, markup } from "./dot";

const [DRAWN_STEPS, DRAWN_LINES] = [40, 60];
const MOST_LANES = 8;
const MOST_CHANGES = 5;
const STATE_ITEMS = 12;
/** In characters: the source lines of all lanes together, and of one. */
const [PAGE_WIDTH, WIDEST_LANE, NARROWEST_LANE] = [130, 60, 22];

/**
 * Draws a trace with a lane for each process that moves: each step's source line, what it read and wrote, and the loop
 * of a lasso. Past `limit` steps (40, or 60 with source lines) the middle is left out; past 8 lanes the last is shared.
 */
export function drawTrace(subject: TraceSubject, options: DiagramOptions = {}): Diagram {
  const run = runOf("drawTrace", subject);
  is.checkFields(options, { limit: LIMIT }, "drawTrace");
  const story = storyOf(run);
  const { limit = story.hasSource ? DRAWN_LINES : DRAWN_STEPS } = options;
  const { scenes, loopStart = Infinity } = story;
  const steps = scenes.length;
  const drawn =
    steps <= limit ? scenes : [...scenes.slice(0, Math.floor(limit / 2)), ...scenes.slice(-Math.ceil(limit / 2))];
  const movers = new Set(drawn.map(({ process }) => process));
  const present = steps <= limit ? story.lanes : story.lanes.filter((name) => movers.has(name));
  const own = present.length > MOST_LANES ? present.slice(0, MOST_LANES - 1) : present;
  const lanes = own.length < present.length ? [...own, `${present.length - own.length} others`] : own;
  const laneWidth = Math.max(NARROWEST_LANE, Math.min(WIDEST_LANE, PAGE_WIDTH / lanes.length));

  const stepRow = (scene: Scene): string => {
    const lane = own.includes(scene.process) ? own.indexOf(scene.process) : own.length;
    const box = card(heading(scene, lane === own.length, laneWidth), FILLS.plain, effects(run, scene));
    const cells = lanes.map((_, at) => (at === lane ? `<td>${box}</td>` : "<td></td>"));
    return row(String(scene.number), cells.join("<vr/>"), scene.number > loopStart);
  };
  const across = (content: string, looping = false): string => {
    const fill = looping ? ` bgcolor="${FILLS.bad}"` : "";
    return row("", `<td colspan="${Math.max(1, lanes.length)}"${fill}>${content}</td>`, looping);
  };
  const stateRow = (name: string, texts: readonly string[], fill: string): string => {
    const width = Math.max(48, (story.hasSource ? laneWidth : 24) * lanes.length);
    return across(card([{ text: name, bold: true }, ...texts.flatMap((text) => wrap(text, width))], fill));
  };
  const gap = `${plural(steps - drawn.length, "step")} left out`;
  const initial = describeValues(visibleValues(run.trace[0].state, story, run), STATE_ITEMS);
  const ending = endingLines(run, story).map(({ spans }) => spans.map(textOf).join(""));
  const last = [describeLastState(run, story, STATE_ITEMS), ...ending];
  const titles = lanes.map((name) => markup({ text: shorten(name, 30), bold: true, colour: INK }));
  const lastFill = run.verdict === "fail" ? FILLS.bad : FILLS.quiet;
  const rows = [
    lanes.length > 0 && row("", titles.map((title) => `<td width="110">${title}</td>`).join("")),
    steps > 0 && stateRow("initial state", [initial], FILLS.quiet),
    ...drawn.flatMap((scene, at) => {
      const before = drawn[at - 1]?.number ?? 0;
      const opensLoop = before <= loopStart && loopStart < scene.number;
      const caption = scene.number === loopStart + 1 ? LOOP_CAPTION : `from step ${loopStart + 1} on, for ever`;
      return [
        before !== scene.number - 1 && across(markup({ text: `… ${gap} …`, colour: INK })),
        opensLoop && across(markup({ text: caption, bold: true }), true),
        stepRow(scene),
      ];
    }),
    loopStart < steps && across(markup({ text: `back to step ${loopStart + 1}`, bold: true }), true),
    stateRow(`${steps === 0 ? "initial state, " : ""}${outcome(run)}`, last, lastFill),
  ];
  return finishDiagram({
    title: `Trace of ${plural(steps, "step")}`,
    notes: drawn.length < steps ? [`Only the first and last steps are drawn: ${gap}.`] : [],
    statements: [
      `trace [shape=plain style="" label=<<table border="0" cellspacing="0" cellpadding="4">${rows.filter(Boolean).join("\n")}</table>>]`,
    ],
    lines: [
      `0. ${initial}`,
      ...drawn.map((scene) => {
        const words = effects(run, scene).map(({ text }) => text);
        return `${scene.number}. ${scene.process} ${scene.text}  ${words.join(", ")}`;
      }),
      ...ending,
    ],
  });
}

function outcome({ property, verdict }: Run): string {
  if (property === undefined) return "last state";
  return `${verdict === "pass" ? "shows" : "breaks"} ${shorten(property, 50)}`;
}

function heading({ process, text, line, inputs }: Scene, named: boolean, width: number): Text[] {
  const words = `${named ? `${process}: ` : ""}${line === undefined ? "" : `${line}: `}${text}`;
  const lines = line === undefined ? [shorten(words, 40)] : wrap(shorten(words, 160), width);
  const given = inputs.length > 0 ? [shorten(`given ${describeValues(inputs, 3)}`, 60)] : [];
  return [...lines.map((text) => ({ text, bold: true })), ...given];
}

interface Effect {
  readonly text: string;
  readonly isWrite: boolean;
}

function effects({ trace }: Run, { number, line, read, written }: Scene): Effect[] {
  const some = (texts: readonly string[], isWrite: boolean): Effect[] => {
    const more = `and ${formatCount(texts.length - MOST_CHANGES + 1)} more`;
    const shown = texts.length > MOST_CHANGES ? [...texts.slice(0, MOST_CHANGES - 1), more] : texts;
    return shown.map((text) => ({ text: shorten(text, 60), isWrite }));
  };
  const writes = written.map(([name, value]) =>
    line === undefined ? `${name}: ${trace[number - 1].state[name]} → ${value}` : `${name} := ${value}`,
  );
  const reads = read.map(([name, value]) => `reads ${name} = ${value}`);
  return [...some(reads, false), ...some(writes, true)];
}

function row(number: string, cells: string, looping = false): string {
  const label = looping ? markup(number) : markup({ text: number, colour: INK });
  return `<tr><td align="right"${looping ? ` bgcolor="${FILLS.bad}"` : ""}>${label}</td>${cells}</tr>`;
}

function card(lines: readonly Text[], fill: string, marked: readonly Effect[] = []): string {
  const cell = (text: Text, fill = ""): string => `<tr><td${fill}>${markup(text)}</td></tr>`;
  const rows = [
    ...lines.map((line) => cell(line)),
    ...marked.map(({ text, isWrite }) => cell({ text, size: 12 }, isWrite ? ` bgcolor="${FILLS.mark}"` : "")),
  ];
  return `<table border="0" cellspacing="0" cellpadding="3" bgcolor="${fill}">${rows.join("")}</table>`;
}

/** Breaks a text at its spaces, but not around an equals sign. */
function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/(?<! [=…]) (?![=…] )/).map((word) => shorten(word, 80))) {
    if (lines.length > 0 && lines[lines.length - 1].length + word.length < width) lines[lines.length - 1] += ` ${word}`;
    else if (word) lines.push(word);
  }
  return lines;
}
