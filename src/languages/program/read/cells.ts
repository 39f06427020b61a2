// Reads and writes of cells, and the joining of flows that bring values.
import { isAlone, isMany, type Target } from "../../../cfg/graph";
import { describe, type Cell } from "../../../cfg/heap";
import { outside, refuse, type Syntax } from "../syntax";
import { and, apply, cellsOf, constant, FRACTION, indexOf, INTEGER, is, isOneOf, isSame } from "../../../cfg/terms";
import { isSettled, isThing, kindsOf, not, or, select, substitute, thingOf, TRUE, type Arm } from "../../../cfg/terms";
import type { Kind, Limit, Term } from "../../../cfg/terms";
import { remembered } from "../../../support/remembered";
import { UNREACHABLE, type Flow } from "./code";
import type { Frame, Outcome } from "./frame";
import { NOT_COPIES } from "./reading";

function note<T>(frame: Frame, cell: Cell, facts: Set<T>, fact: T): void {
  if (facts.has(fact)) return;
  facts.add(fact);
  if (cell.isReliedOn) frame.reading.isStale = true;
}

/** Whether no other thread touches the cell. A property's condition only looks on. */
function isPrivate(frame: Frame, cell: Cell): boolean {
  const { graph } = frame;
  if (cell.open) return true;
  const isTemporary = cell.isFixed && cell.name === undefined;
  if (!graph || graph.handles.length === 0 || isTemporary) return cell.home === graph;
  note(frame, cell, cell.users, graph);
  return !cell.mirror && isAlone(graph, cell.relyOn().users, cell);
}

/** The cell's value if that is known, or else a term that reads it. */
export function peek(frame: Frame, cell: Cell, syntax: Syntax, index?: readonly Term[]): Term {
  if (frame.isTop && cell.mirror) refuse(syntax, "where a thread is can be asked only once it runs.");
  if (frame.isImmediate) return cell.initial!;
  const isConstant = cell.initial && isSettled(cell.initial) && cell.relyOn().writers.size === 0;
  const known = isConstant ? cell.initial : isPrivate(frame, cell) && frame.code.here.known.get(cell);
  if (known && known.op === "const" && typeof known.value === "string") {
    return { op: "const", value: known.value, from: isConstant ? undefined : cell.name ? cell : known.from };
  }
  if (known) return index ? substitute(known, (id) => index[cell.ids.indexOf(id)]) : known;
  if (cell.relyOn().holds.has(FRACTION)) {
    refuse(
      syntax,
      `${cell.name ?? "this"} may be a fraction, Infinity or NaN, but what changes as threads run must be an integer. ` +
        "Round a quotient, as in Math.floor(a / b).",
    );
  }
  return index ? { op: "cell", cell, index } : cell.term;
}

/** Takes the step that reads a term made by `peek`, if it needs one. */
export function load(frame: Frame, term: Term, syntax: Syntax): Term {
  if (frame.isTop || frame.atomic || cellsOf(term).every((cell) => isPrivate(frame, cell))) return term;
  frame.code.events++;
  return hold(frame, term, syntax);
}

export function read(frame: Frame, cell: Cell, syntax: Syntax): Term {
  return load(frame, peek(frame, cell, syntax), syntax);
}

/** A term that keeps the present value of this one, whatever is written later. */
export function pin(frame: Frame, term: Term, syntax: Syntax): Term {
  if (frame.isImmediate || cellsOf(term).every((cell) => cell.open || (cell.isFixed && cell.home))) return term;
  const index = thingOf(term) && indexOf(term)?.map((id) => pin(frame, id, syntax));
  return index ? ({ ...term, index } as Term) : hold(frame, term, syntax);
}

export function hold(frame: Frame, term: Term, syntax: Syntax): Term {
  const cell = temporary(frame, syntax);
  initialise(frame, cell, term, syntax);
  return frame.isImmediate ? term : withLimitOf([term], cell.term, frame, syntax);
}

export function temporary(frame: Frame, syntax: Syntax): Cell {
  const cell = frame.cell(undefined, syntax);
  cell.isFixed = true;
  return cell;
}

export function initialise(frame: Frame, cell: Cell, value: Term, syntax: Syntax): void {
  const index = cell.ids.length > 0 ? cell.ids.map(({ term }) => term) : undefined;
  assign(frame, [{ cell, when: TRUE, index }], value, syntax, true);
}

/** Writes the one target whose condition holds. */
export function write(frame: Frame, targets: readonly Target[], value: Term, syntax: Syntax): void {
  if (frame.condition && targets.some(({ cell }) => cell.condition !== frame.condition)) {
    refuse(syntax, "a condition may only read: it cannot change what is declared outside it.");
  }
  assign(frame, targets.length === 1 ? [{ ...targets[0], when: TRUE }] : targets, value, syntax, false);
}

/** The value without the range that `bounded` attached to it. */
export function bare(term: Term): Term {
  return term.limit ? { ...term, limit: undefined } : term;
}

function assign(frame: Frame, targets: readonly Target[], given: Term, syntax: Syntax, isFresh: boolean): void {
  const { code, graph } = frame;
  const value = bare(given);
  if (given.limit) for (const { cell } of targets) limit(frame, cell, given.limit, syntax);
  checkLimits(frame, targets, value, syntax);
  const kinds = kindsOf(value);
  if (frame.isImmediate && value.op !== "const" && writtenOut(value) > MOST_PARTS) {
    refuse(
      syntax,
      "the program is too large: this is worked out from a choose() in too many steps. Do so in a thread.",
    );
  }
  if (frame.isImmediate) return targets.forEach((target) => setInitial(target, value));
  for (const { cell, index } of targets) {
    cell.version++;
    for (const kind of kinds) note(frame, cell, cell.holds, kind);
    if (graph) note(frame, cell, cell.writers, graph);
    remember(frame, cell, targets.length === 1 && (isFresh || !index) ? value : undefined);
    if (!graph || (cell.home === graph && isPrivate(frame, cell))) continue;
    if (isMany(graph) && kinds.some((kind) => isMadeIn(frame, kind))) {
      throw frame.reading.size
        ? outside(syntax, "a thread hands an array or a record of its own to others")
        : NOT_COPIES;
    }
    if (isFresh) continue;
    isPrivate(frame, cell);
    code.here.hasWritten = true;
    code.events++;
    code.turns++;
  }
  code.emit(frame, { op: "assign", targets, value, isFresh }, syntax);
}

const MOST_PARTS = 5_000_000;
const sizes = new WeakMap<Term, number>();
const writtenOut = (term: Term): number =>
  "args" in term ? remembered(sizes, term, () => term.args.reduce((sum, arg) => sum + writtenOut(arg), 1)) : 1;

const isMadeIn = (frame: Frame, kind: Kind): boolean => isThing(kind) && "home" in kind && kind.home === frame.graph;

export function setInitial({ cell, when }: Target, value: Term): void {
  const arms: Arm[] = [[when, value]];
  cell.initial = is(when, true) ? value : select([...arms, [TRUE, cell.initial!]]);
  cell.holds.clear();
  for (const kind of kindsOf(cell.initial)) cell.holds.add(kind);
}

function remember({ code, graph }: Frame, cell: Cell, value: Term | undefined): void {
  const { known } = code.here;
  if (!value || !isSettled(value) || cell.home !== graph) return void known.delete(cell);
  if (known.has(cell) && !isSame(known.get(cell)!, value)) code.progress++;
  known.set(cell, value);
}

/** With n open one cell stands for many, which may each be given a range of their own. */
function demandSame(one: Limit, other: Limit, syntax: Syntax): void {
  const spelt = ({ min, max, ends }: Limit): string =>
    JSON.stringify([min, max, ends], (key, part) => (key === "cell" ? part.order : part));
  if (spelt(one) !== spelt(other)) outside(syntax, "which range this has depends on n or on an id");
}

/** With n open: at one size the result may be one of the sources itself, and then has its range. */
function withLimitOf(sources: readonly Term[], result: Term, frame: Frame, syntax: Syntax): Term {
  const limits = frame.reading.size ? sources.flatMap(({ limit }) => limit ?? []) : [];
  for (const other of limits) demandSame(limits[0], other, syntax);
  return limits.length > 0 ? { ...result, limit: limits[0] } : result;
}

export function limit(frame: Frame, cell: Cell, range: Limit, syntax: Syntax): void {
  if (cell.limit?.stated) return frame.reading.size && demandSame(cell.limit, range, syntax);
  cell.limit = { ...range, stated: true };
  if (cell.version > 0) frame.reading.isStale = true;
}

function checkLimits(frame: Frame, targets: readonly Target[], value: Term, syntax: Syntax): void {
  const limited = targets.filter(({ cell }) => cell.limit);
  if (limited.length === 0 || !kindsOf(value).includes(INTEGER)) return;
  if (frame.isImmediate && value.op !== "const") return;
  const others = kindsOf(value).filter((kind) => typeof kind !== "symbol");
  const number = others.length > 0 ? apply("integer", value) : value;
  const groups = new Map<unknown, Target[]>();
  for (const target of limited) {
    const key = target.cell.limit!.ends ?? JSON.stringify(target.cell.limit);
    groups.set(key, [...(groups.get(key) ?? []), target]);
  }
  for (const group of groups.values()) {
    const { min, max, stated, ends: [low, high] = [constant(min), constant(max)] } = group[0].cell.limit!;
    const name = group[0].cell.name ?? "a variable";
    const subject = targets.length > 1 ? name.replace(/\[\d+\]/g, "[…]") : name;
    const isInside = and([apply("le", low, number), apply("le", number, high)]);
    const isMissed = group.length < targets.length ? [not(or(group.map(({ when }) => when)))] : [];
    // Released models have these words, by which model/guesses.ts knows a guess in them.
    const advice = stated
      ? ""
      : ", which is a guess. If it is meant to go further, give it a range where it is declared: bounded(initial, min, max)";
    const message = `${subject} leaves its range ${min}..${max}${advice}`;
    const outgrown = stated ? undefined : group.map(({ cell }) => cell);
    frame.code.check(frame, or([...isMissed, isOneOf(value, others), isInside]), message, syntax, {
      outgrown,
      isInexact: true,
    });
  }
}

/** Goes on from these flows to work out a value. There is no outcome if that never finishes. */
export function attempt(frame: Frame, from: readonly Flow[], work: () => Term): Outcome[] {
  frame.code.join(frame, from);
  if (!frame.code.flow) return [];
  try {
    const value = work();
    return frame.code.take().map((flow) => ({ flow, value }));
  } catch (error) {
    if (error !== UNREACHABLE) throw error;
    return [];
  }
}

/** Goes on from these flows and the present one to do some work, which may never finish. */
export function perform(frame: Frame, from: readonly Flow[], work: () => unknown): void {
  const [outcome] = attempt(frame, from, () => (work(), TRUE));
  frame.code.flow = outcome?.flow;
}

/** Goes on from all the outcomes, with the value of whichever it was. */
export function merge(frame: Frame, outcomes: readonly Outcome[], syntax: Syntax): Term {
  const { code } = frame;
  if (outcomes.length === 0) throw UNREACHABLE;
  const values = outcomes.map(({ value }) => value);
  const isUniform = values.every((value) => isSame(value, values[0]));
  const cell = temporary(frame, syntax);
  const flows = outcomes.flatMap(({ flow, value }) => {
    code.flow = flow;
    if (!isUniform && kindsOf(value).includes(FRACTION)) {
      refuse(syntax, `this may be ${describe(value)}, but what depends on the state must be an integer.`);
    }
    const isLate = value.limit && cell.version > 0 && !cell.limit;
    if (isLate && !frame.reading.size)
      refuse(syntax, "whether this has a range depends on the state. Use bounded() where the variable is declared.");
    if (!isUniform) initialise(frame, cell, isLate ? bare(value) : value, syntax);
    return code.take();
  });
  code.join(frame, flows);
  return withLimitOf(values, isUniform ? values[0] : cell.term, frame, syntax);
}

/** The same value on each of the flows. */
export const giving = (value: Term, flows: readonly Flow[]): Outcome[] => flows.map((flow) => ({ flow, value }));

/** `condition ? yes() : no()` */
export function fork(frame: Frame, condition: Term, yes: () => Term, no: (() => Term) | Term, syntax: Syntax): Term {
  const [holding, failing] = frame.code.branch(frame, condition, syntax);
  const otherwise = typeof no === "function" ? no : () => no;
  return merge(frame, [...attempt(frame, holding, yes), ...attempt(frame, failing, otherwise)], syntax);
}
