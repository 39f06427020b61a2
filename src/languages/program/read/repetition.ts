// Code that is read once for all its rounds: a loop that stays one and, with n open, a loop over all ids.
import type { Instruction, Node } from "../../../cfg/graph";
import { Cell } from "../../../cfg/heap";
import { EVERY_ROUND } from "../../../cfg/origin";
import { apply, constant, count, INTEGER, TRUE, ZERO, type Term } from "../../../cfg/terms";
import { originOf, outside, type Syntax } from "../syntax";
import { initialise, peek, perform, pin, write } from "./cells";
import type { Flow } from "./code";
import type { Frame } from "./frame";

type Round = (frame: Frame, id: Term) => void;
type Step = (frame: Frame, next: (total: Term) => Term) => void;

/** Reads one round from its head, knowing only what no round changes. Gives the flow that came round, if one did. */
function repeat(start: Frame, syntax: Syntax, instruction: Instruction, round: (frame: Frame) => void): Flow[] {
  const { code, reading } = start;
  const changing = start.once(syntax, "changing", () => new Set<Cell>());
  const { known } = code.here;
  for (const cell of changing) known.delete(cell);
  const assumed = new Map(known);
  const outer = start.round(syntax, EVERY_ROUND);
  const head: Node = code.emit(outer, instruction, syntax);
  const frame = outer.with({ loop: head });
  code.turns++;
  perform(frame, [], () => round(frame));
  if (head.op === "loop") head.last = code.nodes.length;
  if (code.flow) code.emit(frame, { op: "skip" }, syntax).next = head;
  for (const [cell, before] of code.flow ? assumed : []) {
    const after = code.here.known.get(cell);
    if (after === before || (after?.op === "const" && before.op === "const" && Object.is(after.value, before.value)))
      continue;
    changing.add(cell);
    reading.isStale = true;
  }
  return code.take();
}

export function stayLoop(start: Frame, syntax: Syntax, round: (frame: Frame) => void): void {
  const { code } = start;
  const overrun = start.atomic && code.failure(start, "this loop does not end soon enough for one atomic step", syntax);
  code.here.hasWritten = true;
  repeat(start, syntax, { op: "loop", last: 0, overrun }, round);
}

/** A cell for n, for an id, or for a reference by one. */
export function openCell(open: NonNullable<Cell["open"]>, name: string, syntax: Syntax, frame?: Frame): Cell {
  const cell = frame?.cell(name, syntax) ?? new Cell(name, originOf(syntax));
  if (open !== "reference") cell.holds.add(INTEGER);
  return Object.assign(cell, { open });
}

/** The cell for the id in a loop over all of them. */
export function counterOf(frame: Frame, syntax: Syntax): Cell {
  return frame.once(syntax, "counter", () => openCell("id", "index", syntax, frame));
}

/** Reads a round for each id, all within one step. It may jump out. */
export function scan(start: Frame, syntax: Syntax, round: Round, isDescending = false): void {
  const { code } = start;
  const counter = counterOf(start, syntax);
  let leave: (() => Flow) | undefined;
  const cameRound = repeat(start, syntax, { op: "scan", counter, isDescending }, (frame) => {
    const before = { ...code.here, known: new Map(code.here.known) };
    leave = () => code.otherwise(start, frame.loop!, before, syntax);
    frame.context.id = counter;
    round(frame.isTop ? frame.with({ ids: [...frame.ids, counter] }) : frame, counter.term);
  });
  code.flow = leave!();
  // What the rounds made is finished: to shape one of them would be to shape them all.
  code.turns++;
  for (const { known, hasWritten } of cameRound) {
    code.flow.hasWritten ||= hasWritten;
    for (const [cell, value] of known) if (cell.ids.includes(counter)) code.flow.known.set(cell, value);
  }
}

/** Reads a round for each id. Outside `atomic`, other threads may run meanwhile. */
export function forEachId(start: Frame, syntax: Syntax, round: Round): void {
  if (start.atomic) return scan(start, syntax, round);
  const { code, reading } = start;
  const counter = counterOf(start, syntax);
  const advance = (frame: Frame, value: Term): unknown =>
    code.emit(frame, { op: "assign", targets: [{ cell: counter, when: TRUE }], value }, syntax);
  let ended: Flow[] = [];
  advance(start, ZERO);
  stayLoop(start, syntax, (frame) => {
    frame.context.id = counter;
    const [more, none] = code.branch(frame, apply("lt", counter.term, reading.size!), syntax);
    ended = none;
    code.join(frame, more);
    round(frame, counter.term);
    advance(frame, apply("add", counter.term, constant(1)));
  });
  code.join(start, ended);
}

/** A value that each round of a loop works out from the last one. */
export function accumulate(frame: Frame, first: Term, syntax: Syntax, loop: (step: Step) => void): Term {
  const cell = frame.once(syntax, "total", () => frame.cell("total", syntax));
  const total = (inner: Frame): Term => pin(inner, peek(inner, cell, syntax), syntax);
  const plain = (value: Term): Term => (value.limit ? outside(syntax, "a range is handed from round to round") : value);
  initialise(frame, cell, plain(first), syntax);
  loop((inner, next) => write(inner, [{ cell, when: TRUE }], plain(next(total(inner))), syntax));
  return total(frame);
}

/** For how many ids the condition holds. */
export function countIds(frame: Frame, syntax: Syntax, holds: (frame: Frame, id: Term) => Term): Term {
  return accumulate(frame, ZERO, syntax, (step) =>
    scan(frame, syntax, (inner, id) => step(inner, (total) => apply("add", total, count([holds(inner, id)])))),
  );
}
