import type { EnabledStep, Simulation } from "../../explore/simulator";
import { type Block, type Column, code, line, note, strong, table } from "../blocks";
import { describeValues, distinct, listNames, plural, shorten } from "../format";
import { type Values, storyOf, wordsOf } from "../trace/story";
import { traceBlocks } from "./trace";

const MOST_ENABLED = 24;

export function simulationBlocks({ model, trace, ahead, enabled, broken }: Simulation): Block[] {
  const where = trace.length === 1 ? "in an initial state" : `after ${plural(trace.length - 1, "step")}`;
  const rest = enabled.slice(MOST_ENABLED);
  const partial = distinct(enabled.filter(({ hasMore }) => hasMore).map(({ process }) => process));
  return [
    line(strong(model), ` ${where}`, ahead > 0 ? `, with ${plural(ahead, "step")} ahead for forward()` : ""),
    ...traceBlocks({ trace }),
    ...broken.map(({ property, message }) =>
      line(
        { text: `This state breaks ${shorten(property, 120)}`, style: "fail" },
        message === undefined ? "" : `: ${message}`,
      ),
    ),
    {
      ...line(...(enabled.length === 0 ? ["No step is enabled."] : ["Enabled, for ", code("take(number)"), ":"])),
      opens: true,
    },
    ...(enabled.length > 0 ? [enabledTable(enabled.slice(0, MOST_ENABLED), storyOf({ trace }).hidden)] : []),
    ...(rest.length > 0
      ? [
          note(
            `… and ${plural(rest.length, "more step")} of ${listNames(distinct(rest.map(({ process }) => process)))}.`,
          ),
        ]
      : []),
    ...(partial.length > 0
      ? [note(`${listNames(partial)} can do more than is listed: take(process, step, values) chooses.`)]
      : []),
  ];
}

function enabledTable(enabled: readonly EnabledStep[], hidden: ReadonlySet<string>): Block {
  const steps = enabled.map((step) => {
    const changes = Object.fromEntries(Object.entries(step.changes).filter(([name]) => !hidden.has(name)));
    return { ...step, ...wordsOf({ written: changes, ...step }, ({ line }) => String(line)) };
  });
  type Step = (typeof steps)[number];
  const values = (heading: string, of: (step: Step) => Values): Column<Step> => ({
    heading,
    cell: (step) => (of(step).length > 0 ? code(describeValues(of(step), 12)) : undefined),
  });
  return table(steps, [
    { heading: "number", numeric: true, cell: (_, at) => String(at) },
    { heading: "process", cell: ({ process }) => process },
    { heading: "step", cell: ({ step }) => step },
    { heading: "line", numeric: true, cell: ({ line }) => line },
    { heading: "source", cell: ({ place, text }) => place && code(shorten(text, 100)) },
    values("given", ({ inputs }) => inputs),
    values("reads", ({ read }) => read),
    values("writes", ({ written }) => written),
    { heading: "fault", cell: ({ fault }) => (fault === undefined ? undefined : { text: fault, style: "fail" }) },
  ]);
}
