import type { Place } from "../support/place";
import type { ArithmeticOperator } from "./arithmetic";
import type { ErrorCause, Site, Visit } from "./source";
import type { Fairness, TemporalProperty } from "./temporal";

export type { Place };
export type { ErrorCause, Guess, Quotation, Site, Visit, Widening } from "./source";
export type { Automaton, Fairness, Formula, Strength, TemporalProperty } from "./temporal";
export type { Trace, TraceEntry } from "./trace";

/** What a variable can hold. Strings are the symbols of enumerations; numbers are safe integers. */
export type Value = boolean | number | string;

/** The values of a variable. A value's position is `+value`, `value - min` or its index in `values`. */
export type Domain =
  | { readonly kind: "bool" }
  | { readonly kind: "int"; readonly min: number; readonly max: number }
  | { readonly kind: "enum"; readonly values: readonly (string | number)[] };

/** An index into {@link Model.expressions}. */
export type ExprId = number;

/**
 * - `not`; `and`, `or` (any number of operands); `count` (how many operands are true).
 * - `eq` compares two values of any type; `lt` and `le` compare two integers.
 * - `add`, `sub`, `mul`, `div`, `mod`, `min`, `max` take two integers. `div` rounds towards zero and `mod` has the
 *   sign of the dividend.
 * - `case` takes condition, result, condition, result, …, and a last result for when no condition holds.
 * - `set` is the union of its operands, each a value or a set. `in` tests one value against a value or a set.
 *   A set (`set`, `range`, or a `case` with a set among its results) may stand only as the second operand of `in`,
 *   inside another set, or as an assigned or initial value, where it means a free choice.
 */
export type Operator = "not" | "and" | "or" | "count" | "eq" | "lt" | "le" | ArithmeticOperator | "case" | "set" | "in";

/**
 * One node of a model's expression graph. Operands always have smaller ids than the node that uses them.
 *
 * A `fault` node, or a zero divisor, has no value and passes that on to whatever uses it, with three exceptions:
 * an `and` with a false operand, an `or` with a true one, and the parts of a `case` that are not reached.
 */
export type ExprNode =
  | { readonly op: "const"; readonly value: Value }
  /** `next` reads the state after the step. It and `input` occur only in a step's assignments and constraints. */
  | { readonly op: "var" | "next"; readonly variable: number }
  | { readonly op: "input"; readonly input: number }
  | { readonly op: "range"; readonly min: number; readonly max: number }
  | { readonly op: "fault"; readonly reason: string; readonly place?: Place }
  | { readonly op: Operator; readonly args: readonly ExprId[]; readonly place?: Place };

/** The names and indices that lead to an element or a member: `["nodes", 1, "next"]`. */
export type Path = readonly (string | number)[];

/** A state variable. An array is one variable per element, named `a[0]`, `a[1]`, …. */
export interface Variable {
  /** The full name: `x`, `p1.l`. */
  readonly name: string;
  /** What the name spells, if it is in an array or a record. No part of the hash. */
  readonly path?: Path;
  readonly domain: Domain;
  /** The index of the process it is local to, whose steps alone mention it; absent for a global. */
  readonly owner?: number;
  /** Its initial value or set of values, which may read other variables; any value when absent. */
  readonly init?: ExprId;
  /** Where `init` is written. */
  readonly place?: Place;
  /** Made by a compiler, so that traces leave it out. No part of the hash. */
  readonly temporary?: true;
}

/** A value chosen afresh in each step. It is not state. */
export interface Input {
  readonly name: string;
  readonly domain: Domain;
}

export interface Assignment {
  readonly variable: number;
  /** The new value or set of values; any value of the domain when absent. */
  readonly value?: ExprId;
  readonly place?: Place;
}

/** A guarded, simultaneous assignment. A variable is assigned at most once, and keeps its value if it is not. */
export interface Step {
  readonly name: string;
  /** Reads the current state only. */
  readonly guard: ExprId;
  readonly assignments: readonly Assignment[];
  /** Further conditions on the current state, the inputs and the next state. */
  readonly constraints?: readonly ExprId[];
  /** The site that a trace shows for this step: an index into {@link Model.sites}. */
  readonly site?: number;
  /** Every site that the step runs, for coverage. */
  readonly visits?: readonly Visit[];
}

export interface Process {
  readonly name: string;
  readonly steps: readonly Step[];
  /** The local that says where the process is in its program, if it was written in sequential form. */
  readonly programCounter?: number;
  /** Shared by the processes that were made from one description. No part of the hash. */
  readonly group?: string;
}

export interface Invariant {
  readonly name: string;
  /** Reads the current state only. */
  readonly condition: ExprId;
  /** Shown with a `fail`: why another tool might read the specification differently. */
  readonly caveat?: string;
  /** It was written as `AG p` or `G p`, and so speaks only of states that lie on a fair path. */
  readonly onFairPaths?: "ctl" | "ltl";
  /** Present on a program's `no errors` alone: what can go wrong. No part of the hash. */
  readonly errors?: readonly ErrorCause[];
}

/** A specification that is not checked. */
export interface Skipped {
  readonly property: string;
  readonly reason: string;
}

/** A shared-memory system as plain immutable data. At each moment one process takes one of its steps. */
export interface Model {
  readonly format: "tmmc-model";
  readonly version: 1;
  readonly name: string;
  readonly expressions: readonly ExprNode[];
  readonly variables: readonly Variable[];
  readonly inputs: readonly Input[];
  /** Conditions on the initial states, beside each variable's `init`. */
  readonly initial: readonly ExprId[];
  readonly processes: readonly Process[];
  readonly invariants: readonly Invariant[];
  readonly temporal?: readonly TemporalProperty[];
  /** Which paths temporal properties speak of. When absent, each process is weakly fair and a dead end repeats. */
  readonly fairness?: Fairness;
  /** A fault is an error only where it can be reached. When absent it is one in any state. No part of its hash. */
  readonly faults?: "reachable";
  readonly skipped: readonly Skipped[];
  /** The statements and labels of its source. No part of its hash. */
  readonly sites?: readonly Site[];
  /** The hash that it had when its temporal properties were skipped, which older certificates name. */
  readonly formerHash?: string;
  /** What was noticed while reading the model. No part of its hash. */
  readonly warnings: readonly string[];
  /** Names given to expressions, such as SMV's DEFINEs, for use in invariants added later. No part of its hash. */
  readonly definitions?: readonly Definition[];
}

export interface Definition {
  readonly name: string;
  readonly value: ExprId;
  /** It says whether a process is inside a label or, with no label, has finished. */
  readonly at?: { readonly process: number; readonly label?: string };
}

/** Values by variable name. */
export type State = Readonly<Record<string, Value>>;
