// Values from outside the program: its arguments, and the constants and helpers of other cells and modules.
import { checkSize } from "../../../model/size";
import { Cell, type Aggregate } from "../../../cfg/heap";
import { originOf, parseFunction, placeOf, refuse, textOf, type Syntax } from "../syntax";
import { constant, TRUE, type Known, type Term } from "../../../cfg/terms";
import { remembered } from "../../../support/remembered";
import { closure } from "./callables";
import { setInitial } from "./cells";
import { Scope, type Frame } from "./frame";

export function importValue(frame: Frame, value: unknown, syntax: Syntax): Term {
  if (typeof value === "bigint" || typeof value === "symbol") {
    refuse(syntax, `${textOf(syntax)} is a ${typeof value}, which a program cannot use.`);
  }
  if (value === null || (typeof value !== "object" && typeof value !== "function")) return constant(value as Known);
  return remembered(frame.reading.imported, value, () =>
    typeof value === "function" ? importFunction(frame, value, syntax) : importObject(value, syntax),
  );
}

function importFunction({ reading }: Frame, fn: object, syntax: Syntax): Term {
  const unit = reading.units.get(fn) ?? parseFunction(fn);
  if (!unit) {
    const name = textOf(syntax);
    refuse(syntax, `${name} is built in, bound or a class, so its source cannot be read. Write it out in the program.`);
  }
  reading.units.set(fn, unit);
  return constant(closure(unit.root, new Scope()));
}

function importObject(outside: object, syntax: Syntax): Term {
  if (Array.isArray(outside)) {
    const { length } = outside;
    checkSize("variables", length, placeOf(syntax));
    const isSparse = Object.keys(outside).length < length;
    return constant({ kind: "array", cells: new Map(), length, isSparse, outside });
  }
  const prototype = Object.getPrototypeOf(outside);
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) {
    const kind = prototype.constructor?.name ?? "class";
    refuse(syntax, `${textOf(syntax)} is a ${kind}, but a program can use only plain arrays and records.`);
  }
  return constant({ kind: "record", cells: new Map(), length: 0, outside });
}

/** The indices or field names, in JavaScript's order. */
export function keysOf(thing: Aggregate): string[] {
  if (thing.kind === "array") return Array.from({ length: thing.length }, (_, index) => String(index));
  return Object.keys(thing.outside ?? Object.fromEntries(thing.cells));
}

/** A member of an outside object is read when first used, so that the others may be anything. */
export function cellAt(frame: Frame, thing: Aggregate, key: string, syntax: Syntax): Cell | undefined {
  if (thing.kind === "array" && !(/^(0|[1-9]\d*)$/.test(key) && Number(key) < thing.length)) return undefined;
  const { outside, cells } = thing;
  if (outside && !cells.has(key) && (thing.kind === "array" || Object.hasOwn(outside, key))) {
    const cell = new Cell(undefined, originOf(syntax));
    setInitial({ cell, when: TRUE }, importValue(frame, Reflect.get(outside, key), syntax));
    cells.set(key, cell);
  }
  return cells.get(key);
}
