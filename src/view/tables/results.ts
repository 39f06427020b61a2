import type { GlobalsAccount, PropertyResult, Verification } from "../../engines/types";
import {
  type Block,
  code,
  column,
  type Column,
  countColumn,
  line,
  note,
  numeric,
  type Span,
  strong,
  table,
} from "../blocks";
import { describeState, formatSeconds, listNames, plural, shorten } from "../format";
import { roundsBlocks } from "./rounds";
import { toldBlocks } from "./trace";
import * as caveats from "./caveats";

const DETAILED_RESULTS = 10;
const LONGEST_NAME = 120;

export function verdictSpan(
  result: Pick<PropertyResult, "verdict" | "limit" | "threadError" | "vacuous" | "untriggered" | "value">,
): Span {
  const { verdict, limit, value } = result;
  if (verdict === "limit" && limit) return { text: `${limit} limit`, style: verdict };
  const text = value === undefined ? verdict : `${verdict}: ${value}`;
  const doubt =
    (result.vacuous && "vacuous") ||
    (result.threadError && "beside an error") ||
    (result.untriggered && verdict === "pass" && "never triggered");
  return doubt
    ? { text: `${text} (${doubt})`, style: verdict === "fail" && !result.vacuous ? verdict : "warning" }
    : { text, style: verdict };
}

/** What follows the time in a table of results or of a sweep's rows. */
export const FIGURE_COLUMNS: readonly Column<PropertyResult>[] = [
  countColumn("peak nodes", (result) => result.peakNodes),
  countColumn("states", (result) => result.states),
  countColumn("refinements", (result) => result.refinements),
  countColumn("predicates", (result) => result.predicates),
  countColumn("predecessor rounds", (result) => result.predecessorRounds || undefined),
  column("answered by", (result) => result.answeredBy),
];

export function verificationBlocks(verification: Verification, detailed = DETAILED_RESULTS): Block[] {
  const { model, engine, results, skipped, warnings = [] } = verification;
  const none = skipped.length > 0 ? "The model states nothing that can be checked." : "The model states no property.";
  const summary = caveats.skippedSummary(verification);
  return [
    line(strong(model), ` checked by ${engine}`),
    ...(results.length > 0 ? resultsBlocks(results, detailed) : [line(none)]),
    ...caveats.skippedBlocks(skipped),
    ...caveats.warningBlocks(warnings),
    ...(summary === undefined ? [] : [line({ text: summary, style: "warning" })]),
  ];
}

export function resultsBlocks(results: readonly PropertyResult[], detailed = DETAILED_RESULTS): Block[] {
  const temporal = results.some(({ kind = "invariant" }) => kind !== "invariant");
  const summary = table(results, [
    column("property", (result) => shorten(result.property, LONGEST_NAME)),
    column("kind", (result) => (temporal ? result.kind : undefined)),
    column("verdict", verdictSpan),
    numeric("time (s)", (result) => formatSeconds(result.seconds)),
    ...FIGURE_COLUMNS,
  ]);
  const explained = results.filter(
    ({ verdict, rounds, certificate, trace, abstraction, outgrown }) =>
      (verdict !== "pass" && !outgrown) || (rounds ?? certificate ?? trace ?? abstraction),
  );
  const more = explained.length - detailed;
  return [
    summary,
    ...caveats.vacuousBlocks(results),
    ...caveats.fairnessBlocks(results),
    ...explained.slice(0, detailed).flatMap(reasonBlocks),
    ...(more > 0 ? [note(`Details of ${plural(more, "more result")} are in .results.`)] : []),
    ...caveats.caveatBlocks(results),
    ...caveats.coverageBlocks(results),
  ];
}

/** Why the verdict is what it is: the rounds, the trace, the spurious state or the limit. */
function reasonBlocks(result: PropertyResult): Block[] {
  const { verdict, kind, trace, spurious, rounds, reason, certificate, abstraction, error } = result;
  const name = strong(shorten(result.property, LONGEST_NAME));
  const blocks: Block[] = [];
  if (abstraction) blocks.push(...abstractionBlocks(name, abstraction));
  if (rounds?.length) blocks.push(line(name, ", round by round:"), ...roundsBlocks(rounds));
  if (trace?.length) blocks.push(...toldBlocks({ ...result, trace }, name));
  else if (verdict === "fail" && error) blocks.push(line(name, ` fails: ${error.message}`));
  else if (verdict === "fail" && kind === "ctl") blocks.push(line(name, " fails, in a way that no single run shows."));
  if (verdict === "unknown" && spurious) {
    const found = reason?.split("; the engine")[0] ?? "the join holds a state that breaks it";
    blocks.push(
      line(name, ` is undecided: ${found}. This state of the join R̄ may be spurious:`),
      line(code(describeState(spurious))),
      line("The engine ", code("tmmcir"), " refines the join until it has a proof or a trace."),
    );
  } else if (reason) blocks.push(line(name, verdict === "unknown" ? " is undecided" : "", `: ${reason}`));
  const size = certificate && plural(certificate.nodes.length, "node");
  if (size) blocks.push(line(name, ` has a certificate of ${size}, which readableInvariant shows as clauses.`));
  return blocks;
}

function abstractionBlocks(name: Span, { hidden, restored }: GlobalsAccount): Block[] {
  const outcome =
    hidden.length > 0 ? [" was checked with any value for ", code(listNames(hidden)), "."] : [" needed every global."];
  if (restored.length === 0) return [line(name, ...outcome)];
  return [
    line(name, ...outcome, " Counterexamples that did not replay brought these back:"),
    table(restored, [
      numeric("attempt", (_, at) => String(at + 1)),
      column("brought back", ({ variables }) => code(listNames(variables))),
      column("why", ({ reason }) => reason),
    ]),
  ];
}
