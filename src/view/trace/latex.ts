import { code, type Line, line, type Span, strong, valuesLine } from "../blocks";
import { chunks, describeValues, present, shorten } from "../format";
import { escapeLatex } from "../latex-text";
import { describeLastState, endingLines, visibleValues } from "./ending";
import { LOOP_CAPTION, type Scene, type Story, headline, storyOf } from "./story";
import { type TraceSubject, runOf } from "./subject";

const SIDE_BY_SIDE = 3;
/** A `tabular` cannot cross a page, so a long trace is several. */
const STEPS_PER_TABULAR = 12;
const LONGEST_TEXT = 160;
const MOST_VALUES = 12;

/** A trace with a column for each thread or, past three, one that names the thread. It needs no LaTeX package. */
export function traceToLatex(subject: TraceSubject): string {
  const run = runOf("toLatex", subject);
  const story = storyOf(run);
  const before = [
    ...(run.property === undefined ? [] : [line(strong(run.property), ` ${headline(run)}.`)]),
    ...valuesLine("Initially", describeValues(visibleValues(run.trace[0].state, story, run))),
  ];
  const after = [
    ...valuesLine("Last state", story.scenes.length > 0 ? describeLastState(run, story) : ""),
    ...endingLines(run, story),
    ...(run.fairness === undefined ? [] : [line(`Fairness assumed: ${run.fairness}.`)]),
  ];
  const paragraph = ({ spans }: Line): string => `${spans.map(spanLatex).join("")}\\par`;
  const parts = [...before.map(paragraph), "\\smallskip", ...tabulars(story), "\\smallskip", ...after.map(paragraph)];
  return `{\\par\\small\\raggedright\\frenchspacing\n${parts.join("\n")}\n}\n`;
}

function tabulars({ scenes, lanes, loopStart }: Story): string[] {
  const apart = lanes.length <= SIDE_BY_SIDE;
  const share = `p{\\dimexpr(\\linewidth-${apart ? 2 : 7}em-${2 * (apart ? lanes.length + 1 : 3)}\\tabcolsep-2pt)/${apart ? lanes.length : 1}\\relax}`;
  const columns = apart ? lanes.map(() => share) : ["p{5em}", share];
  const row = (number: string, cells: readonly string[]): string =>
    `  \\raggedleft ${[number, ...cells.map((cell) => cell && `\\raggedright ${cell}`)].join(" & ")} \\tabularnewline`;
  const caption = (text: string): string =>
    `  \\hline \\multicolumn{${columns.length + 1}}{l}{\\emph{${text}}} \\\\ \\hline`;
  const titles = (apart ? lanes : ["thread", "step"]).map((name) => spanLatex(strong(name)));
  const rows = scenes.map((scene) => {
    const { number, process } = scene;
    const cells = apart
      ? lanes.map((lane) => (lane === process ? cellLatex(scene) : ""))
      : [escapeLatex(process), cellLatex(scene)];
    const loops = loopStart !== undefined && loopStart < number;
    return present(
      number === 1 && row("", titles),
      number - 1 === loopStart ? caption(LOOP_CAPTION) : number === 1 && "  \\hline",
      row(String(number), cells),
      number === scenes.length && (loops ? caption(`back to step ${loopStart + 1}`) : "  \\hline"),
    ).join("\n");
  });
  const [begin, end] = [`\\begin{tabular}{p{2em}|${columns.join("|")}}`, "\\end{tabular}\\par\\nointerlineskip"];
  return chunks(rows, STEPS_PER_TABULAR).map((part) => [begin, ...part, end].join("\n"));
}

function cellLatex({ text, line, continues, inputs, read, written }: Scene): string {
  const source = `${line === undefined ? "" : `{\\scriptsize ${escapeLatex(line)}}~`}${spanLatex(code(shorten(text, LONGEST_TEXT)))}`;
  const effects = Object.entries({ given: inputs, reads: read, writes: written })
    .filter(([, values]) => values.length > 0)
    .map(([verb, values]) => `\\emph{${verb}} ${spanLatex(code(describeValues(values, MOST_VALUES)))}`);
  const below = effects.length > 0 ? [`\\quad{\\footnotesize ${effects.join("; ")}}`] : [];
  return [...(continues && below.length > 0 ? [] : [source]), ...below].join("\\par ");
}

function spanLatex(span: Span): string {
  if (typeof span === "string") return escapeLatex(span);
  return span.style === "muted"
    ? escapeLatex(span.text)
    : `\\text${span.style === "code" ? "tt" : "bf"}{${escapeLatex(span.text)}}`;
}
