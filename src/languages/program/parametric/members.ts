// Arrays and records: making them, and finding what `base[key]` means.
import type { Term } from "../../../model/protocol";
import * as t from "../../../model/terms";
import { parseFunction, type Syntax } from "../syntax";
import { Graph, type Target } from "./code";
import { type Frame, Scope } from "./frame";
import { forAnyId } from "./scans";
import { type Fixed, type Handle, is, isTerm, type Member, outside, primitive, termOf, UNDEFINED } from "./values";
import type { Value, Wide } from "./values";

export function importValue(value: unknown, syntax: Syntax): Value {
  if (typeof value === "function")
    return { kind: "closure", syntax: parseFunction(value)?.root ?? outside(syntax), scope: new Scope() };
  if (typeof value !== "object" || value === null) return primitive(value, syntax);
  if (!Array.isArray(value)) return { kind: "foreign", object: value };
  return { kind: "array", members: new Map(Array.from(value, (each, at) => [String(at), importValue(each, syntax)])) };
}

/** Only what the top or a thread makes once can be written. */
function kept(frame: Frame, value: Member, syntax: Syntax): Member {
  if (value === t.SIZE || (frame.isGeneric && frame.dimensions.length === 0)) return value;
  return isTerm(value)
    ? frame.store(value, syntax, {}, frame.dimensions)
    : is(value, "location")
      ? value
      : frame.pin(value, syntax);
}

export function makeFixed(
  frame: Frame,
  kind: Fixed["kind"],
  entries: readonly (readonly [string, Value])[],
  syntax: Syntax,
): Fixed {
  return { kind, members: new Map(entries.map(([key, value]) => [key, kept(frame, value, syntax)])) };
}

export function makeArray(frame: Frame, values: readonly Value[], syntax: Syntax): Fixed {
  return makeFixed(
    frame,
    "array",
    values.map((value, at) => [String(at), value]),
    syntax,
  );
}

/** An array of n elements. Only one that the top of the program makes can be written. */
export function makeWide(frame: Frame, make: (frame: Frame, id: Term) => Value, syntax: Syntax): Wide {
  if (!frame.isSetUp) return { kind: "wide", element: forAnyId(frame, frame.freshName(), make, syntax) };
  if (frame.isGeneric && frame.dimensions.length === 0) outside(syntax);
  const element = (outer: Frame, id: Term): Member => {
    const inner = outer.with({ dimensions: [...outer.dimensions, id] });
    const member = kept(inner, make(inner, id), syntax);
    if (inner.dimensions.length > 2) outside(syntax, "an array has more than two dimensions of size n");
    return member;
  };
  return { kind: "wide", element: forAnyId(frame, `$${frame.dimensions.length}`, element, syntax) };
}

/** That a thread is inside the label or, without one, has finished. */
export function isAt(frame: Frame, { group, id }: Handle, label: string | undefined, syntax: Syntax): Term {
  if (frame.isSetUp) outside(syntax);
  return t.read(
    frame.cell(syntax, { owner: undefined, arity: id.length, isBoolean: true, mirror: { group, label } }).key,
    id,
  );
}

/** Each member that `key` may name, and when it does. It is an error for it to name none of an array. */
function locate(frame: Frame, base: Value, key: Term, syntax: Syntax): (readonly [when: Term, member: Member])[] {
  const name = t.valueOf(key);
  const only = (member: Member): [Term, Member][] => [[t.TRUE, member]];
  if (is(base, "wide") && base.element && name === "length" && base.keeps) {
    const counted = frame.freshName();
    return only({ op: "tally", name: counted, args: [base.keeps(t.bound(counted))] });
  }
  if (is(base, "wide") && name === "length") return only(t.SIZE);
  if (is(base, "wide") && base.element && !base.keeps && typeof name !== "string" && !frame.isBoolean(key)) {
    if (!frame.isThread(key))
      frame.code.check(t.and(t.compare("le", t.constant(0), key), t.lt(key, t.SIZE)), frame.at(syntax));
    const member = base.element(key);
    // A record or a row may be kept for longer than its index stays the same.
    return only(isTerm(member) || is(member, "location") ? member : base.element(frame.pin(key, syntax) as Term));
  }
  if (is(base, "array") && name === "length") return only(t.constant(base.members.size));
  if (is(base, "array") && typeof name !== "string" && !frame.isBoolean(key)) {
    const arms = [...base.members.values()].map((member, at) => [t.eq(key, t.constant(at)), member] as const);
    frame.code.check(t.or(...arms.map(([when]) => when)), frame.at(syntax));
    return arms.filter(([when]) => t.valueOf(when) !== false);
  }
  if (is(base, "handle") && name === "done") return only(isAt(frame, base, undefined, syntax));
  if (typeof name !== "string" || name.startsWith('"')) outside(syntax);
  if (is(base, "record")) return only(base.members.get(name) ?? UNDEFINED);
  if (is(base, "foreign"))
    return only(Object.hasOwn(base.object, name) ? importValue(Reflect.get(base.object, name), syntax) : UNDEFINED);
  return is(base, "builtin") && Object.hasOwn(base.members ?? {}, name) ? only(base.members![name]) : outside(syntax);
}

export function memberOf(frame: Frame, base: Value, key: Term, syntax: Syntax): Value {
  const arms = locate(frame, base, key, syntax);
  if (arms.length <= 1) return frame.load(frame.peek(arms[0]?.[1] ?? UNDEFINED), syntax);
  const values = arms.map(([, member]) => termOf(frame.peek(member), syntax));
  if (new Set(values.map((value) => frame.isBoolean(value))).size > 1) outside(syntax);
  return frame.load(
    values.reduceRight((rest, value, at) => t.ite(arms[at][0], value, rest)),
    syntax,
  );
}

export function writeMember(frame: Frame, base: Value, key: Term, value: Value, syntax: Syntax): void {
  const targets = locate(frame, base, key, syntax).map(([when, member]): Target => {
    if (is(member, "location")) return [when, member];
    return outside(
      syntax,
      frame.code instanceof Graph && is(base, "wide")
        ? "a thread writes an array of its own with n elements"
        : undefined,
    );
  });
  frame.write(targets, value, syntax);
}
