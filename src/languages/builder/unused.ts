import { Expr } from "./expr";
import { USE_PROGRAM } from "./operands";
import type { Usable } from "./session";
import { Write } from "./variables";

const MOST_WARNINGS = 3;
const DEEPEST_OFFER = 3;

/**
 * Warns of what was built and then dropped, as `a && b` drops `a`. What the processes `offered` to invariants may go
 * unused, and so may a calculation unless `mayDropCalculation`: one variant of a model often needs what another does not.
 */
export function unusedWarnings(
  dropped: readonly Usable[],
  offered: readonly unknown[],
  mayDropCalculation: boolean,
): string[] {
  const unused = new Set<unknown>(mayDropCalculation ? dropped : dropped.filter((usable) => !isCalculation(usable)));
  let level = offered;
  for (let depth = 0; depth <= DEEPEST_OFFER && unused.size > 0; depth++) {
    for (const value of level) unused.delete(value);
    level = level.flatMap((value) => (isContainer(value) ? Object.values(value) : []));
  }
  return [...unused].slice(0, MOST_WARNINGS).map((usable) => {
    if (usable instanceof Write) return `The update ${String(usable)} is in no step, so it has no effect.`;
    if (isCalculation(usable)) {
      return (
        `The value ${String(usable)} is built but never used. An expression never changes, so keep the result: ` +
        `total = total.add(x), or x.set(x.add(1)) in a step. ${USE_PROGRAM}`
      );
    }
    return (
      `The condition ${String(usable)} is built but never used. If it stands before && or ?, or in an if, ` +
      `JavaScript has dropped it: write a.and(b) or ifThenElse(a, b, c). ${USE_PROGRAM}`
    );
  });
}

function isCalculation(usable: unknown): boolean {
  return usable instanceof Expr && (usable.kind !== "bool" || usable.head === "case");
}

function isContainer(value: unknown): value is object {
  return typeof value === "object" && value !== null && !("used" in value);
}
