import type { Usable } from "./session";
import { Write } from "./variables";

const MOST_WARNINGS = 3;
const DEEPEST_OFFER = 3;

/**
 * Warns of conditions and updates that were built and then dropped, as `a && b` drops `a`. What the processes
 * `offered` to invariants may go unused.
 */
export function unusedWarnings(dropped: readonly Usable[], offered: readonly unknown[]): string[] {
  const unused = new Set<unknown>(dropped);
  let level = offered;
  for (let depth = 0; depth <= DEEPEST_OFFER && unused.size > 0; depth++) {
    for (const value of level) unused.delete(value);
    level = level.flatMap((value) => (isContainer(value) ? Object.values(value) : []));
  }
  return [...unused]
    .slice(0, MOST_WARNINGS)
    .map((usable) =>
      usable instanceof Write
        ? `The update ${String(usable)} is in no step, so it has no effect.`
        : `The condition ${String(usable)} is built but never used. If it stands before && or ?, or in an if, ` +
          "JavaScript has dropped it: write a.and(b) or ifThenElse(a, b, c).",
    );
}

function isContainer(value: unknown): value is object {
  return typeof value === "object" && value !== null && !("used" in value);
}
