// The methods of arrays. Each is written out an element at a time, so each read of a shared one is a step.
import { isAggregate } from "../../../cfg/heap";
import { apply, constant, count, equal, FALSE, is, isThing, not, select, thingOf, TRUE } from "../../../cfg/terms";
import { UNDEFINED, ZERO, type Arm, type Term } from "../../../cfg/terms";
import { outside, refuse, type Syntax } from "../syntax";
import { Call } from "./array-call";
import { fork, hold, pin } from "./cells";
import { checkDense, forEachElement, iteratorOf, lengthOf, spread, wideOf } from "./elements";
import type { Frame } from "./frame";
import { addMember, checkGrowth, clearMembers, isNew } from "./aggregates";
import { readMember, refuseMember, writeMember } from "./members";
import { natively, toInteger } from "./operators";
import { accumulate } from "./repetition";
import { fillHoles, keepWide, mapWide, sliceWide } from "./wide";

function filter(call: Call): Term {
  const { array, syntax } = call;
  checkDense(call.frame, array, syntax);
  if (wideOf(array)) return keepWide(call.frame, array, syntax, call.passes);
  // Between steps a running total is less to remember than every answer.
  let [value, total]: Term[] = [UNDEFINED, ZERO];
  const passes: Call["passes"] = (frame, element, position) => {
    const answer = pin(frame, call.passes(frame, (value = pin(frame, element, syntax)), position), syntax);
    if (thingOf(array)?.kind === "selection" || frame.atomic) return answer;
    total = apply("add", total, count([answer]));
    if (total.op !== "const") total = hold(frame, total, syntax);
    return answer;
  };
  const result = call.selected(Array.from(call.each(passes, FALSE), (answer) => ({ value, isKept: answer.value })));
  const made = thingOf(result);
  if (made?.kind === "selection" && total !== ZERO) made.length = total;
  return result;
}

function map(call: Call): Term {
  const { frame, array, syntax } = call;
  checkDense(frame, array, syntax);
  return wideOf(array) ? mapWide(frame, array, syntax, call.visit) : call.selected([...call.each(call.visit, ZERO)]);
}

function reduce(call: Call): Term {
  const { frame: start, array, syntax } = call;
  let total = call.args.at(1);
  if (wideOf(array)) return reduceWide(call, total);
  if (!total && lengthOf(start, array, syntax) === 0) {
    start.code.check(start, FALSE, "reduce() has no first value, and the array is empty", syntax);
  }
  const next: Call["passes"] = (frame, value, position) => (total ? call.visit(frame, value, position, total) : value);
  for (const { value } of call.each(next, () => total!)) total = value;
  return total!;
}

function reduceWide(call: Call, first: Term | undefined): Term {
  const { frame: start, array, syntax } = call;
  // Between steps, the first element would be read twice.
  if (!first && !start.atomic) outside(syntax);
  return accumulate(start, first ?? readMember(start, array, ZERO, syntax), syntax, (step) =>
    call.forEach((frame, read, position, id) => {
      const next = (): Term => (step(frame, (total) => call.visit(frame, read(), position, total)), UNDEFINED);
      fork(frame, first ? TRUE : not(equal(id, ZERO)), next, () => UNDEFINED, syntax);
    }),
  );
}

function fill(call: Call): Term {
  const { frame, array, args, syntax } = call;
  const value = args[0] ?? UNDEFINED;
  const thing = thingOf(array);
  const isBlank = isAggregate(thing) && thing.isSparse && isNew(frame, thing);
  const indices = wideOf(array) ? undefined : call.span(1);
  if ((!indices || indices.length > 1) && isAggregate(thingOf(value))) {
    frame.reading.warn(
      syntax,
      "fill() makes every element the same object. For one each, write Array.from({ length }, () => …).",
    );
  }
  if (!indices) {
    if (args.length > 1) outside(syntax);
    if (isBlank) return fillHoles(frame, array, syntax, () => ({ value }));
    forEachElement(frame, array, syntax, (inner, _, __, id) => writeMember(inner, array, id, value, syntax));
  } else if (isBlank && indices.length === thing.length) {
    thing.isSparse = false;
    clearMembers(frame, thing);
    for (const index of indices) addMember(frame, thing, String(index), value, syntax);
  } else for (const index of indices) writeMember(frame.round(syntax, index), array, constant(index), value, syntax);
  return array;
}

function push({ frame, array, args, syntax }: Call): Term {
  const thing = thingOf(array);
  if (thing?.kind === "selection" || thing?.kind === "wide") refuseMember(thing, syntax);
  if (thing?.kind !== "array") refuse(syntax, "the length of an array cannot change as threads run.");
  checkGrowth(frame, thing, syntax);
  for (const value of args) addMember(frame, thing, String(thing.length), value, syntax);
  return constant(thing.length);
}

function at({ frame, array, args, syntax }: Call): Term {
  const index = toInteger(frame, args[0] ?? ZERO, syntax);
  const fromEnd = apply("add", index, wideOf(array) ? frame.reading.size! : constant(lengthOf(frame, array, syntax)));
  const counted: Arm = [apply("lt", index, ZERO), fromEnd];
  return readMember(frame, array, select([counted, [TRUE, index]]), syntax);
}

function reverse(call: Call): Term {
  const { frame, array, syntax } = call;
  checkDense(frame, array, syntax);
  const reads = spread(frame, array, syntax);
  for (let low = 0, high = reads.length - 1; low < high; low++, high--) {
    const [first, last] = [low, high].map((index) => pin(frame, reads[index](), syntax));
    writeMember(frame, array, constant(low), last, syntax);
    writeMember(frame, array, constant(high), first, syntax);
  }
  return array;
}

function slice(call: Call): Term {
  const { frame, array, args, syntax } = call;
  checkDense(frame, array, syntax);
  if (wideOf(array) && args.length === 0) return keepWide(frame, array, syntax);
  if (wideOf(array)) {
    const bounds = [args[0], !args[1] || is(args[1], undefined) ? frame.reading.size! : args[1]];
    const integers = bounds.map((bound) => toInteger(frame, bound, syntax));
    return sliceWide(frame, array, integers, syntax);
  }
  const reads = spread(frame, array, syntax);
  return call.made(call.span(0).map((index) => pin(frame, reads[index](), syntax)));
}

function flat(call: Call): Term {
  const { frame, array, args, syntax } = call;
  if (args.length > 0) refuse(syntax, "a program's flat() takes no depth.");
  checkDense(frame, array, syntax);
  return call.made(spread(frame, array, syntax).flatMap((read) => call.flattened([pin(frame, read(), syntax)])));
}

function join(call: Call): Term {
  const [separator, ...parts] = [call.args[0] ?? UNDEFINED, ...call.values()].map((term) =>
    term.op === "const" && !isThing(term.value)
      ? term.value
      : refuse(call.syntax, "join() needs values that are known at compile time."),
  );
  return constant(natively(() => parts.join(separator as string), call.syntax));
}

function every(call: Call): Term {
  const fails: Call["passes"] = (...each) => apply("not", call.passes(...each));
  return call.search(fails, () => FALSE, TRUE);
}

const MISSING = constant(-1);

const METHODS: Readonly<Record<string, (call: Call) => Term>> = {
  every,
  some: (call) => call.search(call.passes, () => TRUE, FALSE),
  find: (call) => call.search(call.passes, undefined, UNDEFINED),
  findIndex: (call) => call.search(call.passes, call.position, MISSING),
  includes: (call) => call.search(call.isWanted, () => TRUE, FALSE),
  indexOf: (call) => call.search(call.isWanted, call.position, MISSING),
  forEach: (call) => (call.forEach((frame, read, position) => call.visit(frame, read(), position)), UNDEFINED),
  keys: ({ frame, array, syntax }) => iteratorOf(frame, array, "keys", syntax),
  entries: ({ frame, array, syntax }) => iteratorOf(frame, array, "entries", syntax),
  concat: (call) => call.made(call.flattened([call.array, ...call.args])),
  filter,
  map,
  reduce,
  fill,
  push,
  at,
  reverse,
  slice,
  flat,
  join,
};

export function callArrayMethod(frame: Frame, array: Term, name: string, args: readonly Term[], syntax: Syntax): Term {
  if (!Object.hasOwn(METHODS, name)) {
    const advice = /^(pop|shift|unshift|splice)$/.test(name)
      ? "An array's length is fixed: keep a count or an index beside it."
      : `It has ${Object.keys(METHODS).join(", ")}.`;
    refuse(syntax, `a program cannot use ${name}() on an array. ${advice}`);
  }
  const pinned = args.map((arg) => pin(frame, arg, syntax));
  return METHODS[name](new Call(frame, pin(frame, array, syntax), pinned, syntax));
}
