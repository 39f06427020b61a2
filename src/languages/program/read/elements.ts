// Going through an array, an element at a time.
import { describe, isAggregate, type Aggregate } from "../../../cfg/heap";
import { constant, count, indexOf, is, thingOf, TRUE, UNDEFINED, type Term } from "../../../cfg/terms";
import { outside, refuse, textOf, type Syntax } from "../syntax";
import { load, peek, perform } from "./cells";
import type { Frame } from "./frame";
import { elementCell, makeArray } from "./aggregates";
import { readMember, refuseMember, thingsIn } from "./members";
import { forEachId } from "./repetition";

/** How many elements a loop may add to the array that it goes through. */
const MOST_ADDED = 20_000;

/** What `keys()` and `entries()` give. It can be gone through once, where it is made. */
export interface Iterator {
  readonly kind: "iterator";
  readonly name: "keys" | "entries";
  readonly array: Term;
  /** Absent once it is used up. */
  madeIn?: Frame;
}

declare module "../../../cfg/heap" {
  interface Things {
    iterator: Iterator;
  }
}

export interface Element {
  /** False for one that `filter` dropped. */
  readonly isKept: Term;
  /** Reads it, which may be a step. */
  read(frame: Frame): Term;
  /** The index that JavaScript would give it, which leaves out the elements that were dropped. */
  position(): Term;
}

/** `at` counts the elements that were dropped too. */
export type Visit = (frame: Frame, read: () => Term, position: () => Term, at: Term) => void;

export function iteratorOf(frame: Frame, array: Term, name: Iterator["name"], syntax: Syntax): Term {
  if (!wideOf(array) || wideOf(array)!.kept) lengthOf(frame, array, syntax);
  const iterator = frame.once(syntax, name, () => ({ kind: "iterator", name }) as Iterator);
  return constant(Object.assign(iterator, { array, madeIn: frame }));
}

/** The array of n elements that the term is, or goes through. */
export function wideOf(term: Term): Aggregate | undefined {
  const thing = thingOf(term);
  return thing?.kind === "iterator" ? wideOf(thing.array) : thing?.kind === "wide" ? thing : undefined;
}

/** The length of an array, which must be the same whichever array it is. */
export function lengthOf(frame: Frame, array: Term, syntax: Syntax): number {
  if (array.op === "const" && !thingOf(array) && array.value !== null && array.value !== undefined) {
    refuse(syntax, `this needs an array, but gets ${describe(array)}.`);
  }
  const lengths = thingsIn(frame, array, syntax).map((thing) => {
    if (thing.kind === "selection" || thing.kind === "wide" || thing.kind === "iterator") refuseMember(thing, syntax);
    return thing.kind === "array"
      ? thing.length
      : refuse(syntax, `this needs an array, but gets ${describe(constant(thing))}.`);
  });
  if (new Set(lengths).size > 1) refuse(syntax, "this may be one of several arrays, whose lengths differ.");
  return lengths[0];
}

/** Those of an array or of an iterator, which this uses up. `source` must be pinned. */
export class Elements {
  private readonly array: Term;
  private readonly yields?: Iterator["name"];

  constructor(
    frame: Frame,
    source: Term,
    private readonly syntax: Syntax,
  ) {
    const thing = thingOf(source);
    this.array = thing?.kind === "iterator" ? thing.array : source;
    if (thing?.kind !== "iterator") return;
    if (thing.madeIn?.code !== frame.code || thing.madeIn.loop !== frame.loop) {
      refuse(syntax, `what ${thing.name}() gives can be gone through only once. Keep it as [...a.${thing.name}()].`);
    }
    thing.madeIn = undefined;
    this.yields = thing.name;
  }

  /** Of an array that is not wide, from an index on. */
  list(frame: Frame, from = 0): Element[] {
    const { array, syntax } = this;
    const thing = thingOf(array);
    if (thing?.kind === "selection") {
      const before = (at: number): Term => count(thing.items.slice(0, at).map(({ isKept }) => isKept));
      return thing.items
        .slice(from)
        .map(({ value, isKept }, at) => ({ isKept, read: () => value, position: () => before(at) }));
    }
    return Array.from({ length: lengthOf(frame, array, syntax) - from }, (_, more): Element => {
      const index = constant(from + more);
      const read = (inner: Frame): Term => this.yielded(inner, index, () => readMember(inner, array, index, syntax));
      return { isKept: TRUE, read, position: () => index };
    });
  }

  /** Of a wide array. */
  at(frame: Frame, id: Term): Element {
    const { array, syntax } = this;
    const thing = wideOf(array)!;
    const index = [...(indexOf(array) ?? []), id];
    const value = (inner: Frame): Term =>
      thing.isSparse ? UNDEFINED : load(inner, peek(inner, elementCell(thing), syntax, index), syntax);
    return {
      isKept: thing.kept ? peek(frame, thing.kept, syntax, index) : TRUE,
      read: (inner) => this.yielded(inner, id, () => value(inner)),
      position: () => (thing.kept ? outside(syntax, "this needs an element's index among those that were kept") : id),
    };
  }

  private yielded(frame: Frame, index: Term, value: () => Term): Term {
    if (this.yields !== "entries") return this.yields ? index : value();
    return makeArray(frame.round(this.syntax, `entry ${describe(index)}`), [index, value()], this.syntax);
  }
}

/** Visits each element that is there. With `isLive`, also those that are added meanwhile. */
export function forEachElement(start: Frame, array: Term, syntax: Syntax, visit: Visit, isLive = false): void {
  const { code } = start;
  const elements = new Elements(start, array, syntax);
  const round = (frame: Frame, { isKept, read, position }: Element, at: Term): void => {
    const [kept, dropped] = code.branch(frame, isKept, syntax);
    perform(frame, kept, () => visit(frame, () => read(frame), position, at));
    code.join(frame, dropped);
  };
  const wide = wideOf(array);
  if (wide) {
    return forEachId(start, syntax, (frame, id) => {
      // At one size, the rounds may be numbered without the elements that were dropped.
      if (wide.kept) frame.context.id = undefined;
      round(frame, elements.at(frame, id), id);
    });
  }
  const listed = elements.list(start);
  const most = listed.length + MOST_ADDED;
  for (let at = 0; at < listed.length && code.flow; at++) {
    round(start.round(syntax, at), listed[at], constant(at));
    if (!isLive || !code.flow || at < listed.length - 1 || !thingOf(array)) continue;
    for (const added of elements.list(start, listed.length)) listed.push(added);
    if (listed.length > most) refuse(syntax, `the loop over ${textOf(syntax)} does not seem to end.`);
  }
}

/** How to read each element of `...array`. */
export function spread(frame: Frame, array: Term, syntax: Syntax): (() => Term)[] {
  const elements = new Elements(frame, array, syntax).list(frame);
  if (!elements.every(({ isKept }) => is(isKept, true))) refuseMember(thingOf(array)!, syntax);
  return elements.map((element) => () => element.read(frame));
}

/** Refuses an array with holes, which most methods skip. */
export function checkDense(frame: Frame, array: Term, syntax: Syntax): void {
  for (const thing of thingsIn(frame, array, syntax)) {
    if (!isAggregate(thing) || !thing.isSparse) continue;
    const isFull =
      thing.kind === "array" &&
      !thing.outside &&
      [...thing.cells.values()].every((cell) => {
        const value = cell.initial ?? frame.code.here.known.get(cell);
        return value !== undefined && !is(value, undefined);
      });
    if (!isFull) refuse(syntax, "this array may have holes, which JavaScript skips. Make it with Array(size).fill(…).");
  }
}
