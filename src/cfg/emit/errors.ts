// What a model says of each way to go wrong: its message, the values that it quotes, and whether it is only a guess.
import type { ErrorCause, ExprId, Quotation } from "../../model/types";
import { ModelError } from "../../support/errors";
import { type Analysis, guessFor } from "../analyse/analyse";
import type { Node, Quote } from "../graph";
import type { Cell } from "../heap";
import { cellsOf } from "../terms";
import type { Algebra, Value } from "./algebra";
import type { End } from "./execution";

/** A way to an error whose message has values. */
export interface QuotingEnd extends End {
  readonly before: (cell: Cell) => Value | undefined;
  /** Absent for a property's condition, and for the work before a thread's first step. */
  readonly step?: number;
}

export interface Failure {
  readonly node: Node & { op: "fail" };
  readonly when: ExprId;
  /** A thread's index, or the name of the property whose condition fails. */
  readonly of: number | string;
  readonly ends: readonly QuotingEnd[];
  readonly copy: (id: ExprId) => ExprId;
}

export function quotingEnds(ends: readonly End[], before: QuotingEnd["before"]): QuotingEnd[] {
  return ends.flatMap((end) =>
    end.node.op === "fail" && end.run.quote?.origin === end.node.origin ? { ...end, before } : [],
  );
}

/** Call it once the rest of the model is built, so that the expressions there are what they would be without quotes. */
export function causeOf({ node, when, of, ends, copy }: Failure, algebra: Algebra, analysis: Analysis): ErrorCause {
  const preface = typeof of === "string" ? `in the property "${of}", ` : "";
  const quotes = ends.flatMap((end): Quotation | [] => {
    if (end.node !== node) return [];
    const parts = partsOf(end, algebra, analysis).map((part) => (typeof part === "string" ? part : copy(part)));
    return {
      ...(end.step !== undefined && { step: end.step }),
      when: copy(end.run.path.whole(algebra)),
      parts: [preface, ...parts],
    };
  });
  return {
    when,
    message: preface + node.message,
    ...(typeof of === "number" && { process: of }),
    place: node.origin.place,
    ...(node.outgrown && { guess: guessFor(analysis, node.outgrown[0]) }),
    ...(quotes.length > 0 && { quotes }),
  };
}

/** Over the state before the step that fails. A value that the model does not keep is shown as it is written. */
function partsOf({ run, before }: QuotingEnd, algebra: Algebra, { usage }: Analysis): Quotation["parts"] {
  const quote = run.quote!;
  const read = (cell: Cell): Value => (run.values.get(cell) ?? before(cell))!;
  const isKept = (cell: Cell): boolean =>
    !cell.mirror && (usage.isPublic(cell) || usage.isConstant(cell) || usage.liveAt(quote).has(cell)) && !!read(cell);
  const shown = ({ value, origin }: Quote): string | ExprId => {
    try {
      if (value && cellsOf(value).every(isKept)) return algebra.evaluate(value, read, origin).id;
    } catch (refusal) {
      if (!(refusal instanceof ModelError)) throw refusal;
    }
    return `\${${origin.text}}`;
  };
  return quote.texts.flatMap((text, at) => (quote.values[at] ? [text, shown(quote.values[at])] : text));
}
