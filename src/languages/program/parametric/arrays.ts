// The methods of arrays, each as the loop that JavaScript runs.
import type { Term } from "../../../model/protocol";
import * as t from "../../../model/terms";
import type { Syntax } from "../syntax";
import { Instant } from "./code";
import type { Exit, Frame } from "./frame";
import { makeArray, makeWide, memberOf, writeMember } from "./members";
import { binary } from "./operators";
import { forAnyId, forEachId } from "./scans";
import {
  type Closure,
  type Fixed,
  is,
  isTerm,
  type Member,
  outside,
  termOf,
  UNDEFINED,
  type Value,
  type Wide,
} from "./values";

type Visit = (frame: Frame, value: Value, index: Term) => void;

export function forEach(frame: Frame, array: Value, visit: Visit, syntax: Syntax): void {
  const read = (inner: Frame, member: Member): Value => inner.pin(inner.read(member, syntax), syntax);
  if (is(array, "array")) {
    for (const [key, member] of array.members)
      if (frame.code.flow) visit(frame, read(frame, member), t.constant(Number(key)));
    return;
  }
  if (!is(array, "wide") || !array.element) outside(syntax);
  const { element, keeps } = array;
  const round = (inner: Frame, id: Term): void => {
    const [kept, dropped] = inner.branch(keeps?.(id) ?? t.TRUE, syntax);
    inner.join(kept, syntax);
    visit(inner, read(inner, element(id)), id);
    inner.join(dropped, syntax);
  };
  forEachId(frame, round, syntax);
}

const takesOnly = ({ syntax: { params } }: Closure, count: number): boolean =>
  params.length <= count && params.every(({ type }) => type !== "RestElement");

/** One call of a method. */
class Call {
  constructor(
    readonly frame: Frame,
    readonly array: Fixed | Wide,
    readonly args: readonly Value[],
    readonly syntax: Syntax,
  ) {}

  private get isFiltered(): boolean {
    return this.array.kind === "wide" && this.array.keeps !== undefined;
  }

  visit(frame: Frame, value: Value, index: Term, ...before: Value[]): Value {
    const [callback] = this.args;
    // After a filter, an element's index is not its id.
    if (this.isFiltered && is(callback, "closure") && !takesOnly(callback, before.length + 1)) outside(this.syntax);
    return frame.call(callback, [...before, value, index, this.array], this.syntax);
  }

  readonly passes = (frame: Frame, value: Value, index: Term): Term => frame.truthy(this.visit(frame, value, index));
  readonly fails = (frame: Frame, value: Value, index: Term): Term => t.not(this.passes(frame, value, index));
  readonly isWanted = (frame: Frame, value: Value): Term => binary(frame, "===", value, this.args[0], this.syntax);
  readonly position = (_: Value, index: Term): Term => (this.isFiltered ? outside(this.syntax) : index);

  /** Stops at the first element that `matches`, with what `answer` makes of it. */
  search(matches: Call["passes"], answer: (value: Value, index: Term) => Value, none: Term): Value {
    const { frame, array, syntax } = this;
    const exit: Exit = { kind: "return", names: [], labels: frame.labels, arrivals: [] };
    const round: Visit = (inner, value, index) => {
      const [found, missed] = inner.branch(matches(inner, value, index), syntax);
      exit.arrivals.push(...found.map((flow) => ({ flow, value: answer(value, index) })));
      inner.join(missed, syntax);
    };
    forEach(frame.with({ exits: [exit] }), array, round, syntax);
    return frame.merge([...exit.arrivals, ...frame.code.take().map((flow) => ({ flow, value: none }))], syntax);
  }

  /** What `make` gives for each element, as it is now. */
  generic(make: (frame: Frame, value: Value, id: Term) => Member): (id: Term) => Member {
    const { frame, array, syntax } = this;
    const element = (array as Wide).element ?? outside(syntax);
    return forAnyId(frame, frame.freshName(), (inner, id) => make(inner, inner.peek(element(id)), id), syntax);
  }
}

function filter(call: Call): Value {
  const { frame, array, syntax } = call;
  if (array.kind !== "wide") {
    let length: Term = t.constant(0);
    const count: Visit = (inner, value, index) => {
      length = binary(inner, "+", length, inner.pin(call.passes(inner, value, index), syntax), syntax);
    };
    forEach(frame, array, count, syntax);
    return { kind: "builtin", members: { length } };
  }
  const passes = call.generic(call.passes);
  const element = is(array.element!(t.SIZE), "location") ? call.generic((_, value) => value) : array.element;
  return { kind: "wide", element, keeps: (id) => t.and(array.keeps?.(id) ?? t.TRUE, passes(id) as Term) };
}

function map(call: Call): Value {
  const { frame, array, syntax } = call;
  if (array.kind !== "wide") {
    const values: Value[] = [];
    forEach(
      frame,
      array,
      (inner, value, index) => values.push(inner.pin(call.visit(inner, value, index), syntax)),
      syntax,
    );
    return makeArray(frame, values, syntax);
  }
  if (array.keeps) return { ...array, element: call.generic((inner, value, id) => call.visit(inner, value, id)) };
  const element = array.element ?? outside(syntax);
  return makeWide(frame, (inner, id) => call.visit(inner, inner.peek(element(id)), id), syntax);
}

function reduce(call: Call): Value {
  const { frame, array, args, syntax } = call;
  // Without a first value, the first element is taken for it. In a graph that would be read twice.
  const first =
    args[1] ?? (frame.code instanceof Instant ? memberOf(frame, array, t.constant(0), syntax) : outside(syntax));
  const total = frame.store(termOf(first, syntax), syntax);
  const round: Visit = (inner, value, index) => {
    const [taken, passed] = inner.branch(args[1] ? t.TRUE : t.not(t.eq(index, t.constant(0))), syntax);
    inner.join(taken, syntax);
    if (inner.code.flow) inner.write([[t.TRUE, total]], call.visit(inner, value, index, inner.peek(total)), syntax);
    inner.join(passed, syntax);
  };
  forEach(frame, array, round, syntax);
  return frame.peek(total);
}

function fill({ frame, array, args, syntax }: Call): Value {
  const [value = UNDEFINED, start] = args;
  if (start || !isTerm(value)) outside(syntax);
  if (array.kind !== "wide")
    for (const key of array.members.keys()) writeMember(frame, array, t.constant(Number(key)), value, syntax);
  else if (!array.element) return makeWide(frame, () => value, syntax);
  else forEachId(frame, (inner, id) => writeMember(inner, array, id, value, syntax), syntax);
  return array;
}

function keys({ frame, array, syntax }: Call): Value {
  if (array.kind !== "wide") return makeArray(frame, [...array.members.keys()].map(Number).map(t.constant), syntax);
  return array.keeps ? outside(syntax) : { kind: "wide", element: (id) => id };
}

function entries({ array, syntax }: Call): Value {
  const pair = (index: Term, member: Member): Fixed => ({
    kind: "array",
    members: new Map([
      ["0", index],
      ["1", member],
    ]),
  });
  if (array.kind === "wide")
    return array.keeps || !array.element
      ? outside(syntax)
      : { kind: "wide", element: (id) => pair(id, array.element!(id)) };
  return {
    kind: "array",
    members: new Map([...array.members].map(([key, member]) => [key, pair(t.constant(Number(key)), member)])),
  };
}

/** `slice(a, b)` with ids for a and b, as in `flag.slice(0, me)`. */
function slice(call: Call): Value {
  const { array, args, syntax } = call;
  const [low, end] = [args[0] ?? t.constant(0), args[1] ?? t.SIZE].map((value) => termOf(value, syntax));
  const isNatural = (term: Term): boolean =>
    call.frame.isThread(term) ||
    term.op === "size" ||
    Number(t.valueOf(term)) >= 0 ||
    (term.op === "add" && term.args.every(isNatural));
  if (array.kind !== "wide" || array.keeps || !isNatural(low) || !isNatural(end)) outside(syntax);
  const element = is(array.element!(t.SIZE), "location") ? call.generic((_, value) => value) : array.element;
  return { kind: "wide", element, keeps: (id) => t.and(t.le(low, id), t.lt(id, end)) };
}

const MISSING = t.constant(-1);

const METHODS: Readonly<Record<string, (call: Call) => Value>> = {
  every: (call) => call.search(call.fails, () => t.FALSE, t.TRUE),
  some: (call) => call.search(call.passes, () => t.TRUE, t.FALSE),
  includes: (call) => call.search(call.isWanted, () => t.TRUE, t.FALSE),
  find: (call) => call.search(call.passes, (value) => value, UNDEFINED),
  findIndex: (call) => call.search(call.passes, call.position, MISSING),
  indexOf: (call) => call.search(call.isWanted, call.position, MISSING),
  forEach: (call) => (
    forEach(call.frame, call.array, (frame, value, index) => call.visit(frame, value, index), call.syntax),
    UNDEFINED
  ),
  filter,
  map,
  reduce,
  fill,
  keys,
  entries,
  slice,
};

export function callMethod(
  frame: Frame,
  array: Fixed | Wide,
  name: string,
  args: readonly Value[],
  syntax: Syntax,
): Value {
  if (!Object.hasOwn(METHODS, name)) outside(syntax);
  return METHODS[name](
    new Call(
      frame,
      array,
      args.map((arg) => frame.pin(arg, syntax)),
      syntax,
    ),
  );
}
