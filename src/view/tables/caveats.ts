// What a verdict leaves unsaid: that it is vacuous, what never runs, what was assumed and what was skipped.
import type { Coverage, PropertyResult, Unreached, Verification } from "../../engines/types";
import { VACUOUS } from "../../run/warnings";
import { alarm, type Block, code, column, line, note, strong, table } from "../blocks";
import { distinct, groupBy, listNames, listSome, plural, shorten } from "../format";

const MOST_WARNINGS = 10;
const LONGEST_NAME = 120;

export const NO_INITIAL_STATE =
  "The model has no initial state, so any verdict on it is vacuous. Check its initial conditions.";

/** Undefined unless a result is vacuous. */
export function vacuousWarning(results: readonly PropertyResult[]): string | undefined {
  const vacuous = results.filter((result) => result.vacuous);
  if (vacuous.length === 0) return undefined;
  if (vacuous.some(({ kind = "invariant" }) => kind === "invariant")) return NO_INITIAL_STATE;
  const names = listSome(distinct(vacuous.map(({ property }) => shorten(property, 60))), 3);
  const advice = "Check its initial conditions, its fairness and its dead ends.";
  return `The model has no initial state or no fair path, so the verdict on ${names} is vacuous. ${advice}`;
}

export function vacuousBlocks(results: readonly PropertyResult[]): Block[] {
  const warning = vacuousWarning(results);
  return warning === undefined ? [] : [vacuousAlarm(warning)];
}

export function vacuousAlarm(warning: string): Block {
  return alarm(strong("WARNING: "), warning);
}

export function fairnessBlocks(results: readonly PropertyResult[]): Block[] {
  const assuming = results.filter(({ fairness }) => fairness !== undefined);
  const groups = groupBy(assuming, ({ fairness }) => fairness!);
  return groups.map((group) => {
    const names = groups.length > 1 ? ` for ${listSome(group, 3, ({ property }) => shorten(property, 60))}` : "";
    return note(`Fairness assumed${names}: ${group[0].fairness}.`);
  });
}

/** Each thing that results say beside their verdicts, once for all that say it. */
export function caveatBlocks(results: readonly PropertyResult[]): Block[] {
  const saying = (words: (result: PropertyResult) => string | undefined): [string, PropertyResult[]][] =>
    groupBy(results.filter(words), (result) => words(result)!)
      .slice(0, MOST_WARNINGS)
      .map((group) => [words(group[0])!, group]);
  const names = (group: PropertyResult[]): string =>
    listSome(distinct(group.map(({ property }) => shorten(property, 60))), 4);
  const outgrown = saying(({ outgrown, reason }) => outgrown && reason);
  const caveats = saying(({ caveat }) => caveat);
  return [
    ...outgrown.map(([reason, group]) => line("No verdict on ", strong(names(group)), `: ${reason}.`)),
    ...caveats.map(([caveat, group]) => note(`Note${results.length > 1 ? ` on ${names(group)}` : ""}: ${caveat}`)),
  ];
}

/** The results of one model share their coverage, so the best-founded one is shown. */
export function coverageBlocks(results: readonly PropertyResult[]): Block[] {
  const worth = ({ exact, unreached }: Coverage): number => (exact ? Number.MAX_SAFE_INTEGER : unreached.length);
  const [coverage] = results.flatMap((result) => result.coverage ?? []).sort((a, b) => worth(b) - worth(a));
  // A fail has its coverage only when that was asked for. Otherwise the bug is all that matters.
  const isBeside = (result: PropertyResult): boolean =>
    result.vacuous || (result.verdict === "fail" && !result.coverage);
  if (!coverage || results.some(isBeside)) return [];
  const { unreached, exact } = coverage;
  if (unreached.length === 0) return exact ? [note("Coverage: everything in the model can run.")] : [];
  const counts = groupBy(unreached, ({ kind }) => kind).map((group) => plural(group.length, group[0].kind));
  const where = ({ place }: Unreached): string | undefined => place && `${place.file}:${place.line}`;
  return [
    line({ text: "Never runs", style: "warning" }, `: ${counts.join(", ")}${exact ? "" : ", and perhaps more"}.`),
    table(unreached, [
      column("kind", ({ kind }) => kind),
      column("what", ({ name }) => code(shorten(name.trim(), LONGEST_NAME))),
      column("in", ({ processes }) => processes && listNames(processes)),
      column("where", where),
    ]),
  ];
}

export function skippedBlocks(skipped: Verification["skipped"]): Block[] {
  if (skipped.length === 0) return [];
  return [
    line(`Skipped ${plural(skipped.length, "specification")}:`),
    table(skipped, [
      column("specification", ({ property }) => code(shorten(property, LONGEST_NAME))),
      column("reason", ({ reason }) => reason),
    ]),
  ];
}

/** The last word on a run that skipped anything. */
export function skippedSummary({ results, skipped }: Verification): string | undefined {
  if (skipped.length === 0) return undefined;
  const all = plural(results.length + skipped.length, "specification");
  return `${skipped.length} of ${all} ${skipped.length === 1 ? "was" : "were"} skipped, and may be false.`;
}

export function warningBlocks(all: readonly string[]): Block[] {
  // That one has an alarm of its own.
  const warnings = all.filter((warning) => warning !== VACUOUS);
  const lines = warnings.slice(0, MOST_WARNINGS).flatMap((warning) => `Warning: ${warning}`.split("\n").map(note));
  const more = warnings.length - MOST_WARNINGS;
  return more > 0 ? [...lines, note(`${plural(more, "more warning")} in .warnings.`)] : lines;
}
