import type { PropertyResult, Verification } from "../engines/types";
import { type Block, code, line, note } from "./blocks";
import { wrongArgument } from "./arguments";
import { distinct, plural } from "./format";
import { isResult, isRow, isVerification } from "./shapes";
import { resultsBlocks, verificationBlocks } from "./tables/results";

/** A result with its reasons, which shows as tables in a cell. */
export interface Explanation {
  readonly format: "tmmc-explanation";
  readonly version: 1;
  readonly subject: Verification | PropertyResult;
}

/**
 * Shows why a verdict is what it is. For a result of `verify(model, { explain: true })` that is every round of
 * refinement: the sizes of the components and of their join, the error states left, a spurious state, and the
 * predicates exposed or predecessors added.
 */
export function explain(result: Verification | PropertyResult): Explanation {
  resultsIn("explain", result);
  return { format: "tmmc-explanation", version: 1, subject: result };
}

export function resultsIn(caller: string, value: unknown): readonly PropertyResult[] {
  if (isVerification(value)) return value.results;
  if (isResult(value)) return [value];
  throw wrongArgument(caller, "a result of verify", value);
}

export const HOW_TO_RECORD_ROUNDS = 'verify(model, { engine: "tmmcir", explain: true })';

function describeSimplification({ simplified = {} }: PropertyResult): string[] {
  const { reset, leftOut, hidden } = simplified;
  const ways = [
    reset && `${plural(reset, "variable")} reset where dead`,
    leftOut && `${plural(leftOut, "variable")} left out`,
    hidden && `${plural(hidden, "variable")} given any value`,
  ].filter(Boolean);
  return ways.length > 0 ? [`Simplified before checking: ${ways.join(", ")}.`] : [];
}

export function explanationBlocks({ subject }: Explanation): Block[] {
  const context = isRow(subject) ? [line(`${subject.model}, N = ${subject.n}, checked by ${subject.label}`)] : [];
  const verdicts = "results" in subject ? verificationBlocks(subject) : [...context, ...resultsBlocks([subject])];
  const blocks = [...verdicts, ...distinct(resultsIn("explain", subject).flatMap(describeSimplification)).map(note)];
  const how = line(
    "No rounds were recorded. tmmc, tmmcir and split record them when asked: ",
    code(HOW_TO_RECORD_ROUNDS),
  );
  if (!resultsIn("explain", subject).some((result) => result.rounds?.length)) return [...blocks, how];
  const key =
    "R̄ⱼ is what process j can reach among the other processes' guarantees. Their join R̄ holds every reachable " +
    "state, and perhaps spurious ones. Error states break the invariant or lead to a state that does.";
  return [...blocks, note(key)];
}
