import { isList, type Selection } from "../../../cfg/heap";
import { refuse, type Syntax } from "../syntax";
import { constant, count, is, isThing, kindsOf, thingOf, truthy, UNDEFINED, type Term } from "../../../cfg/terms";
import { fork, giving, merge, pin } from "./cells";
import { checkDense, Elements, forEachElement, lengthOf, spread, wideOf, type Visit } from "./elements";
import type { Frame, Outcome } from "./frame";
import { makeArray } from "./aggregates";
import { binary } from "./operators";

/** Whether a function may look at this many arguments. */
export function takes(callback: Term, count: number): boolean {
  const thing = thingOf(callback);
  if (thing?.kind !== "closure") return thing?.kind !== "builtin" || thing.name !== "Boolean";
  const { params } = thing.syntax;
  return params.length >= count || params.some(({ type }) => type === "RestElement");
}

/** One call of an array's method. */
export class Call {
  constructor(
    readonly frame: Frame,
    readonly array: Term,
    readonly args: readonly Term[],
    readonly syntax: Syntax,
  ) {}

  /** Calls the callback on one element. */
  readonly visit = (frame: Frame, value: Term, position: () => Term, ...before: Term[]): Term => {
    const { array, args, syntax } = this;
    const callback = args[0] ?? UNDEFINED;
    const index = takes(callback, before.length + 2) ? position() : UNDEFINED;
    return frame.call(callback, [...before, value, index, array], syntax, before.length === 0 ? args[1] : undefined);
  };

  /** Visits each element that is there. */
  forEach(visit: Visit): void {
    checkDense(this.frame, this.array, this.syntax);
    forEachElement(this.frame, this.array, this.syntax, visit);
  }

  /** Yields a value for each element of an array that is not wide, which is `otherwise` for one that is not there. */
  *each(work: Call["passes"], otherwise: (() => Term) | Term): Generator<Selection["items"][number]> {
    const { array, syntax } = this;
    checkDense(this.frame, array, syntax);
    const elements = new Elements(this.frame, array, syntax).list(this.frame);
    const foresee = this.frame.reading.forecast(elements.length, syntax);
    for (const [at, { isKept, read, position }] of elements.entries()) {
      const frame = this.frame.round(syntax, at);
      foresee(at);
      const value = fork(frame, isKept, () => work(frame, read(frame), position), otherwise, syntax);
      yield { isKept, value: pin(frame, value, syntax) };
    }
  }

  /** Stops at the first element that `matches`, with what `answer` makes of its index, or else itself. */
  search(matches: Call["passes"], answer: ((at: Term) => Term) | undefined, none: Term): Term {
    const { syntax } = this;
    const { code } = this.frame;
    const outcomes: Outcome[] = [];
    this.forEach((frame, read, position, at) => {
      const value = answer ? read() : pin(frame, read(), syntax);
      const [found, missed] = code.branch(frame, matches(frame, value, position), syntax);
      outcomes.push(...found.map((flow) => ({ flow, value: answer?.(at) ?? value })));
      code.join(frame, missed);
    });
    return merge(this.frame, [...outcomes, ...giving(none, code.take())], syntax);
  }

  readonly passes = (frame: Frame, value: Term, position: () => Term): Term =>
    truthy(this.visit(frame, value, position));

  readonly isWanted = (frame: Frame, value: Term): Term => {
    if (this.args.length > 1) refuse(this.syntax, "a program cannot say where a search starts. Use slice() first.");
    const wanted = this.args[0] ?? UNDEFINED;
    if (wanted.op === "const" && Number.isNaN(wanted.value)) refuse(this.syntax, "a program cannot search for NaN.");
    return binary(frame, "===", value, wanted, this.syntax);
  };

  readonly position = (at: Term): Term => {
    const wide = wideOf(this.array);
    if (!wide || wide.kept) lengthOf(this.frame, this.array, this.syntax);
    return at;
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
    return parts.flatMap((part) => (kindsOf(part).some(isList) ? this.values(part) : [part]));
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
