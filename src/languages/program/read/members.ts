// Arrays and records: making them, and finding the cell that `base[key]` means.
import { checkSize } from "../../../model/size";
import type { Target } from "../../../cfg/graph";
import { Cell, describe, isAggregate, memberName, type Aggregate, type Handle, type Thing } from "../../../cfg/heap";
import { originOf, placeOf, refuse, textOf, type Syntax } from "../syntax";
import {
  and,
  apply,
  constant,
  equal,
  FALSE,
  INTEGER,
  is,
  isOneOf,
  isThing,
  kindsOf,
  not,
  or,
} from "../../../cfg/terms";
import { partsOf, select, thingOf, TRUE, UNDEFINED, ZERO, type Arm, type Term } from "../../../cfg/terms";
import { hold, initialise, load, peek, pin, write } from "./cells";
import type { Frame } from "./frame";
import { nameContents } from "./naming";
import { cellAt, keysOf } from "./outside";

type Entry = readonly [key: string, value: Term];

export function makeArray(frame: Frame, values: readonly Term[], syntax: Syntax): Term {
  checkSize("variables", values.length, values.length > 1000 ? placeOf(syntax) : undefined);
  const entries = values.map((value, index): Entry => [String(index), value]);
  return make(frame, "array", entries, syntax);
}

export function make(frame: Frame, kind: Aggregate["kind"], entries: readonly Entry[], syntax: Syntax): Term {
  const thing = frame.once(syntax, kind, (): Aggregate => ({ kind, cells: new Map(), length: 0, home: frame.graph }));
  const settled = frame.repeats ? entries.map(([key, value]): Entry => [key, pin(frame, value, syntax)]) : entries;
  if (frame.repeats) frame.code.emit(frame, { op: "allocate", thing }, syntax);
  thing.length = 0;
  thing.isOpen = entries.length === 0;
  for (const [key, value] of settled) addMember(frame, thing, key, value, syntax);
  thing.turns = frame.code.turns;
  return constant(thing);
}

export function addMember(frame: Frame, thing: Aggregate, key: string, value: Term, syntax: Syntax): void {
  const cell = thing.cells.get(key) ?? frame.cell(memberName(thing, key), syntax);
  thing.cells.set(key, cell);
  cell.member ??= { of: thing, key };
  if (thing.kind === "array") thing.length++;
  initialise(frame, cell, value, syntax);
  if (cell.name) nameContents(frame, cell.name, value, cell);
}

/** Refuses unless the array or record may still gain members. */
export function checkGrowth(frame: Frame, thing: Aggregate, syntax: Syntax): void {
  checkWritable(thing, syntax);
  if (frame.isSetUp || (thing.kind === "array" && thing.home === frame.graph && thing.turns === frame.code.turns))
    return;
  const advice =
    thing.kind === "array"
      ? "Make it with Array(size).fill(…), and keep a count."
      : "Give it the field from the start.";
  refuse(syntax, `the shape of ${thing.name ?? describe(constant(thing))} cannot change as threads run. ${advice}`);
}

function checkWritable({ outside }: Aggregate, syntax: Syntax): void {
  if (!outside) return;
  refuse(
    syntax,
    "this changes something from outside the program. Copy it at the program's top: const a = [...outer];",
  );
}

/** The things that `base` may be. It is an error for it to be anything else. */
export function thingsIn(frame: Frame, base: Term, syntax: Syntax): Thing[] {
  const kinds = kindsOf(base);
  const things = kinds.filter(isThing);
  if (things.length === kinds.length) return things;
  const atoms = kinds.filter((kind) => typeof kind !== "symbol" && !isThing(kind)) as (string | null)[];
  const mayBeNumber = kinds.some((kind) => typeof kind === "symbol");
  const isObject = mayBeNumber ? isOneOf(base, things) : things.length > 0 ? not(isOneOf(base, atoms)) : FALSE;
  const isAbsent = !mayBeNumber && atoms.every((atom) => atom === null || atom === undefined);
  const what = isAbsent ? atoms.map(String).join(" or ") : "what is no array or record";
  frame.code.check(frame, isObject, `${textOf(syntax)} looks into ${what}`, syntax, { mustPass: !isAbsent });
  return things;
}

export function mirrorOf(handle: Handle, label: string | undefined, syntax: Syntax): Cell {
  let cell = handle.mirrors.get(label);
  if (!cell) {
    cell = new Cell(label === undefined ? `${handle.name}.done` : `${handle.name}.at.${label}`, originOf(syntax));
    cell.mirror = { handle, label };
    cell.holds.add(false).add(true);
    handle.mirrors.set(label, cell);
  }
  return cell;
}

/** The conditions under which `base` is each of the things. */
export function alternatives<T extends Thing>(base: Term, things: readonly T[]): [when: Term, thing: T][] {
  return things.map((thing) => [things.length === 1 ? TRUE : equal(base, constant(thing)), thing]);
}

/** Each member that `key` may name, and when it does. */
function namesFor(thing: Aggregate, key: Term): [when: Term, name: string][] {
  if (key.op === "const") return [[TRUE, String(key.value)]];
  return kindsOf(key).flatMap((kind): [Term, string][] => {
    if (typeof kind !== "symbol") return [[equal(key, constant(kind)), String(kind)]];
    const numeric = keysOf(thing).filter((name) => /^(0|-?[1-9]\d*)$/.test(name));
    return numeric.map((name) => [equal(key, constant(Number(name))), name]);
  });
}

interface Location {
  readonly targets: Target[];
  /** What is read where no cell is: lengths, and fields that a record lacks. */
  readonly others: Arm[];
}

function locate(frame: Frame, base: Term, given: Term, syntax: Syntax, isWrite: boolean): Location {
  if (kindsOf(given).some(isThing)) refuse(syntax, "an index must be a number or a string.");
  const isNested = !frame.isSetUp && [...partsOf(given)].some(({ op }) => op === "select");
  const key = isNested ? hold(frame, given, syntax) : given;
  const { targets, others }: Location = { targets: [], others: [] };
  const isNumeric =
    key.op !== "const" && kindsOf(key).includes(INTEGER) && !kindsOf(key).some((kind) => typeof kind === "string");
  const demands = new Map<string, { isInside: Term; whens: Term[] }>();
  let mayLack = false;
  const things = thingsIn(frame, base, syntax);
  for (const [isThis, thing] of alternatives(base, things)) {
    if (!isAggregate(thing)) {
      if (!isWrite && thing.kind === "selection" && is(key, "length")) others.push([isThis, lengthOf(thing, base)]);
      else if (!isWrite && thing.kind === "handle" && is(key, "done")) {
        targets.push({ cell: mirrorOf(thing, undefined, syntax), when: isThis });
      } else refuseMember(thing, syntax);
      continue;
    }
    if (isWrite) checkWritable(thing, syntax);
    const found: Term[] = [];
    for (const [isNamed, name] of namesFor(thing, key)) {
      const cell = cellAt(frame, thing, name, syntax);
      const when = and([isThis, isNamed]);
      if (cell) targets.push({ cell, when });
      else if (thing.kind === "array" && name === "length" && !isWrite) others.push([when, constant(thing.length)]);
      else if (name in (thing.kind === "array" ? [] : {})) refuse(syntax, `a program cannot use ${name} in this way.`);
      else continue;
      found.push(isNamed);
    }
    if (thing.kind === "record" && !isWrite) mayLack ||= !is(or(found), true);
    else {
      const { kind, length } = thing;
      const isInside = isNumeric && kind === "array" ? within(key, length) : or(found);
      const shape = kind === "array" ? String(length) : keysOf(thing).join();
      demands.set(shape, { isInside, whens: [...(demands.get(shape)?.whens ?? []), isThis] });
    }
  }
  for (const [shape, { isInside, whens }] of demands) {
    const isArray = things.some(({ kind }) => kind === "array");
    const subject =
      key.op === "const" ? `the index ${describe(key)} in ${textOf(syntax)}` : `the index in ${textOf(syntax)}`;
    const bounds = shape === "0" ? "an empty array" : `0..${Number(shape) - 1}`;
    const message = isArray ? `${subject} is outside ${bounds}` : `${textOf(syntax)} is no field of its record`;
    const isOther = whens.length === things.length ? FALSE : not(or(whens));
    frame.code.check(frame, or([isOther, isInside]), message, syntax);
  }
  if (mayLack) others.push([TRUE, UNDEFINED]);
  return { targets, others };

  function lengthOf(selection: Extract<Thing, { kind: "selection" }>, from: Term): Term {
    return from.op === "const" ? selection.length : refuseMember(selection, syntax);
  }
}

function within(key: Term, length: number): Term {
  if (length === 0) return FALSE;
  const index = kindsOf(key).length > 1 ? apply("integer", key) : key;
  const isNumber = not(isOneOf(key, [true, false, null, undefined]));
  return and([isNumber, apply("le", ZERO, index), apply("lt", index, constant(length))]);
}

export function refuseMember(thing: Thing, syntax: Syntax): never {
  if (thing.kind === "selection") {
    refuse(syntax, "what filter() keeps here depends on the state, so it can only be counted or gone through at once.");
  }
  const offer = thing.kind === "handle" ? " A thread has at(label) and done." : "";
  refuse(syntax, `a program cannot use ${textOf(syntax)}.${offer}`);
}

export function readMember(frame: Frame, base: Term, key: Term, syntax: Syntax): Term {
  const thing = thingOf(base);
  if (thing?.kind === "builtin") {
    return (key.op === "const" && thing.member?.(String(key.value))) || refuseMember(thing, syntax);
  }
  if (base.op === "const" && typeof base.value === "string" && key.op === "const") {
    const member = Reflect.get(Object(base.value), String(key.value));
    return typeof member === "function" ? refuse(syntax, `a program cannot use ${textOf(syntax)}.`) : constant(member);
  }
  const { targets, others } = locate(frame, base, key, syntax, false);
  const arms = targets.map(({ cell, when }): Arm => [when, peek(frame, cell, syntax)]);
  const term = select([...arms, ...others]);
  if (term.op === "select" && kindsOf(term).some((kind) => typeof kind === "symbol" && kind !== INTEGER)) {
    refuse(syntax, "this may be a fraction, Infinity or NaN, but what depends on the state must be an integer.");
  }
  return load(frame, term, syntax);
}

export function writeMember(frame: Frame, base: Term, key: Term, value: Term, syntax: Syntax): void {
  const thing = thingOf(base);
  if (isAggregate(thing) && key.op === "const" && !isThing(key.value)) {
    const name = String(key.value);
    const isNew =
      thing.kind === "array" ? key.value === thing.length && (frame.isSetUp || thing.isOpen) : !thing.cells.has(name);
    if (isNew && name !== "__proto__") {
      checkGrowth(frame, thing, syntax);
      return addMember(frame, thing, name, value, syntax);
    }
  }
  const { targets } = locate(frame, base, key, syntax, true);
  write(frame, targets, value, syntax);
  if (targets.length === 1 && targets[0].cell.name) nameContents(frame, targets[0].cell.name, value, targets[0].cell);
}
