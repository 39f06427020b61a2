// With n open: making arrays of n elements, and choosing from them.
import { memberName, type Aggregate, type Cell, type Thing } from "../../../cfg/heap";
import { and, apply, FALSE, is, isThing, kindsOf, thingOf, TRUE, ZERO, type Term } from "../../../cfg/terms";
import { outside, type Syntax } from "../syntax";
import { fork, initialise, pin } from "./cells";
import { Elements, wideOf } from "./elements";
import type { Frame } from "./frame";
import { make } from "./aggregates";
import { nameContents } from "./naming";
import { counterOf, countIds, openCell, scan } from "./repetition";

type Maker = (frame: Frame, id: Term) => { readonly value: Term; readonly isKept?: Term };
type Callback = (frame: Frame, value: Term, position: () => Term) => Term;

const isOwn = (thing: Thing): boolean =>
  "home" in thing ? thing.home !== undefined : /selection|iterator/.test(thing.kind);

/** `Array(n)` */
export function makeHoles(frame: Frame, syntax: Syntax): Term {
  const array = make(frame, "wide", [], syntax);
  Object.assign(thingOf(array)!, { isSparse: true, kept: undefined });
  return array;
}

/** Gives a new array its elements, all in one step. */
export function fillHoles(frame: Frame, array: Term, syntax: Syntax, made: Maker): Term {
  const thing = thingOf(array) as Aggregate;
  const ids = [...frame.ids, counterOf(frame, syntax)];
  const key = `$${frame.ids.length}`;
  const cellFor = (role: string, name?: string): Cell =>
    frame.once(syntax, role, () => Object.assign(frame.cell(name, syntax), { ids }));
  const element = Object.assign(cellFor("element", memberName(thing, key)), { member: { of: thing, key } });
  scan(frame, syntax, (inner, id) => {
    const { value, isKept = TRUE } = made(inner, id);
    if (!frame.isTop && kindsOf(value).some((kind) => isThing(kind) && isOwn(kind))) {
      outside(syntax, "a thread makes an array of n arrays, records or functions");
    }
    if (value.limit && !is(isKept, true)) outside(syntax, "this gives a range to what filter() has kept");
    initialise(inner, element, value, syntax);
    if (element.name) nameContents(inner, element.name, value, element);
    if (!is(isKept, true)) initialise(inner, (thing.kept = cellFor("kept")), isKept, syntax);
  });
  thing.cells.set(key, element);
  thing.isSparse = false;
  return array;
}

export function makeWide(frame: Frame, syntax: Syntax, made: Maker): Term {
  return fillHoles(frame, makeHoles(frame, syntax), syntax, made);
}

/** A copy of the elements that pass a test, or of all. */
export function keepWide(start: Frame, array: Term, syntax: Syntax, passes?: Callback): Term {
  const elements = new Elements(start, array, syntax);
  return makeWide(start, syntax, (frame, id) => {
    const { isKept, read, position } = elements.at(frame, id);
    const value = pin(frame, read(frame), syntax);
    if (!passes) return { value, isKept };
    return { value, isKept: fork(frame, isKept, () => passes(frame, value, position), FALSE, syntax) };
  });
}

export function mapWide(start: Frame, array: Term, syntax: Syntax, change: Callback): Term {
  const elements = new Elements(start, array, syntax);
  return makeWide(start, syntax, (frame, id) => {
    const { isKept, read, position } = elements.at(frame, id);
    // At one size, the rounds may be numbered without the elements that were dropped.
    if (!is(isKept, true)) frame.context.id = undefined;
    return { isKept, value: fork(frame, isKept, () => change(frame, read(frame), position), ZERO, syntax) };
  });
}

/** `array.slice(start, end)` */
export function sliceWide(frame: Frame, array: Term, [start, end]: readonly Term[], syntax: Syntax): Term {
  const areNatural = and([start, end].map((bound) => apply("le", ZERO, bound)));
  frame.code.check(frame, areNatural, "this counts from the end", syntax, { isInexact: true });
  return keepWide(frame, array, syntax, (_, __, id) => and([apply("le", start, id()), apply("lt", id(), end)]));
}

/** `choose(...array)`, of elements that take no step to read. */
export function chooseElement(frame: Frame, array: Term, syntax: Syntax): Term {
  const { code } = frame;
  const elements = new Elements(frame, array, syntax);
  if (wideOf(array)!.kept) {
    const length = countIds(frame, syntax, (inner, id) => elements.at(inner, id).isKept);
    code.check(frame, apply("lt", ZERO, length), "there is nothing to choose from", syntax, { isInexact: true });
  }
  const cell = frame.once(syntax, "chosen", () => openCell("id", "chosen", syntax, frame));
  const { isKept, read } = elements.at(frame, cell.term);
  code.events++;
  code.emit(frame, { op: "choose", cell, options: [], among: isKept }, syntax);
  const { events } = code;
  const value = read(frame);
  return code.events === events ? value : outside(syntax);
}
