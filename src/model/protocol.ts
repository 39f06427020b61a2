// A system for every number of threads, as plain data. Threads have the ids 0 to N - 1.
import type { ModelError } from "../support/errors";
import type { Domain, Operator, Place, Skipped, Value } from "./types";

/** An expression about any number of threads. Operators mean what they do in a model, but nothing faults. */
export type ProtocolTerm =
  | { readonly op: "const"; readonly value: Value }
  /** N. */
  | { readonly op: "size" }
  /** Any value of the variable that is assigned. */
  | { readonly op: "any" }
  /** A rule's parameter, an update's index or a quantifier's variable: the id of a thread. */
  | { readonly op: "bound"; readonly name: string }
  /** With an index that is no thread's id, the value is unspecified. */
  | { readonly op: "read"; readonly variable: string; readonly args: readonly ProtocolTerm[] }
  /** Whether `args[0]` holds for some thread, or for how many it does. */
  | {
      readonly op: "some" | "tally";
      readonly name: string;
      readonly args: readonly ProtocolTerm[];
      readonly place?: Place;
    }
  | { readonly op: Exclude<Operator, "count" | "in">; readonly args: readonly ProtocolTerm[]; readonly place?: Place };

/** The id of a thread or one of a few other values, such as -1 for nobody. */
export interface IdDomain {
  readonly kind: "id";
  /** Negative numbers and symbols. */
  readonly others: readonly Value[];
  /** It may also be N, as a counter is at the end of its loop. */
  readonly end?: boolean;
  /** What the source's variable holds more than this one: 1, if it counts threads from 1. */
  readonly shift?: number;
}

export interface ProtocolVariable {
  readonly name: string;
  /** How many ids index it: 0 for a global. */
  readonly arity: number;
  readonly domain: Domain | IdDomain;
  /** How to write an element, with `$0`, `$1` for its indexes. Default: `name[$0][$1]`. */
  readonly notation?: string;
  /** Of a program counter. */
  readonly control?: Control;
  /** It never changes, and stands for this term, in which `$0` is its index. */
  readonly definition?: ProtocolTerm;
}

export interface Control {
  /** How to write the thread, with `$0` for its id. */
  readonly thread: string;
  /** For each label, the values that lie inside its statement. */
  readonly labels: readonly (readonly [label: string, values: readonly Value[]])[];
}

export interface Update {
  readonly variable: string;
  /** A parameter of the rule picks one element, and any other name ranges over all threads. */
  readonly index: readonly string[];
  readonly value: ProtocolTerm;
}

/** A guarded, simultaneous assignment, for any choice of threads as parameters. A variable has at most one update. */
export interface Rule {
  readonly name: string;
  /** The first is the thread that moves. Only the guard keeps them apart. */
  readonly parameters: readonly string[];
  readonly guard: ProtocolTerm;
  readonly updates: readonly Update[];
  readonly place?: Place;
}

export interface Safety {
  readonly name: string;
  /** Holds in the states that must not be reached. */
  readonly violation: ProtocolTerm;
}

export interface Protocol {
  readonly name: string;
  /** Present if the system is written for this one N. */
  readonly size?: number;
  readonly variables: readonly ProtocolVariable[];
  readonly initial: ProtocolTerm;
  readonly rules: readonly Rule[];
  readonly properties: readonly Safety[];
  /** The source's other invariants. */
  readonly unread?: readonly Skipped[];
}

/** Something in a correct system that no protocol or no proof can treat. It makes a verdict `unknown`. */
export class Outside extends Error {
  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }

  /** A refusal with n left open need not hold at any one size. */
  static from(error: Outside | ModelError): Outside {
    if (error instanceof Outside) return error;
    const message = `with n left open, ${error.reason.replace(/\.( .*)?$/, "")}`;
    return Object.assign(new Outside(message, error.place), { cause: error });
  }

  get reason(): string {
    const { message, place } = this;
    return place ? `${message}, at ${place.file}:${place.line}: ${place.text.trim()}` : message;
  }
}

/** The key under which a family that was made from a protocol keeps it. */
export const PROTOCOL = Symbol.for("tmmc.protocol");

/** What an element is called, given its indexes. */
export function elementName({ name, notation }: ProtocolVariable, index: readonly (string | number)[]): string {
  return notation === undefined ? name + index.map((at) => `[${at}]`).join("") : fillIn(notation, index);
}

export function fillIn(notation: string, index: readonly (string | number)[]): string {
  return notation.replace(/\$(\d)/g, (whole, position: string) => String(index[Number(position)] ?? whole));
}

/** Every list of this length of the numbers below `n`. */
export function tuples(n: number, length: number): number[][] {
  if (length === 0) return [[]];
  return tuples(n, length - 1).flatMap((start) => Array.from({ length: n }, (_, last) => [...start, last]));
}
