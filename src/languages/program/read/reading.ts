import type { Fairness, Strength } from "../../../model/types";
import type { Label, Strand } from "../graph";
import type { Closure, Handle } from "../heap";
import { placeOf, type Syntax } from "../syntax";
import type { Term } from "../terms";
import type { Interpreter } from "./frame";

/** A function that the top of the program handed over, to be read once that has run. */
export interface Task {
  readonly strand: Strand;
  readonly body: Closure;
  readonly args: readonly Term[];
  /** The call that handed it over. */
  readonly syntax: Syntax;
}

export type Property = { readonly name: string } & (
  | { readonly kind: "invariant"; readonly condition: Strand }
  | { readonly kind: "leadsTo"; readonly trigger: Strand; readonly response: Strand }
  | { readonly kind: "deadlock" }
);

/** All that is known of a program at one size. */
export class Reading {
  /** Every thread, by name and in order. */
  readonly handles = new Map<string, Handle>();
  readonly tasks: Task[] = [];
  readonly properties: Property[] = [];
  fairness?: Fairness["processes"];
  readonly fairLabels: { readonly label: string; readonly strength: Exclude<Strength, "none"> }[] = [];
  /** The statements in the threads' code, run or not. */
  readonly statements = new Set<Syntax>();
  /** The functions whose statements those are. */
  readonly functions = new Set<Syntax>();
  /** The labels that the program speaks of, and where it first does. */
  readonly labelsNamed = new Map<string, Syntax>();
  /** The labelled statements that were met outside `atomic`, and inside. */
  readonly labelsMet = { open: new Set<Label>(), atomic: new Set<Label>() };
  readonly warnings = new Set<string>();
  /** The stand-ins for objects and functions from outside the program. */
  readonly imported = new Map<unknown, Term>();
  /** Something that the threads were read with has turned out false. */
  isStale = false;
  /** How many rounds of loops the top of the program has run. */
  rounds = 0;

  constructor(
    readonly interpreter: Interpreter,
    /** Whether threads that ignore `me` are read once for all. */
    readonly sharesCode: boolean,
  ) {}

  get threads(): Strand[] {
    return this.tasks.map(({ strand }) => strand).filter(({ handles }) => handles.length > 0);
  }

  get conditions(): Strand[] {
    return this.tasks.map(({ strand }) => strand).filter(({ handles }) => handles.length === 0);
  }

  warn(syntax: Syntax, reason: string): void {
    const { file, line, column } = placeOf(syntax);
    this.warnings.add(`${file}:${line}:${column}: ${reason}`);
  }
}

/** Thrown when threads that were read once for all turn out to hand their own arrays or records to others. */
export const NOT_COPIES = Symbol("not copies");
