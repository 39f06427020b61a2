// Going through an array, an element at a time.
import { describe, isAggregate } from "../../../cfg/heap";
import { refuse, type Syntax } from "../syntax";
import { constant, is, thingOf, TRUE, type Term } from "../../../cfg/terms";
import type { Frame } from "./frame";
import { readMember, refuseMember, thingsIn } from "./members";

export interface Element {
  /** False for one that `filter` dropped. */
  readonly isKept: Term;
  /** Reads it, which may be a step. */
  read(): Term;
}

/** The length of an array, which must be the same whichever array it is. */
export function lengthOf(frame: Frame, array: Term, syntax: Syntax): number {
  if (array.op === "const" && !thingOf(array) && array.value !== null && array.value !== undefined) {
    refuse(syntax, `this needs an array, but gets ${describe(array)}.`);
  }
  const lengths = thingsIn(frame, array, syntax).map((thing) => {
    if (thing.kind === "selection") refuseMember(thing, syntax);
    return thing.kind === "array"
      ? thing.length
      : refuse(syntax, `this needs an array, but gets ${describe(constant(thing))}.`);
  });
  if (new Set(lengths).size > 1) refuse(syntax, "this may be one of several arrays, whose lengths differ.");
  return lengths[0];
}

/** The elements from index `from`. `array` must be pinned. */
export function elementsOf(frame: Frame, array: Term, syntax: Syntax, from = 0): Element[] {
  const thing = thingOf(array);
  if (thing?.kind === "selection")
    return thing.items.slice(from).map(({ value, isKept }) => ({ isKept, read: () => value }));
  return Array.from({ length: lengthOf(frame, array, syntax) - from }, (_, index) => ({
    isKept: TRUE,
    read: () => readMember(frame, array, constant(from + index), syntax),
  }));
}

/** How to read each element of `...array`. */
export function spread(frame: Frame, array: Term, syntax: Syntax): (() => Term)[] {
  const elements = elementsOf(frame, array, syntax);
  if (!elements.every(({ isKept }) => is(isKept, true))) refuseMember(thingOf(array)!, syntax);
  return elements.map(({ read }) => read);
}

/** Refuses an array with holes, which most methods skip. */
export function checkDense(frame: Frame, array: Term, syntax: Syntax): void {
  for (const thing of thingsIn(frame, array, syntax)) {
    if (!isAggregate(thing) || !thing.isSparse) continue;
    const isFull =
      !thing.outside &&
      [...thing.cells.values()].every((cell) => {
        const value = cell.initial ?? frame.code.here.known.get(cell);
        return value !== undefined && !is(value, undefined);
      });
    if (!isFull) refuse(syntax, "this array may have holes, which JavaScript skips. Make it with Array(size).fill(…).");
  }
}
