import { show } from "./operands";
import { report } from "./session";

type Callable = (...args: never[]) => unknown;

const COUNTS = ["no argument", "one argument", "two arguments", "three arguments", "four arguments"];

const REMEDIES: Readonly<Record<string, string>> = {
  eq: " For one of several values write a.in(…).",
  ne: " For none of several values write a.in(…).not().",
  add: " For several terms write sum(…).",
  set: " For a choice write x.set(oneOf(…)).",
  implies: " Join conditions with all(…) or any(…).",
  invariant: " Join conditions with all(…) or any(…).",
  initially: " Join conditions with all(…) or any(…).",
  step: " Join guards with all(…), and put the updates in one list.",
};

/** Refuses arguments beyond the first `most`, which JavaScript would drop without a word. */
export function checkArity(name: string, most: number, args: ArrayLike<unknown>): void {
  if (args.length <= most) return;
  const list = args[2];
  // `values.map(constant)` passes an index and the list as well.
  if (most === 1 && Array.isArray(list) && Object.is(list[args[1] as number], args[0])) return;
  const surplus = Array.from(args).find((value, at) => at >= most && value !== undefined);
  if (surplus === undefined) return;
  report(`${name}() takes ${COUNTS[most]}, so ${show(surplus)} would be ignored.${REMEDIES[name] ?? ""}`);
}

/** The function, made to refuse more arguments than it has parameters. */
export function strict<Fn extends Callable>(name: string, fn: Fn): Fn {
  const most = fn.length;
  const checked = function (this: unknown, ...args: never[]): unknown {
    if (args.length > most) checkArity(name, most, args);
    return fn.apply(this, args);
  };
  return Object.defineProperty(checked, "name", { value: name }) as Fn;
}

/** Makes each of these methods {@link strict}. */
export function refuseSurplus<T>({ prototype }: { prototype: T }, names: readonly (keyof T & string)[]): void {
  for (const name of names)
    Object.defineProperty(prototype, name, { value: strict(name, prototype[name] as Callable) });
}
