// Arrays and records: making them, and giving them their shape.
import { checkSize } from "../../../model/size";
import { Cell, describe, memberName, type Aggregate, type Handle } from "../../../cfg/heap";
import { originOf, outside, placeOf, refuse, type Syntax } from "../syntax";
import { constant, type Term } from "../../../cfg/terms";
import { initialise, pin } from "./cells";
import type { Frame } from "./frame";
import { nameContents } from "./naming";
import { openCell } from "./repetition";

type Entry = readonly [key: string, value: Term];

export function makeArray(frame: Frame, values: readonly Term[], syntax: Syntax): Term {
  checkSize("variables", values.length, values.length > 1000 ? placeOf(syntax) : undefined);
  const entries = values.map((value, index): Entry => [String(index), value]);
  return make(frame, "array", entries, syntax);
}

export function make(frame: Frame, kind: Aggregate["kind"], entries: readonly Entry[], syntax: Syntax): Term {
  const { graph: home, context: route, ids, loop } = frame;
  const thing = frame.once(syntax, kind, (): Aggregate => ({
    kind,
    cells: new Map(),
    length: 0,
    home,
    route,
    origin: originOf(syntax),
  }));
  const isReused = loop !== undefined && ids.length === 0;
  const settled = isReused ? entries.map(([key, value]): Entry => [key, pin(frame, value, syntax)]) : entries;
  if (isReused) frame.code.emit(frame, { op: "allocate", thing }, syntax);
  clearMembers(frame, thing);
  thing.wasEmpty = entries.length === 0;
  for (const [key, value] of settled) addMember(frame, thing, key, value, syntax);
  thing.turns = frame.code.turns;
  return ids.length > 0 ? oneFor(thing, ids, syntax) : constant(thing);
}

/** The one for these ids, of a thing that there is for every id. */
export function oneFor(thing: Aggregate | Handle, ids: readonly Cell[], syntax: Syntax): Term {
  thing.self ??= Object.assign(openCell("reference", "reference", syntax), { refers: thing, ids });
  thing.self.holds.add(thing);
  return { op: "cell", cell: thing.self, index: ids.map(({ term }) => term) };
}

export function clearMembers({ reading }: Frame, thing: Aggregate): void {
  thing.length = 0;
  // With n open the top is read more than once, and a record must not have its later fields from the start.
  if (reading.size) thing.cells.clear();
}

export function addMember(frame: Frame, thing: Aggregate, key: string, value: Term, syntax: Syntax): void {
  const { reading, ids } = frame;
  const newCell = (): Cell => {
    checkSize("variables", ++reading.members, reading.members > 1000 ? placeOf(syntax) : undefined);
    return Object.assign(frame.cell(memberName(thing, key), syntax), { member: { of: thing, key }, ids });
  };
  const cell = thing.cells.get(key) ?? (reading.size ? frame.once(syntax, `member ${key}`, newCell) : newCell());
  thing.cells.set(key, cell);
  if (thing.kind === "array") thing.length++;
  initialise(frame, cell, value, syntax);
  if (cell.name) nameContents(frame, cell.name, value, cell);
}

/** The one cell of a wide array. */
export const elementCell = ({ cells }: Aggregate): Cell => [...cells.values()][0];

/** Whether every way to get here has just made it, so that it can still be given its shape. */
export function isNew(frame: Frame, thing: Aggregate): boolean {
  return !thing.outside && thing.home === frame.graph && (frame.isImmediate || thing.turns === frame.code.turns);
}

/** Refuses unless the array or record may still gain members. */
export function checkGrowth(frame: Frame, thing: Aggregate, syntax: Syntax): void {
  checkWritable(thing, syntax);
  if (isNew(frame, thing) && (frame.isTop || thing.kind === "array")) return;
  if (thing.self) outside(syntax, "one of n arrays or records gets a shape of its own");
  if (frame.isTop) return frame.code.demandCertain(frame, "the shape of this", syntax);
  const advice =
    thing.kind === "array"
      ? "Make it with Array(size).fill(…), and keep a count."
      : "Give it the field from the start.";
  refuse(syntax, `the shape of ${thing.name ?? describe(constant(thing))} cannot change as threads run. ${advice}`);
}

export function checkWritable({ outside }: Aggregate, syntax: Syntax): void {
  if (!outside) return;
  refuse(
    syntax,
    "this changes something from outside the program. Copy it at the program's top: const a = [...outer];",
  );
}
