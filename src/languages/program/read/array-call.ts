import type { Selection } from "../../../cfg/heap";
import { refuse, type Syntax } from "../syntax";
import { constant, count, is, isThing, kindsOf, thingOf, truthy, UNDEFINED, type Term } from "../../../cfg/terms";
import { attempt, fork, merge, pin } from "./cells";
import { checkDense, elementsOf, lengthOf, spread } from "./elements";
import type { Frame, Outcome } from "./frame";
import { makeArray } from "./members";
import { binary } from "./operators";

/** One call of an array's method. */
export class Call {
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
