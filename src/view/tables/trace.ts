import type { TraceEntry } from "../../model/types";
import { type Block, code, column, type Column, line, muted, numeric, type Span, table, valuesLine } from "../blocks";
import { traceChanges } from "../changes";
import { describeState, describeValues } from "../format";
import { describeLastState, endingLines, visibleValues } from "../trace/ending";
import { lanesTable } from "../trace/lanes";
import { playbackOf } from "../trace/stepper";
import { headline, LOOP_CAPTION, type Run, type Story, storyOf } from "../trace/story";

/** With more variables than this, or wider names, steps list their changes instead of having a column for each. */
const MOST_COLUMNS = 10;
const MOST_HEADING_CHARACTERS = 90;

/** Lanes where there are source lines or threads in a loop, and otherwise a table of the variables. */
export function traceBlocks(run: Run): Block[] {
  const story = storyOf(run);
  const inLanes = story.hasSource || run.trace[0].hidden || (story.loopStart !== undefined && story.lanes.length > 1);
  return [...(inLanes ? laneBlocks(run, story) : variableBlocks(run, story)), ...endingLines(run, story)];
}

/** A trace under a line that says what it shows about its subject. */
export function toldBlocks(run: Run, ...subject: Span[]): Block[] {
  return [{ ...line(...subject, ` ${headline(run)}:`), opens: true }, ...traceBlocks(run)];
}

function laneBlocks(run: Run, story: Story): Block[] {
  if (story.scenes.length === 0) return valuesLine("State", describeLastState(run, story));
  return [
    ...valuesLine("Initially", describeValues(visibleValues(run.trace[0].state, story, run))),
    lanesTable(story, playbackOf(run, story)),
    ...valuesLine("Last state", describeLastState(run, story)),
  ];
}

function variableBlocks(run: Run, story: Story): Block[] {
  const { trace } = run;
  const changes = traceChanges(trace);
  const names = Object.keys(trace[0].state);
  const changing = new Set(changes.flatMap((change) => [...change.keys()]));
  const fits = (some: string[]): boolean =>
    some.length <= MOST_COLUMNS && some.join("").length <= MOST_HEADING_CHARACTERS;
  const shown = [names, names.filter((name) => changing.has(name))].find(fits);

  const stepsWith = (columns: readonly Column<TraceEntry>[]): Block => ({
    ...table(trace, [
      numeric("#", (_, i) => String(i)),
      column("process", (entry) => entry.process),
      column("step", (entry, i) => (i === 0 ? muted("initial") : entry.step)),
      column("inputs", (entry) => entry.inputs && code(describeState(entry.inputs))),
      ...columns,
    ]),
    divider: story.loopStart === undefined ? undefined : { before: story.loopStart + 1, text: LOOP_CAPTION },
    playback: playbackOf(run, story),
  });
  if (!shown) {
    const changed = (i: number): string =>
      i === 0 ? describeState(trace[0].state) : describeValues([...changes[i]]) || "none";
    const steps = stepsWith([column("changes", (_, i) => code(changed(i)))]);
    return [steps, ...valuesLine("Last state", describeLastState(run, story))];
  }

  const variables = shown.map((name): Column<TraceEntry> => ({
    heading: name,
    cell: ({ state }, i) => ({ text: String(state[name]), style: changes[i].has(name) ? "changed" : "muted" }),
  }));
  const constant = describeLastState(run, { ...story, hidden: new Set(shown) });
  return [stepsWith(variables), ...valuesLine("Throughout", constant)];
}
