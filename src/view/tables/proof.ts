import type { Proof, ProofResult, ReadableInvariant } from "../../parametric/types";
import { isCurrent } from "../arguments";
import { type Block, code, column, line, note, numeric, strong, table } from "../blocks";
import type { Fact } from "../facts";
import { formatSeconds, plural } from "../format";
import { hasFields, isListOf, isResult, isRow, isVerification } from "../shapes";
import { caveatBlocks, skippedBlocks, vacuousBlocks, warningBlocks } from "./caveats";
import { verdictSpan } from "./results";
import { toldBlocks } from "./trace";

const LISTED_CLAUSES = 40;

/** The view of a proof, of its results or of an invariant; undefined for any other value. */
export function proofView(value: unknown): { blocks: Block[]; facts: Fact[] } | undefined {
  if (isCurrent<ReadableInvariant>(value, "tmmc-invariant")) return { blocks: invariantBlocks(value), facts: [] };
  if (isProof(value)) return { blocks: proofBlocks(value), facts: factsOf(value.results, `${value.model} / prove / `) };
  const list: unknown = [value].flat();
  return isListOf(list, isProofResult) ? { blocks: proofResultsBlocks(list), facts: factsOf(list) } : undefined;
}

export function isProof(value: unknown): value is Proof {
  return hasFields(value, { from: "number" }) && isVerification(value);
}

export function isProofResult(value: unknown): value is ProofResult {
  if (!isResult(value) || isRow(value as unknown)) return false;
  const { invariant, n, checked }: ProofResult = value;
  return (invariant ?? n ?? checked) !== undefined;
}

function factsOf(results: readonly ProofResult[], context = ""): Fact[] {
  return results.map(({ property, verdict, n }) => ({
    key: context + property,
    values: { verdict, ...(n && { value: n }) },
  }));
}

export function proofBlocks(proof: Proof, most = LISTED_CLAUSES): Block[] {
  const { model, from, to, hasOneSize, results, skipped, warnings = [] } = proof;
  const sizes = to === undefined ? ` for every n ≥ ${from}` : ` for n = ${to}, the one size that it is written for`;
  return [
    line(strong(model), hasOneSize ? ` has one size, with ${plural(from, "thread")}: it ignores n` : sizes),
    ...(results.length > 0 ? proofResultsBlocks(results, most) : [line("The model states no invariant.")]),
    ...skippedBlocks(skipped),
    ...warningBlocks(warnings),
  ];
}

function proofResultsBlocks(results: readonly ProofResult[], most = LISTED_CLAUSES): Block[] {
  const summary = table(results, [
    column("property", ({ property }) => property),
    column("verdict", verdictSpan),
    column("sizes", sizesOf),
    numeric("time (s)", ({ seconds }) => formatSeconds(seconds)),
  ]);
  const reasons = results.flatMap((result) => reasonBlocks(result, most));
  return [summary, ...vacuousBlocks(results), ...caveatBlocks(results), ...reasons];
}

function invariantBlocks({ property, clauses, general }: ReadableInvariant, most = LISTED_CLAUSES): Block[] {
  const name = strong(property);
  if (clauses.length === 0) return [line(name, " holds in every state, and needs no invariant.")];
  const sizes = general && !general.hasOneSize ? ` for every n ≥ ${general.from}` : "";
  return [
    line(name, ` follows from this inductive invariant${sizes}:`),
    ...clauses.slice(0, most).map(({ text }) => line(code(text))),
    ...(clauses.length > most ? [note(`${plural(clauses.length - most, "more clause")} in .clauses.`)] : []),
  ];
}

function sizesOf({ invariant, n, checked }: ProofResult): string | undefined {
  if (invariant?.general) return invariant.general.hasOneSize ? "one" : `every n ≥ ${invariant.general.from}`;
  if (n !== undefined) return `first at n = ${n}`;
  return checked && (checked.length > 0 ? `holds for ${range(checked)}` : "none checked");
}

function range(sizes: readonly number[]): string {
  return sizes.length === 1 ? `n = ${sizes[0]}` : `n = ${sizes[0]} to ${sizes.at(-1)}`;
}

function reasonBlocks(result: ProofResult, most: number): Block[] {
  const { property, invariant, trace, n, reason, checked = [] } = result;
  if (invariant) return invariantBlocks(invariant, most);
  if (trace) return toldBlocks({ ...result, trace }, n === undefined ? "" : `With n = ${n}, `, strong(property));
  if (reason === undefined) return [];
  const instead = checked.length > 0 ? [line(`It was checked for ${range(checked)} instead, and holds there.`)] : [];
  return result.outgrown ? instead : [line(strong(property), ` is not proved: ${reason}`), ...instead];
}
