import type { Predicate, Round } from "../../engines/types";
import { type Block, code, column, countColumn, line, numeric, type Span, strong, table } from "../blocks";
import { countedRange, describeState, formatCount, formatSeconds, groupBy, listSome } from "../format";
import { namePattern, nameRange, plural, runsOf } from "../format";

const PREDICATES_IN_FULL = 8;
const COMPONENT_RUNS = 3;
const DETAILED_ROUNDS = 20;

export function roundsBlocks(rounds: readonly Round[]): Block[] {
  const overview = table(rounds, [
    countColumn("round", (round) => round.round),
    column("states of each R̄ⱼ", (round) => describeComponents(round.components)),
    countColumn("join R̄", (round) => round.joinStates),
    countColumn("error states", (round) => round.errorStates),
    column("outcome", outcome),
    numeric("time (s)", (round) => formatSeconds(round.seconds)),
    countColumn("join nodes", (round) => round.joinNodes),
    countColumn("peak nodes", (round) => round.peakNodes),
  ]);
  const eventful = rounds.filter((round) => round.spurious || round.exposed.length > 0);
  if (eventful.length === 0) return [overview];
  const details = table(eventful.slice(0, DETAILED_ROUNDS), [
    countColumn("round", (round) => round.round),
    column("a spurious state", (round) => round.spurious && code(describeState(round.spurious, 16))),
    column("predicates exposed", (round) =>
      round.exposed.length > 0 ? code(describePredicates(round.exposed)) : undefined,
    ),
  ]);
  const shown = Math.min(eventful.length, DETAILED_ROUNDS);
  const which = shown < eventful.length ? ` (the first ${shown} of ${formatCount(eventful.length)})` : "";
  return [overview, line(`What each round found${which}:`), details];
}

function outcome(round: Round): Span {
  if (round.outcome === "predicates") return `exposed ${plural(round.exposed.length, "predicate")}`;
  if (round.outcome === "predecessors") return `added ${plural(round.predecessors, "predecessor")}`;
  return { text: round.outcome, style: round.outcome };
}

/** Sizes are decimal strings of any length. */
export function sizeRange(components: Round["components"]): [least: string, most: string] {
  const sizes = components.map(({ states }) => states).sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  return [sizes[0], sizes[sizes.length - 1]];
}

function describeComponents(components: Round["components"]): string {
  const runs = runsOf(components, (last, next) => last.states === next.states);
  if (runs.length > COMPONENT_RUNS)
    return `${sizeRange(components).map(formatCount).join(" to ")} (${plural(components.length, "process", "processes")})`;
  return runs.map((run) => `${nameRange(run.map(({ process }) => process))}: ${formatCount(run[0].states)}`).join("; ");
}

/** Predicates that differ only in their process, such as `p1.l = 2` and `p2.l = 2`. */
function alike(predicates: readonly Predicate[]): Predicate[][] {
  return groupBy(predicates, ({ variable, value }) => JSON.stringify([namePattern(variable), value]));
}

function describePredicates(predicates: readonly Predicate[]): string {
  if (predicates.length <= PREDICATES_IN_FULL) return predicates.map(({ text }) => text).join(", ");
  return listSome(alike(predicates), PREDICATES_IN_FULL, (group) => countedRange(group.map(({ text }) => text)));
}

export function predicatesBlocks(predicates: readonly Predicate[]): Block[] {
  const byProcess = groupBy(predicates, ({ process }) => process);
  const processes = plural(byProcess.length, "process", "processes");
  const listing =
    byProcess.length > 2 * PREDICATES_IN_FULL
      ? table(alike(predicates), [
          column("predicates", (group) => code(nameRange(group.map(({ text }) => text)))),
          countColumn("how many", (group) => group.length),
        ])
      : table(byProcess, [
          column("process", ([{ process }]) => process),
          column("predicates", (group) => code(listSome(group, 40, ({ text }) => text))),
        ]);
  return [line(strong(plural(predicates.length, "predicate")), ` of ${processes}`), listing];
}
