import type { Loop, Position } from "../../model/trace";
import type { Place, State } from "../../model/types";
import { type Line, code, line, note, strong } from "../blocks";
import { describeValues, listNames, plural } from "../format";
import { type Run, type Story, type Values, lineName, sourceName, sourceText } from "./story";

const MOST_POSITIONS = 12;

/** A state without what the compiler made and, in a trace with source lines, without the threads' own variables. */
export function visibleValues(state: State, { hidden }: Story, { trace }: Run): Values {
  const threads = new Set(trace[trace.length - 1].positions?.flatMap(({ processes }) => processes));
  return Object.entries(state).filter(([name]) => !hidden.has(name) && !threads.has(name.split(".")[0]));
}

/** All that the property reads, however much that is, and then as much of the rest as can be taken in. */
export function describeLastState(run: Run, story: Story, most?: number): string {
  const { state } = run.trace[run.trace.length - 1];
  const reads = new Set(run.reads?.filter((name) => !story.hidden.has(name)));
  const wanted = Object.entries(state).filter(([name]) => reads.has(name));
  const rest = visibleValues(state, story, run).filter(([name]) => !reads.has(name));
  return [describeValues(wanted, Infinity), describeValues(rest, most)].filter(Boolean).join(", ");
}

/** Where the threads stand at the end, what went wrong there, and what the loop means. */
export function endingLines(run: Run, story: Story): Line[] {
  const { positions = [], loop } = run.trace[run.trace.length - 1];
  const finished = new Set(positions.flatMap(({ processes, finished }) => (finished ? processes : [])));
  const at = (place: Place): string => lineName(story.lineOf(place));
  // The latest to move come first, since they are what the trace is about.
  const lastMove = new Map(story.scenes.map(({ process, number }) => [process, number]));
  const latest = ({ processes }: Position): number =>
    processes.reduce((most, name) => Math.max(most, lastMove.get(name) ?? 0), 0);
  const standing = positions.filter(({ finished, place }) => finished || place).sort((a, b) => latest(b) - latest(a));
  const others = standing.slice(MOST_POSITIONS).flatMap(({ processes }) => processes);
  return [
    ...standing.slice(0, MOST_POSITIONS).map((position) => positionLine(position, at)),
    ...(others.length > 0 ? [note(`Not shown: ${plural(others.length, "more thread")}.`)] : []),
    ...(run.error ? errorLines(run.error, at) : []),
    ...(story.loopStart === undefined ? [] : loopLines(story, story.loopStart, finished, loop)),
  ];
}

function positionLine({ processes, place, labels, locals }: Position, at: (place: Place) => string): Line {
  const who = strong(listNames(processes));
  if (!place) return line(who, ` ${verb(processes, "has", "have")} finished.`);
  const inside = labels ? [" in ", strong(labels.join(", ")), ","] : [];
  const values = Object.entries(locals ?? {}).map(([name, value]) => [sourceName(name), value] as const);
  const holding = locals ? [labels ? " with " : " ", code(describeValues(values, MOST_POSITIONS)), ","] : [];
  const is = locals && !labels ? verb(processes, "has", "have") : verb(processes, "is", "are");
  return line(who, ` ${is}`, ...inside, ...holding, ` at ${at(place)}: `, code(sourceText(place)));
}

function errorLines({ message, process, place }: NonNullable<Run["error"]>, at: (place: Place) => string): Line[] {
  const where = `${process === undefined ? "" : ` in ${process}`}${place ? ` at ${at(place)}` : ""}`;
  return [
    line({ text: `Error${where}`, style: "fail" }, `: ${message}`),
    ...(place ? [line(code(`  ${sourceText(place)}`))] : []),
  ];
}

function loopLines({ scenes, lanes }: Story, start: number, finished: ReadonlySet<string>, loop?: Loop): Line[] {
  const { blocked = [], passedOver = [], starvation } = loop ?? {};
  const moving = new Set(scenes.slice(start).map(({ process }) => process));
  const running = lanes.filter((name) => moving.has(name) && name !== starvation?.process);
  const about = (names: readonly string[], one: string, many: string, rest: string): Line[] =>
    names.length > 0 ? [line(strong(listNames(names)), ` ${verb(names, one, many)} ${rest}.`)] : [];
  const waiting = blocked.filter((name) => !finished.has(name));
  const steps =
    start + 1 === scenes.length ? `Step ${scenes.length} repeats` : `Steps ${start + 1} to ${scenes.length} repeat`;
  return [
    line(moving.size === 0 ? "Nothing can move, so this state lasts for ever." : `${steps} for ever.`),
    ...(starvation ? [starvationLine(starvation, moving)] : []),
    ...(lanes.length > 1 || blocked.length + passedOver.length > 0 ? about(running, "keeps", "keep", "running") : []),
    ...about(moving.size === 0 ? [] : waiting, "is", "are", "blocked all the while"),
    ...about(passedOver, "could", "could", `move at times, but never ${verb(passedOver, "does", "do")}`),
  ];
}

function starvationLine({ since, process }: NonNullable<Loop["starvation"]>, moving: ReadonlySet<string>): Line {
  const when = since === 0 ? "from the start" : `from step ${since} on`;
  if (process === undefined)
    return line({ text: "No progress", style: "fail" }, `: ${when}, what is awaited never happens.`);
  const spins = moving.has(process) ? ", though it keeps taking steps" : "";
  return line({ text: `${process} starves`, style: "fail" }, `: ${when} it waits in vain${spins}.`);
}

function verb(subjects: readonly string[], one: string, many: string): string {
  return subjects.length === 1 ? one : many;
}
