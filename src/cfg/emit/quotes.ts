// The values in the message of an `assert` or a `throw`, as expressions over the state before the step that fails.
import type { ExprId, Quotation } from "../../model/types";
import { ModelError } from "../../support/errors";
import type { Analysis } from "../analyse/analyse";
import type { Node, Quote } from "../graph";
import type { Cell } from "../heap";
import { cellsOf } from "../terms";
import type { Algebra, Value } from "./algebra";
import type { End } from "./execution";

/** A way to an error whose message has values. */
export interface Failure extends End {
  readonly before: (cell: Cell) => Value | undefined;
}

export function failuresAmong(ends: readonly End[], before: Failure["before"]): Failure[] {
  return ends.flatMap((end) =>
    end.node.op === "fail" && end.run.quote?.origin === end.node.origin ? { ...end, before } : [],
  );
}

/** A value that the model does not keep is shown as it is written. */
export function quotationsOf(
  { algebra, analysis: { usage } }: { readonly algebra: Algebra; readonly analysis: Analysis },
  error: Node,
  failures: readonly Failure[],
  copy: (id: ExprId) => ExprId,
): Quotation[] {
  return failures.flatMap(({ node, run: { path, values, quote }, before }) => {
    if (node !== error || !quote) return [];
    const read = (cell: Cell): Value | undefined => values.get(cell) ?? before(cell);
    const isKept = (cell: Cell): boolean =>
      !cell.mirror && (usage.isPublic(cell) || usage.isConstant(cell) || usage.liveAt(quote).has(cell)) && !!read(cell);
    const shown = ({ value, origin }: Quote): string | ExprId => {
      try {
        if (value && cellsOf(value).every(isKept))
          return copy(algebra.evaluate(value, (cell) => read(cell)!, origin).id);
      } catch (refusal) {
        if (!(refusal instanceof ModelError)) throw refusal;
      }
      return `\${${origin.text}}`;
    };
    const parts = quote.texts.flatMap((text, at) => (quote.values[at] ? [text, shown(quote.values[at])] : text));
    return { when: copy(path.whole(algebra)), parts };
  });
}
