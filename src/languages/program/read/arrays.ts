// The methods of arrays. Each is written out an element at a time, so each read of a shared one is a step.
import { isAggregate } from "../../../cfg/heap";
import { refuse, type Syntax } from "../syntax";
import {
  apply,
  constant,
  count,
  FALSE,
  isThing,
  select,
  thingOf,
  TRUE,
  UNDEFINED,
  ZERO,
  type Term,
} from "../../../cfg/terms";
import { Call } from "./array-call";
import { fork, hold, pin } from "./cells";
import { checkDense, elementsOf, lengthOf, spread } from "./elements";
import type { Frame } from "./frame";
import { addMember, checkGrowth, readMember, refuseMember, writeMember } from "./members";
import { toInteger } from "./operators";

function filter(call: Call): Term {
  const { frame, syntax } = call;
  const values: Term[] = [];
  // Between steps a running total is less to remember than every answer.
  let total: Term = ZERO;
  const selection = thingOf(call.array);
  const kept = call.each(
    (value, index) => {
      const answer = pin(frame, call.passes((values[index] = pin(frame, value, syntax)), index), syntax);
      if (selection?.kind === "selection" || frame.atomic) return answer;
      total = apply("add", total, count([answer]));
      if (total.op !== "const") total = hold(frame, total, syntax);
      return answer;
    },
    () => FALSE,
  );
  const result = call.selected(kept.map((isKept, index) => ({ value: values[index], isKept })));
  const made = thingOf(result);
  if (made?.kind === "selection" && total !== ZERO) made.length = total;
  return result;
}

function map(call: Call): Term {
  const values = call.each(
    (value, index) => call.visit(value, index),
    () => ZERO,
  );
  const elements = elementsOf(call.frame, call.array, call.syntax);
  return call.selected(values.map((value, index) => ({ value, isKept: elements[index].isKept })));
}

function reduce(call: Call): Term {
  let total = call.args.at(1);
  if (!total && lengthOf(call.frame, call.array, call.syntax) === 0) {
    call.frame.code.check(call.frame, FALSE, "reduce() has no first value, and the array is empty", call.syntax);
  }
  const { frame, array, syntax } = call;
  checkDense(frame, array, syntax);
  for (const [index, { isKept, read }] of elementsOf(frame, array, syntax).entries()) {
    const before = total;
    const next = (): Term => (before ? call.visit(read(), index, before) : read());
    total = pin(
      frame,
      fork(frame, isKept, next, () => before!, syntax),
      syntax,
    );
  }
  return total!;
}

function fill(call: Call): Term {
  const { frame, array, args, syntax } = call;
  const value = args[0] ?? UNDEFINED;
  const indices = call.span(1);
  if (indices.length > 1 && isAggregate(thingOf(value))) {
    frame.reading.warn(
      syntax,
      "fill() makes every element the same object. For one each, write Array.from({ length }, () => …).",
    );
  }
  const thing = thingOf(array);
  const isNew = isAggregate(thing) && thing.isSparse && (frame.isSetUp || thing.turns === frame.code.turns);
  if (isNew && !thing.outside && indices.length === thing.length && thing.home === frame.graph) {
    thing.isSparse = false;
    thing.length = 0;
    for (const index of indices) addMember(frame, thing, String(index), value, syntax);
  } else for (const index of indices) writeMember(frame, array, constant(index), value, syntax);
  return array;
}

function push({ frame, array, args, syntax }: Call): Term {
  const thing = thingOf(array);
  if (thing?.kind === "selection") refuseMember(thing, syntax);
  if (thing?.kind !== "array") refuse(syntax, "the length of an array cannot change as threads run.");
  checkGrowth(frame, thing, syntax);
  for (const value of args) addMember(frame, thing, String(thing.length), value, syntax);
  return constant(thing.length);
}

function at({ frame, array, args, syntax }: Call): Term {
  const index = toInteger(frame, args[0] ?? ZERO, syntax);
  const fromEnd = apply("add", index, constant(lengthOf(frame, array, syntax)));
  return readMember(
    frame,
    array,
    select([
      [apply("lt", index, ZERO), fromEnd],
      [TRUE, index],
    ]),
    syntax,
  );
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
  checkDense(call.frame, call.array, call.syntax);
  const reads = spread(call.frame, call.array, call.syntax);
  return call.made(call.span(0).map((index) => pin(call.frame, reads[index](), call.syntax)));
}

function flat(call: Call): Term {
  if (call.args.length > 0) refuse(call.syntax, "a program's flat() takes no depth.");
  checkDense(call.frame, call.array, call.syntax);
  return call.made(
    spread(call.frame, call.array, call.syntax).flatMap((read) =>
      call.flattened([pin(call.frame, read(), call.syntax)]),
    ),
  );
}

function join(call: Call): Term {
  const [separator, ...parts] = [call.args[0] ?? UNDEFINED, ...call.values()].map((term) =>
    term.op === "const" && !isThing(term.value)
      ? term.value
      : refuse(call.syntax, "join() needs values that are known at compile time."),
  );
  return constant(parts.join(separator as string));
}

const MISSING = constant(-1);

const METHODS: Readonly<Record<string, (call: Call) => Term>> = {
  every: (call) =>
    call.search(
      (value, index) => apply("not", call.passes(value, index)),
      () => FALSE,
      TRUE,
    ),
  some: (call) => call.search(call.passes, () => TRUE, FALSE),
  find: (call) => call.search(call.passes, undefined, UNDEFINED),
  findIndex: (call) => call.search(call.passes, call.position, MISSING),
  includes: (call) => call.search(call.isWanted, () => TRUE, FALSE),
  indexOf: (call) => call.search(call.isWanted, call.position, MISSING),
  forEach: (call) => (
    call.each(
      (value, index) => (call.visit(value, index), UNDEFINED),
      () => UNDEFINED,
    ),
    UNDEFINED
  ),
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
      : `It has ${Object.keys(METHODS).join(", ")}, and keys and entries in for…of.`;
    refuse(syntax, `a program cannot use ${name}() on an array. ${advice}`);
  }
  const pinned = args.map((arg) => pin(frame, arg, syntax));
  return METHODS[name](new Call(frame, pin(frame, array, syntax), pinned, syntax));
}
