// A program's tools, and what it may use of JavaScript's globals.
import { DEADLOCK_FREE } from "../../../passes/deadlock";
import type { Term } from "../../../model/protocol";
import * as t from "../../../model/terms";
import type { Syntax } from "../syntax";
import { callMethod, forEach } from "./arrays";
import { Graph, Instant } from "./code";
import type { Frame, Property } from "./frame";
import { isAt, makeArray, makeWide, memberOf } from "./members";
import { arithmetic, toInteger } from "./operators";
import {
  type Builtin,
  type Closure,
  type Group,
  type Handle,
  is,
  isTerm,
  type Member,
  outside,
  termOf,
} from "./values";
import { UNDEFINED, type Value } from "./values";

export const ME = "me";

const MOST_THREADS = 16;
const MOST_ELEMENTS = 256;

type Call = NonNullable<Builtin["call"]>;

const builtin = (call?: Call, members?: Record<string, Call>): Builtin => ({
  kind: "builtin",
  call,
  members: Object.fromEntries(Object.entries(members ?? {}).map(([name, each]) => [name, builtin(each)])),
});

export function textFrom(value: Value, syntax: Syntax): string {
  const text = isTerm(value) ? t.valueOf(value) : undefined;
  return typeof text === "string" && !text.startsWith('"') ? text : outside(syntax);
}

function countFrom(value: Value, most: number, syntax: Syntax): number[] {
  const count = t.valueOf(termOf(value, syntax));
  if (typeof count !== "number" || count > most) outside(syntax, `a size must be n itself, or a number up to ${most}`);
  return Array.from({ length: count }, (_, at) => at);
}

const isSize = (value: Value): boolean => isTerm(value) && value.op === "size";

function start(frame: Frame, name: string, body: Value, args: readonly Term[], syntax: Syntax, fewer = 0): Handle {
  if (frame.isGeneric || (frame.code as Instant).reached.op !== "const")
    outside(syntax, "which threads there are depends on n");
  const group = { name, isMany: args[0]?.op === "bound", body: body as Closure, args, fewer };
  frame.reading.groups.push(group);
  return { kind: "handle", group, id: [] };
}

/** That the group has a thread with this id. */
export const exists = ({ fewer }: Group, id: Term): Term => (fewer ? t.lt(id, t.plus(t.SIZE, -fewer)) : t.TRUE);

const threads: Call = (frame, [prefix, count, body], syntax) => {
  const name = textFrom(prefix, syntax);
  const term = termOf(count, syntax);
  const fewer = term.op === "add" && isSize(term.args[0]) ? -Number(t.valueOf(term.args[1])) : 0;
  if (!isSize(count) && !(fewer > 0)) {
    return makeArray(
      frame,
      countFrom(count, MOST_THREADS, syntax).map((me) => start(frame, name + me, body, [t.constant(me)], syntax)),
      syntax,
    );
  }
  const handle = start(frame, name, body, [t.bound(ME)], syntax, fewer);
  const keeps = (id: Term): Term => exists(handle.group, id);
  return { kind: "wide", element: (id) => ({ ...handle, id: [id] }), ...(fewer > 0 && { keeps }) };
};

function asOneStep(frame: Frame, word: string, work: (frame: Frame) => Value, syntax: Syntax): Value {
  if (!(frame.code instanceof Graph)) return work(frame);
  const instant = new Instant();
  const inner = frame.with({ code: instant });
  const value = termOf(work(inner), syntax);
  const result = value.op === "const" ? value : inner.store(value, syntax, { isFixed: true });
  frame.commit(instant, word, syntax);
  return frame.peek(result);
}

const until: Call = (frame, [condition], syntax) => {
  if (frame.isGeneric) outside(syntax);
  const wait = (inner: Frame): Value => (
    inner.join(inner.branch(inner.call(condition, [], syntax), syntax)[0], syntax),
    UNDEFINED
  );
  return asOneStep(frame, "until", wait, syntax);
};

const choose: Call = (frame, options, syntax) => {
  const pick = (inner: Frame): Value => {
    const [first] = options;
    if (is(first, "wide")) {
      const id = inner.chooseThread(syntax);
      inner.code.check(t.some(["any"], first.keeps?.(t.bound("any")) ?? t.TRUE), inner.at(syntax), "doubt");
      inner.join(inner.branch(first.keeps?.(id) ?? t.TRUE, syntax)[0], syntax);
      return inner.peek(first.element!(id));
    }
    const terms = options.map((option) => termOf(option, syntax));
    if (inner.isGeneric || new Set(terms.map((term) => inner.isBoolean(term))).size > 1) outside(syntax);
    const choice = t.read(inner.cell(syntax, { name: "choice", options: terms.length, isFixed: true }).key);
    return terms.reduceRight((rest, term, at) => t.ite(t.eq(choice, t.constant(at)), term, rest));
  };
  return asOneStep(frame, "choose", pick, syntax);
};

const bounded: Call = (_, [initial, ...range], syntax) => {
  const [min, max] = range.map((end) => termOf(end, syntax));
  const confine = (member: Member): void => {
    if (is(member, "location")) member.cell.limit ??= [min, max];
    else if (is(member, "wide") && member.element) confine(member.element(t.SIZE));
    else if (is(member, "array", "record")) member.members.forEach(confine);
  };
  confine(initial);
  return isTerm(initial) ? ({ ...initial, limit: [min, max] } as unknown as Term) : initial;
};

const at: Call = (frame, [label], syntax) => {
  const counts = frame.reading.groups.map((group): Term => {
    const name = frame.freshName();
    const isThere = isAt(
      frame,
      { kind: "handle", group, id: group.isMany ? [t.bound(name)] : [] },
      textFrom(label, syntax),
      syntax,
    );
    return group.isMany ? { op: "tally", name, args: [isThere] } : toInteger(frame, isThere, syntax);
  });
  return frame.load(
    counts.reduce((sum, count) => arithmetic("add", sum, count, syntax)),
    syntax,
  );
};

const declaring =
  (kind: Property["kind"]): Call =>
  (frame, [name, ...conditions], syntax) => {
    if (frame.isGeneric || (frame.code as Instant).reached.op !== "const")
      outside(syntax, "which properties there are depends on n");
    frame.reading.properties.push({
      name: name ? textFrom(name, syntax) : DEADLOCK_FREE,
      kind,
      conditions: conditions as Closure[],
    });
    return UNDEFINED;
  };

export const TOOLS = builtin(undefined, {
  threads,
  thread: (frame, [name, body], syntax) => start(frame, textFrom(name, syntax), body, [], syntax),
  until,
  atomic: (frame, [body], syntax) => asOneStep(frame, "atomic", (inner) => inner.call(body, [], syntax), syntax),
  choose,
  assert: (frame, [condition], syntax) => (frame.code.check(frame.truthy(condition), frame.at(syntax)), UNDEFINED),
  bounded,
  invariant: declaring("invariant"),
  deadlockFree: declaring("deadlock"),
  leadsTo: declaring("temporal"),
  fairness: () => UNDEFINED,
  at,
});

export const CHOOSE = TOOLS.members!.choose;

const newArray: Call = (frame, [size, surplus], syntax) => {
  if (surplus) outside(syntax);
  return isSize(size)
    ? { kind: "wide" }
    : makeArray(
        frame,
        countFrom(size, MOST_ELEMENTS, syntax).map(() => UNDEFINED),
        syntax,
      );
};

/** `Array.from`, and so `[...array]`. */
export const arrayFrom: Call = (frame, [source, mapper], syntax) => {
  const mapped = (inner: Frame, value: Value, index: Term): Value =>
    mapper ? inner.call(mapper, [value, index], syntax) : value;
  const size = is(source, "record") ? memberOf(frame, source, t.constant("length"), syntax) : undefined;
  if (is(source, "wide") && source.keeps) return mapper ? callMethod(frame, source, "map", [mapper], syntax) : source;
  if (is(source, "wide") || (size && isSize(size))) {
    const element = (is(source, "wide") && source.element) || ((): Member => UNDEFINED);
    return makeWide(frame, (inner, id) => mapped(inner, inner.peek(element(id)), id), syntax);
  }
  const values: Value[] = [];
  const add = (inner: Frame, value: Value, index: Term): unknown =>
    values.push(inner.pin(mapped(inner, value, index), syntax));
  if (size) for (const index of countFrom(size, MOST_ELEMENTS, syntax)) add(frame, UNDEFINED, t.constant(index));
  else forEach(frame, source, add, syntax);
  return makeArray(frame, values, syntax);
};

const extreme =
  (op: "min" | "max"): Call =>
  (frame, args, syntax) =>
    args.map((arg) => toInteger(frame, arg, syntax)).reduce((a, b) => arithmetic(op, a, b, syntax));

export const GLOBALS: Readonly<Record<string, Value>> = {
  undefined: UNDEFINED,
  Array: builtin(newArray, { from: arrayFrom, of: makeArray }),
  Math: builtin(undefined, { min: extreme("min"), max: extreme("max") }),
  Boolean: builtin((frame, [value = UNDEFINED]) => frame.truthy(value)),
  Number: builtin((frame, [value], syntax) =>
    frame.isBoolean(termOf(value, syntax)) ? toInteger(frame, value, syntax) : outside(syntax),
  ),
};
