// What each of a program's tools does.
import { DEADLOCK_FREE } from "../../../passes/deadlock";
import { checkSize } from "../../../model/size";
import { NO_ERRORS } from "../../../cfg/program";
import { didYouMean } from "../../../support/suggest";
import type { Graph } from "../../../cfg/graph";
import { describe, isAggregate, type Handle } from "../../../cfg/heap";
import { builtin, type Builtin, type Closure } from "./callables";
import { ignores, outside, placeOf, refuse, textOf, type Syntax } from "../syntax";
import { and, apply, cellsOf, constant, count, FRACTION, INTEGER, isSettled, isThing } from "../../../cfg/terms";
import { kindsOf, thingOf, TRUE, UNDEFINED, type Limit, type Term } from "../../../cfg/terms";
import type { Tools } from "../tools";
import { bare, giving, limit, load, merge, peek, pin, temporary } from "./cells";
import { conditionFrom, testCondition } from "./conditions";
import type { Frame } from "./frame";
import { makeArray, oneFor } from "./aggregates";
import { labelFrom, mirrorOf } from "./members";
import { checkQuoting, quotedBy } from "./messages";
import { countIds, openCell } from "./repetition";
import { makeWide } from "./wide";

/** With n open, how many threads a group of a fixed size may have. */
const MOST_BESIDE = 16;
const GROUPS = `a group must have n threads, a few less, or a number up to ${MOST_BESIDE}`;

const isOpen = (arg: Term | undefined): boolean => arg !== undefined && arg.op !== "const" && isSettled(arg);

/** One call of a tool, whose arguments are checked as they are taken. */
class Use {
  constructor(
    readonly frame: Frame,
    readonly args: readonly Term[],
    readonly syntax: Syntax,
    readonly usage: string,
  ) {}

  refuse(what: string, at: number): never {
    refuse(this.syntax, `${this.usage} needs ${what}, but gets ${describe(this.args[at])}.`);
  }

  text(at: number): string {
    const arg = this.args.at(at);
    return arg?.op === "const" && typeof arg.value === "string" && arg.value ? arg.value : this.refuse("a name", at);
  }

  integer(at: number): number {
    const arg = this.args.at(at);
    if (arg?.op === "const" && Number.isSafeInteger(arg.value)) return arg.value as number;
    return this.refuse("an integer that is known at compile time", at);
  }

  closure(at: number): Closure {
    const thing = thingOf(this.args[at]);
    return thing?.kind === "closure" ? thing : this.refuse("a function, as in () => …", at);
  }

  /** Leaves a function to be read once the top of the program has run. */
  defer(at: number, handles: readonly Handle[] = [], args: readonly Term[] = [], exists: Term = TRUE): Graph {
    const graph: Graph = { handles, nodes: [] };
    this.frame.reading.tasks.push({ graph, body: this.closure(at), args, exists, syntax: this.syntax });
    return graph;
  }

  propertyName(name = this.text(0)): string {
    const isTaken = name === NO_ERRORS || this.frame.reading.properties.some((property) => property.name === name);
    return isTaken ? refuse(this.syntax, `the program has a property named "${name}" already.`) : name;
  }

  handles(names: readonly string[], group?: string): Handle[] {
    const { handles } = this.frame.reading;
    return names.map((name, index) => {
      if (handles.has(name)) refuse(this.syntax, `the program has a thread named ${name} already.`);
      handles.set(name, { kind: "handle", name, mirrors: new Map(), ...(group && { group: { name: group, index } }) });
      return handles.get(name)!;
    });
  }
}

function threads(use: Use): Term {
  const { frame, args, syntax } = use;
  if (isOpen(args[1])) return everyThread(use);
  const [prefix, size, { syntax: fn }] = [use.text(0), use.integer(1), use.closure(2)];
  if (size < 0) use.refuse("a count of 0 or more", 1);
  if (frame.reading.size && size > MOST_BESIDE) outside(syntax, GROUPS);
  checkSize("processes", frame.reading.handles.size + size, placeOf(syntax));
  const names = Array.from({ length: size }, (_, me) => `${prefix}${me}`);
  const handles = use.handles(names, prefix);
  if (frame.reading.sharesCode && size > 1 && ignores(fn, fn.params)) use.defer(2, handles, [constant(0)]);
  else handles.forEach((handle, me) => use.defer(2, [handle], [constant(me)]));
  return makeArray(frame, handles.map(constant), syntax);
}

/** With n open, n threads. Of a group of a few less, the missing ones have finished from the start. */
function everyThread(use: Use): Term {
  const { frame, syntax } = use;
  const [total, size] = [use.args[1], frame.reading.size!];
  const isFewer =
    total.op === "sub" && total.args[0] === size && total.args[1].op === "const" && Number(total.args[1].value) > 0;
  if (total !== size && !isFewer) outside(syntax, GROUPS);
  const exists = (id: Term): Term => (isFewer ? apply("lt", id, total) : TRUE);
  const [handle] = use.handles([use.text(0)]);
  const me = openCell("me", "me", syntax).term;
  use.defer(2, [handle], [me], exists(me));
  return makeWide(frame, syntax, (inner, id) => ({ value: oneFor(handle, inner.ids, syntax), isKept: exists(id) }));
}

function thread(use: Use): Term {
  const handles = use.handles([use.text(0)]);
  use.defer(1, handles);
  return constant(handles[0]);
}

function openAtomic(frame: Frame, tool: "atomic" | "until", syntax: Syntax): Frame {
  if (frame.atomic) return frame;
  frame.code.events++;
  frame.code.here.hasWritten = false;
  return frame.with({ atomic: frame.code.emit(frame, { op: "atomic", tool }, syntax) });
}

function until(use: Use): Term {
  const { syntax } = use;
  const frame = openAtomic(use.frame, "until", syntax);
  const { code } = frame;
  if (code.here.hasWritten)
    refuse(syntax, "until() may open an atomic step, but cannot follow a write or a loop in one.");
  const [yes, no] = testCondition(frame, use.closure(0), syntax);
  code.join(frame, no);
  if (code.flow) code.emit(frame, { op: "block" }, syntax);
  code.take();
  for (const flow of yes) flow.hasWritten = false;
  return merge(frame, giving(UNDEFINED, yes), syntax);
}

function atomic(use: Use): Term {
  const { syntax } = use;
  const frame = use.frame.isTop ? use.frame : openAtomic(use.frame, "atomic", syntax);
  return pin(frame, frame.call(constant(use.closure(0)), [], syntax), syntax);
}

function choose({ frame, args, syntax }: Use): Term {
  const options = args.map(bare);
  if (options.length === 0) refuse(syntax, "choose(a, b, …) needs at least one value.");
  if (options.length === 1) return options[0];
  const cell = temporary(frame, syntax);
  for (const kind of options.flatMap(kindsOf)) cell.holds.add(kind);
  if (cell.holds.has(FRACTION)) refuse(syntax, "choose() cannot give a fraction, Infinity or NaN.");
  if (frame.isImmediate) cell.options = options;
  else {
    if (frame.graph) cell.writers.add(frame.graph);
    frame.code.events++;
    frame.code.emit(frame, { op: "choose", cell, options }, syntax);
  }
  return cell.term;
}

function assert(use: Use): Term {
  const { frame, args, syntax } = use;
  if (args.length === 0) use.refuse("a condition", 0);
  const written = syntax.type === "CallExpression" ? textOf(syntax.arguments[0]) : "…";
  const [, message] = args;
  const isWorded = message?.op === "const" && message.value !== undefined && !isThing(message.value);
  const text = isWorded ? String(message.value) : `assert(${written}) fails`;
  checkQuoting(frame, conditionFrom(args[0], syntax), (!message && quotedBy(syntax)) || [[text], []], syntax);
  return UNDEFINED;
}

function bounded(use: Use): Term {
  const { frame, args, syntax } = use;
  const [min, max] = [-Infinity, Infinity].map((endless, at) => (isOpen(args[at + 1]) ? endless : use.integer(at + 1)));
  const range: Limit = { min, max, ...(args.slice(1).some(isOpen) && { ends: [args[1], args[2]] }) };
  const ends = args.slice(1).filter(isOpen).flatMap(cellsOf);
  if (ends.some(({ open }) => open !== "size")) outside(syntax, "which range this has depends on an id");
  const seen = new Set<unknown>();
  const confine = (term: Term | undefined): void => {
    if (term?.op === "const" && typeof term.value === "number" && !(term.value >= min && term.value <= max)) {
      refuse(syntax, `the initial value ${term.value} is outside ${min}..${max}.`);
    }
    const thing = thingOf(term);
    if (!isAggregate(thing) || seen.has(thing)) return;
    if (thing.home !== frame.graph || thing.outside) refuse(syntax, "use bounded() where the value is made.");
    if (frame.reading.size && thing.isSparse) outside(syntax, "this gives a range to an array that has holes");
    seen.add(thing);
    for (const cell of thing.cells.values()) {
      limit(frame, cell, range, syntax);
      confine(cell.initial ?? frame.code.here.known.get(cell));
      // One size may know what the cell holds where this reading does not.
      if (frame.reading.size) kindsOf(cell.term).filter(isThing).map(constant).forEach(confine);
    }
  };
  const [initial] = args;
  if (min > max) refuse(syntax, `${use.usage} needs min ≤ max.`);
  if (!isSettled(initial)) use.refuse("an initial value that is known at compile time", 0);
  confine(initial);
  if (frame.reading.size && kindsOf(initial).includes(INTEGER)) {
    const isInside = and([apply("le", args[1], initial), apply("le", initial, args[2])]);
    frame.code.check(frame, isInside, "the initial value is outside its range", syntax, { isInexact: true });
  }
  return thingOf(initial) ? initial : { ...initial, limit: range };
}

function fairness(use: Use): Term {
  const { frame, args, syntax } = use;
  const strength = use.text(0);
  if (strength !== "weak" && strength !== "strong" && (strength !== "none" || args.length > 1)) {
    use.refuse(args.length > 1 ? '"weak" or "strong" for a label' : '"weak", "strong" or "none"', 0);
  }
  if (args.length > 1 && strength !== "none") {
    frame.reading.fairLabels.push({ label: labelFrom(frame, args.slice(1), syntax), strength });
  } else if (frame.reading.fairness) refuse(syntax, "the threads' fairness has been given already.");
  else frame.reading.fairness = strength;
  return UNDEFINED;
}

function at({ frame: outer, args, syntax }: Use): Term {
  const label = labelFrom(outer, args, syntax);
  if (outer.isTop) refuse(syntax, "where threads are can be asked only once they run. Write () => at(…).");
  const handles = [...outer.reading.handles.values()];
  const groups = handles.filter(({ self }) => self);
  const frame = groups.length > 0 ? openAtomic(outer, "atomic", syntax) : outer;
  const isThere = (handle: Handle, index?: Term[]): Term => peek(frame, mirrorOf(handle, label, syntax), syntax, index);
  const others = load(frame, count(handles.filter(({ self }) => !self).map((handle) => isThere(handle))), syntax);
  if (groups.length === 0) return others;
  const counts = groups.map((group) =>
    countIds(frame.round(syntax, group.name), syntax, (_, id) => isThere(group, [id])),
  );
  const total = [...counts, others].reduce((sum, each) => apply("add", sum, each));
  return pin(frame, total, syntax);
}

const declaring =
  (make: (use: Use) => Frame["reading"]["properties"][number]) =>
  (use: Use): Term => (use.frame.reading.properties.push(make(use)), UNDEFINED);

type Where = "top" | "thread" | "outside conditions" | "anywhere";

/** Each tool's parameters, where it may be used, and what it does. */
const TOOLS: Record<keyof Tools, readonly [string, Where, (use: Use) => Term]> = {
  threads: ["name, count, body", "top", threads],
  thread: ["name, body", "top", thread],
  until: ["condition", "thread", until],
  atomic: ["body", "anywhere", atomic],
  choose: ["…", "outside conditions", choose],
  assert: ["condition, message", "anywhere", assert],
  bounded: ["initial, min, max", "anywhere", bounded],
  invariant: [
    "name, condition",
    "top",
    declaring((use) => ({ kind: "invariant", name: use.propertyName(), condition: use.defer(1) })),
  ],
  deadlockFree: [
    "name",
    "top",
    declaring((use) => ({ kind: "deadlock", name: use.propertyName(use.args[0] ? undefined : DEADLOCK_FREE) })),
  ],
  leadsTo: [
    "name, trigger, response",
    "top",
    declaring((use) => ({ kind: "leadsTo", name: use.propertyName(), trigger: use.defer(1), response: use.defer(2) })),
  ],
  fairness: ["strength, label", "top", fairness],
  at: ["label", "anywhere", at],
};

function tool(name: keyof Tools): Term {
  const [parameters, where, run] = TOOLS[name];
  const usage = `${name}(${parameters})`;
  const call: Builtin["call"] = (frame, args, syntax) => {
    if (where === "top" && !frame.isTop)
      refuse(syntax, `${name}() belongs at the top of the program, outside its threads.`);
    if (where === "thread" && frame.isTop) refuse(syntax, `${name}() belongs in a thread.`);
    if (where !== "anywhere" && frame.condition)
      refuse(syntax, `a condition may only read, so it cannot use ${name}().`);
    if (parameters !== "…" && args.length > parameters.split(",").length)
      refuse(syntax, `${usage} gets too many arguments.`);
    if (where === "top") frame.code.demandCertain(frame, `whether ${name}() is called`, syntax);
    return run(new Use(frame, args, syntax, usage));
  };
  return builtin(name, call);
}

/** A program's first argument. */
export function toolbox(syntax: Syntax): Term {
  const names = Object.keys(TOOLS) as (keyof Tools)[];
  const tools = new Map<string, Term>(names.map((name) => [name, tool(name)]));
  const member = (name: string): Term =>
    tools.get(name) ?? refuse(syntax, `there is no tool ${name}.${didYouMean(name, names)}`);
  return builtin("the tools", undefined, member);
}
