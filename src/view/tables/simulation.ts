import type { EnabledStep, Simulation } from "../../explore/simulator";
import { type Block, code, column, line, note, numeric, strong, table } from "../blocks";
import { afterSteps, distinct, listNames, plural, present, shorten } from "../format";
import { effectColumns } from "../trace/lanes";
import { storyOf, wordsOf } from "../trace/story";
import { traceBlocks } from "./trace";

const MOST_ENABLED = 24;

export function simulationBlocks({ model, trace, ahead, enabled, broken }: Simulation): Block[] {
  const threads = (steps: readonly EnabledStep[]): string => listNames(distinct(steps.map(({ process }) => process)));
  const [rest, partial] = [enabled.slice(MOST_ENABLED), enabled.filter(({ hasMore }) => hasMore)];
  const later = ahead > 0 ? `, with ${plural(ahead, "step")} ahead for forward()` : "";
  const offer = enabled.length === 0 ? line("No step is enabled.") : line("Enabled, for ", code("take(number)"), ":");
  return present<Block>(
    line(strong(model), ` ${afterSteps(trace.length - 1)}`, later),
    traceBlocks({ trace }),
    broken.map(({ property, message }) => {
      const why = message === undefined ? "" : `: ${message}`;
      return line({ text: `This state breaks ${shorten(property, 120)}`, style: "fail" }, why);
    }),
    { ...offer, opens: true },
    enabled.length > 0 && enabledTable(enabled.slice(0, MOST_ENABLED), storyOf({ trace }).hidden),
    rest.length > 0 && note(`… and ${plural(rest.length, "more step")} of ${threads(rest)}.`),
    partial.length > 0 && note(`${threads(partial)} can do more than is listed: take(process, step, values) chooses.`),
  );
}

function enabledTable(enabled: readonly EnabledStep[], hidden: ReadonlySet<string>): Block {
  const steps = enabled.map((step) => {
    const changes = Object.fromEntries(Object.entries(step.changes).filter(([name]) => !hidden.has(name)));
    return { ...step, ...wordsOf({ written: changes, ...step }, ({ line }) => String(line)) };
  });
  return table(steps, [
    numeric("number", (_, at) => String(at)),
    column("process", ({ process }) => process),
    column("step", ({ step }) => step),
    numeric("line", ({ line }) => line),
    column("source", ({ place, text }) => place && code(shorten(text, 100))),
    ...effectColumns("writes", 12),
    column("fault", ({ fault }) => (fault === undefined ? undefined : { text: fault, style: "fail" })),
  ]);
}
