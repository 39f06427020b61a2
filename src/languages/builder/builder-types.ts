import type { Strength } from "../../model/types";
import type { ArrayVar, BoolVar, EnumVar, IntVar, Update } from "./expression-types";
import type { BoolExpr, Choice, EnumExpr, IntExpr } from "./expression-types";

/** `T`, in a position from which the compiler is not to infer it. The kernel's TypeScript has no `NoInfer`. */
type Given<T> = [T][T extends unknown ? 0 : never];

/** Where a variable starts: at a value, at an expression over earlier variables, or at any of several. */
export type Initial<V, E> = V | E | Choice<V> | readonly (V | E)[];

/** Where an array's elements start: all alike, or each at what a function makes of its index. */
export type ArrayInitial<V, E> = V | E | Choice<V> | ((index: number) => Initial<V, E>);

export interface IntOptions<Init = Initial<number, IntExpr>> {
  /** The least value, which may be negative. */
  readonly min: number;
  /** The greatest value. */
  readonly max: number;
  /** The initial value or values. Default: any value of the range. */
  readonly init?: Init;
}

export interface EnumOptions<V extends string | number, Init = Initial<Given<V>, EnumExpr<Given<V>>>> {
  /** The values it can hold. */
  readonly values: readonly V[];
  /** The initial value or values. Default: any of `values`. */
  readonly init?: Init;
}

export interface ArrayOptions<Init> {
  /** The number of elements. */
  readonly length: number;
  /** The initial value of every element, or a function from an index to that element's. Default: any value. */
  readonly init?: Init;
}

/** Declares variables: globals on the system, locals on a process. */
export interface Declarations {
  /** A boolean: `bool("x", true)`. Without `init` it starts at either value. */
  bool(name: string, init?: Initial<boolean, BoolExpr>): BoolVar;
  /** A bounded integer: `int("l", { min: 0, max: 3, init: 0 })`. */
  int(name: string, options: IntOptions): IntVar;
  /** An enumeration: `enum("mode", { values: ["idle", "busy"], init: "idle" })`. */
  enum<V extends string | number>(name: string, options: EnumOptions<V>): EnumVar<V>;
  /** An array of booleans: `boolArray("flag", { length: n, init: false })`. */
  boolArray(name: string, options: ArrayOptions<ArrayInitial<boolean, BoolExpr>>): ArrayVar<BoolVar>;
  /** An array of bounded integers: `intArray("level", { length: n, min: 0, max: n, init: 0 })`. */
  intArray(name: string, options: ArrayOptions<unknown> & IntOptions<ArrayInitial<number, IntExpr>>): ArrayVar<IntVar>;
  /** An array of enumerations: `enumArray("line", { length: n, values: ["clean", "dirty"], init: "clean" })`. */
  enumArray<V extends string | number>(
    name: string,
    options: ArrayOptions<unknown> & EnumOptions<V, ArrayInitial<Given<V>, EnumExpr<Given<V>>>>,
  ): ArrayVar<EnumVar<V>>;
}

/** One atomic statement of a {@link ProcessBuilder.loop}. Its parts all read the state before it; `{}` just moves on. */
export interface Statement<Label extends string = string> {
  /** The process waits here until this holds. */
  readonly await?: BoolExpr;
  /** Simultaneous assignments. */
  readonly assign?: readonly Update[];
  /** Continues at `then` if this holds, and at `else` if not. */
  readonly branch?: BoolExpr;
  /** Where to continue when `branch` holds. Default: the next statement. */
  readonly then?: Label | readonly Label[];
  /** Where to continue when `branch` does not hold. Default: the next statement. */
  readonly else?: Label | readonly Label[];
  /** Where to continue; with a list, at any of them. Default: the next statement, or the first after the last. */
  readonly goto?: Label | readonly Label[];
}

/** Defines one process: its locals and its steps. */
export interface ProcessBuilder extends Declarations {
  /** The process's name, such as `p1`. */
  readonly name: string;
  /** Its number among the processes of its kind, from 1, as in its name. */
  readonly id: number;
  /** The same from 0, for indexing arrays. */
  readonly index: number;
  /**
   * An atomic step that can be taken whenever `guard` holds. The updates are simultaneous: all read the state before
   * the step, and variables that are not listed keep their values.
   *
   * @example p.step("request", l.eq(1).and(x), [x.set(false), l.set(2)]);
   */
  step(name: string, guard: BoolExpr, updates: readonly Update[]): void;
  /** An atomic step that can always be taken. */
  step(name: string, updates: readonly Update[]): void;
  /**
   * The process as an endless loop of labelled statements, each one atomic step named by its label. Returns the
   * program counter, a local called `pc` whose value is the label of the statement that comes next.
   *
   * @example
   * const pc = p.loop({
   *   idle: {},
   *   request: { await: x, assign: [x.set(false)] },
   *   critical: {},
   *   release: { assign: [x.set(true)] },
   * });
   */
  loop<Label extends string>(statements: { readonly [L in Label]?: Statement<Given<Label>> }): EnumExpr<Label>;
  /**
   * Lets the process stay for ever at a label of its loop, or where a condition holds, though scheduling is fair: it
   * need not ever ask for the lock. This adds a step that changes nothing.
   */
  idle(where: string | BoolExpr): void;
  /**
   * Makes a step, or a label of the loop, fair on its own account. `"weak"`, the default: if it stays enabled, it is
   * eventually taken. `"strong"`: also if it is only enabled again and again.
   */
  fair(step: string, strength?: "weak" | "strong"): void;
}

/** Defines a system: its globals, its processes and its invariants. */
export interface SystemBuilder extends Declarations {
  /** One process. Returns what `define` returns, which is how invariants get at its locals. */
  process<T>(name: string, define: (p: ProcessBuilder) => T): T;
  /**
   * `count` processes, named `prefix` and a number from 1. `define` runs once for each, with its index from 0.
   * Returns the list of what it returned, which is how invariants get at the locals.
   */
  processes<T>(prefix: string, count: number, define: (p: ProcessBuilder, index: number) => T): T[];
  /** A condition to check in every reachable state. It may read the locals of any process. */
  invariant(name: string, condition: BoolExpr): void;
  /** The invariant that some process can take a step, by default named `deadlock-free`. It covers later steps too. */
  deadlockFree(name?: string): void;
  /** On every fair path, whenever `trigger` holds, `response` holds then or later. Both may read any locals. */
  leadsTo(name: string, trigger: BoolExpr, response: BoolExpr): void;
  /**
   * How fairly the processes are scheduled, for `leadsTo`. `"weak"`, the default: one that can always move eventually
   * does. `"strong"`: so does one that can move again and again. `"none"`: any may be passed over for ever.
   */
  fairness(strength: Strength): void;
  /** Keeps only the initial states that satisfy the condition. It may read the locals of any process. */
  initially(condition: BoolExpr): void;
  /** Names an expression, so that `withInvariant` can use it later. Returns the expression. */
  define<E extends BoolExpr | IntExpr | EnumExpr>(name: string, value: E): E;
}
