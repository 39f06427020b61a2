import { basename } from "node:path";
import type { PropertyResult } from "../../engines/types";
import type { Place, State, Trace, TraceEntry, Value } from "../../model/types";
import { traceChanges } from "../changes";
import { afterSteps, distinct, plural } from "../format";

/** A trace, with as much of its result as there is. */
export interface Run extends Partial<PropertyResult> {
  readonly trace: Trace;
}

export type Values = readonly (readonly [name: string, value: Value])[];

/** A step in the words of its source. */
export interface Scene {
  readonly number: number;
  readonly process: string;
  /** The source line or, in a model without any, the step's name. */
  readonly text: string;
  /** Its number, with its file if that is not the usual one. */
  readonly line?: string;
  /** Whether the step before was this thread's, on this line. */
  readonly continues: boolean;
  readonly inputs: Values;
  readonly read: Values;
  readonly written: Values;
}

/** What every picture and table of a trace is made from. */
export interface Story {
  readonly scenes: readonly Scene[];
  /** The processes that move or starve, by name. */
  readonly lanes: readonly string[];
  /** The number of the state that the last step returns to. */
  readonly loopStart?: number;
  readonly hidden: ReadonlySet<string>;
  readonly hasSource: boolean;
  /** How a scene names a place. */
  lineOf(place: Place): string;
}

export function loopStartOf({ trace, loopStart }: Run): number | undefined {
  return loopStart ?? trace[trace.length - 1].loop?.start;
}

export function storyOf(run: Run): Story {
  const { trace } = run;
  const hidden = new Set(trace[0].hidden);
  const loopStart = loopStartOf(run);
  const usualFile = trace.find(({ place }) => place)?.place?.file;
  const lineOf = ({ file, line }: Place): string => (file === usualFile ? String(line) : `${basename(file)}:${line}`);
  const changes = traceChanges(trace);
  const scenes = trace.slice(1).map((entry, before): Scene => {
    const [previous, { process, place }] = [trace[before], entry];
    const sameLine = place !== undefined && place.line === previous.place?.line && place.file === previous.place.file;
    return {
      ...wordsOf(entry, lineOf),
      ...(!entry.written && { written: [...changes[before + 1]].filter(([name]) => !hidden.has(name)) }),
      number: before + 1,
      continues: sameLine && !entry.body && previous.process === process && before !== loopStart,
    };
  });
  const starved = trace[trace.length - 1].loop?.starvation?.process ?? [];
  const lanes = distinct(scenes.map(({ process }) => process).concat(starved)).sort(byNumbers);
  return { scenes, lanes, loopStart, hidden, hasSource: usualFile !== undefined, lineOf };
}

/** What a step says of itself. In its own lane, a thread's locals go by their names in the source. */
export function wordsOf(
  { process = "", step = "", place, body = [], chosen, inputs, read, written }: Omit<TraceEntry, "state">,
  lineOf: Story["lineOf"],
): Omit<Scene, "number" | "continues"> {
  const short = (name: string): string =>
    place && name.startsWith(`${process}.`) ? sourceName(name.slice(process.length + 1)) : name;
  const values = (state: State = {}): Values => Object.entries(state).map(([name, value]) => [short(name), value]);
  return {
    process,
    text: place ? [place, ...body].map(sourceText).join(" ") + (body.length > 0 ? " })" : "") : step,
    line: place && lineOf(place),
    inputs: chosen === undefined ? values(inputs) : [["choose", chosen.includes(", ") ? `(${chosen})` : chosen]],
    read: values(read),
    written: values(written),
  };
}

/** `line 7`, or `queue.ts:7` as it is. */
export function lineName(line: string): string {
  return line.includes(":") ? line : `line ${line}`;
}

/** Without the number by which a compiler tells apart two locals of one name. */
export function sourceName(local: string): string {
  return local.replace(/#\d+/, "");
}

export function sourceText({ text, textColumn = 1 }: Place): string {
  return (textColumn > 1 ? "…" : "") + text.trim().replaceAll("\t", " ");
}

/** What follows the property's name above its trace. */
export function headline(run: Run): string {
  const [steps, loopStart] = [run.trace.length - 1, loopStartOf(run)];
  if (run.verdict === "pass") return `holds, and here is a witness of ${plural(steps, "step")}`;
  if (loopStart === undefined) return `fails ${afterSteps(steps)}`;
  const where = loopStart === steps ? "a dead end" : `a loop of ${plural(steps - loopStart, "step")}`;
  return `fails in ${where}${loopStart === 0 ? "" : `, ${afterSteps(loopStart)}`}`;
}

/** What is written where the loop begins. */
export const LOOP_CAPTION = "from here on, for ever";

/** `p2` comes before `p10`. Intl.Collator would do it too, but takes longer to start than a small check. */
function byNumbers(a: string, b: string): number {
  const [first, second] = [a, b].map((name) => name.replace(/\d+/g, (digits) => digits.padStart(12, "0")));
  return first < second ? -1 : Number(first > second);
}
