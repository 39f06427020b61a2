// The methods of arrays. Each is written out an element at a time, so each read of a shared one is a step.
import { isAggregate, type Selection } from "../heap";
import { refuse, type Syntax } from "../syntax";
import { apply, constant, count, FALSE, is, isThing, kindsOf, select, thingOf, TRUE, truthy } from "../terms";
import { UNDEFINED, ZERO, type Term } from "../terms";
import { attempt, fork, hold, merge, pin } from "./cells";
import { checkDense, elementsOf, lengthOf, spread } from "./elements";
import type { Frame, Outcome } from "./frame";
import { addMember, checkGrowth, makeArray, readMember, refuseMember, writeMember } from "./members";
import { binary, toInteger } from "./operators";

/** One call of a method. */
class Call {
  constructor(
    readonly frame: Frame,
    readonly array: Term,
    readonly args: readonly Term[],
    readonly syntax: Syntax,
  ) {}

  /** Calls the callback on one element. */
  visit(value: Term, index: number, ...before: Term[]): Term {
    const { frame, array, args, syntax } = this;
    const callback = args[0] ?? UNDEFINED;
    const selection = thingOf(array);
    const closure = thingOf(callback);
    const isPlain = closure?.kind === "closure" && closure.syntax.params.length <= before.length + 1;
    const position =
      selection?.kind === "selection" && !isPlain
        ? count(selection.items.slice(0, index).map(({ isKept }) => isKept))
        : constant(index);
    const receiver = before.length === 0 ? args[1] : undefined;
    return frame.round(syntax, index).call(callback, [...before, value, position, array], syntax, receiver);
  }

  /** Does the work for each element that is there. */
  each(work: (value: Term, index: number) => Term, otherwise: () => Term): Term[] {
    const { frame, array, syntax } = this;
    checkDense(frame, array, syntax);
    return elementsOf(frame, array, syntax).map(({ isKept, read }, index) =>
      pin(
        frame,
        fork(frame, isKept, () => work(read(), index), otherwise, syntax),
        syntax,
      ),
    );
  }

  /** Stops at the first element that `matches`, with what `answer` makes of its index, or else itself. */
  search(
    matches: (value: Term, index: number) => Term,
    answer: ((index: number) => Term) | undefined,
    none: Term,
  ): Term {
    const { frame, array, syntax } = this;
    const { code } = frame;
    const outcomes: Outcome[] = [];
    checkDense(frame, array, syntax);
    for (const [index, { isKept, read }] of elementsOf(frame, array, syntax).entries()) {
      const [kept, dropped] = code.branch(frame, isKept, syntax);
      attempt(frame, kept, () => {
        const value = answer ? read() : pin(frame, read(), syntax);
        const [found, missed] = code.branch(frame, matches(value, index), syntax);
        outcomes.push(...found.map((flow) => ({ flow, value: answer?.(index) ?? value })));
        dropped.push(...missed);
        return UNDEFINED;
      });
      code.join(frame, dropped);
      if (!code.flow) break;
    }
    return merge(frame, [...outcomes, ...code.take().map((flow) => ({ flow, value: none }))], syntax);
  }

  readonly passes = (value: Term, index: number): Term => truthy(this.visit(value, index));

  readonly isWanted = (value: Term): Term => {
    if (this.args.length > 1) refuse(this.syntax, "a program cannot say where a search starts. Use slice() first.");
    const wanted = this.args[0] ?? UNDEFINED;
    if (wanted.op === "const" && Number.isNaN(wanted.value)) refuse(this.syntax, "a program cannot search for NaN.");
    return binary(this.frame, "===", value, wanted, this.syntax);
  };

  readonly position = (index: number): Term => {
    lengthOf(this.frame, this.array, this.syntax);
    return constant(index);
  };

  /** The indices that `slice` or `fill` covers, given the arguments from this one on. */
  span(first: number): number[] {
    const [start, end] = [first, first + 1].map((at) => {
      const bound = this.args[at] ?? UNDEFINED;
      if (bound.op === "const" && !isThing(bound.value)) return bound.value as number | undefined;
      return refuse(this.syntax, "where this starts and ends must be known at compile time. Write a loop instead.");
    });
    return [...Array(lengthOf(this.frame, this.array, this.syntax)).keys()].slice(start, end);
  }

  values(array = this.array): Term[] {
    checkDense(this.frame, array, this.syntax);
    return spread(this.frame, array, this.syntax).map((read) => pin(this.frame, read(), this.syntax));
  }

  /** The elements of those that are arrays, and the others themselves. */
  flattened(parts: readonly Term[]): Term[] {
    return parts.flatMap((part) => {
      const isArray = kindsOf(part).some((kind) => isThing(kind) && /array|selection/.test(kind.kind));
      return isArray ? this.values(part) : [part];
    });
  }

  made(values: readonly Term[]): Term {
    return makeArray(this.frame, values, this.syntax);
  }

  /** An array of the values that are kept. */
  selected(items: Selection["items"]): Term {
    const open = items.filter(({ isKept }) => !is(isKept, false));
    if (open.every(({ isKept }) => is(isKept, true))) return this.made(open.map(({ value }) => value));
    const selection = this.frame.once(this.syntax, "selection", () => ({ kind: "selection" }) as Selection);
    return constant(Object.assign(selection, { items: open, length: count(open.map(({ isKept }) => isKept)) }));
  }
}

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
  const isNew =
    isAggregate(thing) &&
    thing.isSparse &&
    (frame.isSetUp || (thing.name === undefined && thing.turns === frame.code.turns));
  if (isNew && !thing.outside && indices.length === thing.length && !frame.strand === !thing.home) {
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
