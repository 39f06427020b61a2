import type { Verification } from "../engines/types";
import type { ModelError } from "../support/errors";
import type { Row } from "../experiment/row";
import type { ReadableInvariant } from "../parametric/types";
import { line } from "./blocks";
import { blocksToText } from "./blocks-text";
import { afterSteps } from "./format";
import { isTrace } from "./shapes";
import { proofView } from "./tables/proof";
import { verificationBlocks } from "./tables/results";
import { rowsBlocks } from "./tables/rows";
import { traceBlocks } from "./tables/trace";

// A terminal scrolls and pipes, so here no row or step is left out. No text ends in a newline.

export function verificationText(verification: Verification): string {
  return blocksToText(verificationBlocks(verification, Infinity), Infinity);
}

export function invariantText(invariant: ReadableInvariant): string {
  return blocksToText(proofView(invariant)!.blocks, Infinity);
}

/** The run that leads to a reachable fault; undefined for any other error. */
export function errorTraceText(error: unknown): string | undefined {
  const trace = (error as ModelError | undefined)?.trace;
  if (!isTrace(trace)) return undefined;
  return blocksToText([line(`It happens ${afterSteps(trace.length - 1)}:`), ...traceBlocks({ trace })]);
}

export function rowsText(rows: readonly Row[]): string {
  return blocksToText(rowsBlocks(rows), Infinity);
}
