// Finds the cells that `base[key]` may mean, to read or to write them.
import type { Target } from "../../../cfg/graph";
import { Cell, describe, isAggregate, type Aggregate, type Handle, type Thing } from "../../../cfg/heap";
import { originOf, outside, refuse, textOf, type Syntax } from "../syntax";
import { and, apply, constant, equal, FALSE, indexOf, INTEGER, is, isOneOf, isThing } from "../../../cfg/terms";
import { kindsOf, not, or, partsOf, select, thingOf, TRUE, UNDEFINED, ZERO, type Arm } from "../../../cfg/terms";
import type { Term } from "../../../cfg/terms";
import { addMember, checkGrowth, checkWritable, elementCell } from "./aggregates";
import { hold, load, peek, write } from "./cells";
import type { Frame } from "./frame";
import { nameContents } from "./naming";
import { cellAt, keysOf } from "./imported";
import { countIds } from "./repetition";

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
  frame.code.check(frame, isObject, `${textOf(syntax)} looks into ${what}`, syntax, {
    mustPass: !isAbsent,
    isInexact: !isAbsent,
  });
  return things;
}

export function labelFrom({ reading }: Frame, [label, surplus]: readonly Term[], syntax: Syntax): string {
  if (label?.op !== "const" || typeof label.value !== "string") {
    refuse(syntax, `this needs the name of a label, known at compile time, but gets ${describe(label)}.`);
  }
  if (surplus) refuse(syntax, "this takes one label.");
  if (!reading.slips.labels.has(label.value)) reading.slips.labels.set(label.value, syntax);
  return label.value;
}

export function mirrorOf(handle: Handle, label: string | undefined, syntax: Syntax): Cell {
  let cell = handle.mirrors.get(label);
  if (!cell) {
    cell = new Cell(label === undefined ? `${handle.name}.done` : `${handle.name}.at.${label}`, originOf(syntax));
    cell.mirror = { handle, label };
    if (handle.self) cell.ids = handle.self.ids;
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
  const isNested = !frame.isImmediate && [...partsOf(given)].some(({ op }) => op === "select");
  const key = isNested ? hold(frame, given, syntax) : given;
  const { targets, others }: Location = { targets: [], others: [] };
  const isNumeric =
    key.op !== "const" && kindsOf(key).includes(INTEGER) && !kindsOf(key).some((kind) => typeof kind === "string");
  const demands = new Map<string, { isInside: Term; whens: Term[] }>();
  let mayLack = false;
  const things = thingsIn(frame, base, syntax);
  const index = indexFor(base, things, syntax);
  for (const [isThis, thing] of alternatives(base, things)) {
    if (thing.kind === "wide") return locateWide(frame, base, key, syntax, isWrite);
    if (!isAggregate(thing)) {
      if (!isWrite && thing.kind === "selection" && is(key, "length")) others.push([isThis, lengthOf(thing, base)]);
      else if (!isWrite && thing.kind === "handle" && is(key, "done")) {
        targets.push({ cell: mirrorOf(thing, undefined, syntax), when: isThis, index });
      } else refuseMember(thing, syntax);
      continue;
    }
    if (isWrite) checkWritable(thing, syntax);
    const found: Term[] = [];
    for (const [isNamed, name] of namesFor(thing, key)) {
      const cell = cellAt(frame, thing, name, syntax);
      const when = and([isThis, isNamed]);
      if (cell) targets.push({ cell, when, index });
      else if (thing.kind === "array" && name === "length" && !isWrite) others.push([when, constant(thing.length)]);
      else if (name in (thing.kind === "array" ? [] : {})) refuse(syntax, `a program cannot use ${name} in this way.`);
      else continue;
      found.push(isNamed);
    }
    const isNamed = key.op === "const" && (syntax.type === "MemberExpression" || syntax.type === "Property");
    if (thing.kind === "record" && !isWrite && isNamed) {
      frame.reading.slips.readField(thing, String(key.value), found.length > 0, syntax);
    }
    if (thing.kind === "record" && !isWrite) mayLack ||= !is(or(found), true);
    else {
      const { kind, length } = thing;
      const isInside = isNumeric && kind === "array" ? within(key, constant(length)) : or(found);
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
    // Given the key at compile time, this might add an element.
    const isInexact = isWrite && things.some((thing) => isAggregate(thing) && thing.wasEmpty);
    frame.code.check(frame, or([isOther, isInside]), message, syntax, { isInexact });
  }
  if (mayLack) others.push([TRUE, UNDEFINED]);
  return { targets, others };

  function lengthOf(selection: Extract<Thing, { kind: "selection" }>, from: Term): Term {
    return from.op === "const" ? selection.length : refuseMember(selection, syntax);
  }
}

/** Which one `base` is, if there is one for every id. */
export function indexFor(base: Term, things: readonly Thing[], syntax: Syntax): readonly Term[] | undefined {
  if (thingOf(base)) return indexOf(base);
  if (things.some((thing) => thing.kind === "wide" || ("self" in thing && thing.self))) {
    outside(syntax, "a variable holds an array of n elements, or one of n arrays, records or threads");
  }
  return undefined;
}

function locateWide(frame: Frame, base: Term, key: Term, syntax: Syntax, isWrite: boolean): Location {
  const thing = thingOf(base) as Aggregate;
  const { kept } = thing;
  const at = (id: Term): Term[] => [...(indexOf(base) ?? []), id];
  if (is(key, "length") && !isWrite) {
    const length = kept && countIds(frame, syntax, (inner, id) => peek(inner, kept, syntax, at(id)));
    return { targets: [], others: [[TRUE, length ?? frame.reading.size!]] };
  }
  if (isWrite && thing.home) outside(syntax, "a thread writes an array of its own with n elements");
  if (kept || thing.isSparse || kindsOf(key).some((kind) => typeof kind === "string")) outside(syntax);
  const isInside = kindsOf(key).includes(INTEGER) ? within(key, frame.reading.size!) : FALSE;
  frame.code.check(frame, isInside, `the index in ${textOf(syntax)} is outside its array`, syntax);
  return { targets: [{ cell: elementCell(thing), when: TRUE, index: at(key) }], others: [] };
}

function within(key: Term, length: Term): Term {
  if (is(length, 0)) return FALSE;
  const index = kindsOf(key).length > 1 ? apply("integer", key) : key;
  const isNumber = not(isOneOf(key, [true, false, null, undefined]));
  return and([isNumber, apply("le", ZERO, index), apply("lt", index, length)]);
}

export function refuseMember(thing: Thing, syntax: Syntax): never {
  if (thing.kind === "wide") outside(syntax);
  if (thing.kind === "iterator")
    refuse(syntax, `what ${thing.name}() gives is no array. Write [...a.${thing.name}()].`);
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
  const arms = targets.map(({ cell, when, index }): Arm => [when, peek(frame, cell, syntax, index)]);
  const term = select([...arms, ...others]);
  if (term.op === "select" && kindsOf(term).some((kind) => typeof kind === "symbol" && kind !== INTEGER)) {
    refuse(syntax, "this may be a fraction, Infinity or NaN, but what depends on the state must be an integer.");
  }
  return load(frame, term, syntax);
}

export function writeMember(frame: Frame, base: Term, key: Term, value: Term, syntax: Syntax): void {
  const thing = thingOf(base);
  if (isAggregate(thing) && thing.kind !== "wide" && key.op === "const" && !isThing(key.value)) {
    const name = String(key.value);
    const isAdded =
      thing.kind === "array" ? key.value === thing.length && (frame.isTop || thing.wasEmpty) : !thing.cells.has(name);
    if (isAdded && name !== "__proto__") {
      checkGrowth(frame, thing, syntax);
      return addMember(frame, thing, name, value, syntax);
    }
  }
  const { targets } = locate(frame, base, key, syntax, true);
  write(frame, targets, value, syntax);
  if (targets.length === 1 && targets[0].cell.name) nameContents(frame, targets[0].cell.name, value, targets[0].cell);
}
