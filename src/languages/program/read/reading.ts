import type { Fairness, Strength } from "../../../model/types";
import type { Graph } from "../../../cfg/graph";
import type { Origin } from "../../../cfg/origin";
import type { Program, Property } from "../../../cfg/program";
import { type Handle } from "../../../cfg/heap";
import { type Closure } from "./callables";
import { placeOf, type Syntax } from "../syntax";
import type { Term } from "../../../cfg/terms";
import type { Interpreter } from "./frame";

/** A function that the top of the program handed over, to be read once that has run. */
export interface Task {
  readonly graph: Graph;
  readonly body: Closure;
  readonly args: readonly Term[];
  /** The call that handed it over. */
  readonly syntax: Syntax;
}

/** All that is known of a program at one size. */
export class Reading implements Program {
  /** Every thread, by name and in order. */
  readonly handles = new Map<string, Handle>();
  readonly tasks: Task[] = [];
  readonly properties: Property[] = [];
  fairness?: Fairness["processes"];
  readonly fairLabels: { readonly label: string; readonly strength: Exclude<Strength, "none"> }[] = [];
  /** The statements in the threads' code, run or not. */
  readonly statements = new Set<Origin>();
  /** The functions whose statements those are. */
  readonly functions = new Set<Syntax>();
  /** The labels that the program speaks of, and where it first does. */
  readonly labelsNamed = new Map<string, Syntax>();
  readonly labels = new Set<string>();
  /** The labels that were met inside `atomic`, or at the top. */
  readonly unseenLabels = new Set<string>();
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

  get threads(): Graph[] {
    return this.tasks.map(({ graph }) => graph).filter(({ handles }) => handles.length > 0);
  }

  get conditions(): Graph[] {
    return this.tasks.map(({ graph }) => graph).filter(({ handles }) => handles.length === 0);
  }

  rebuild(): void {
    this.interpreter.readTasks(this);
  }

  warn(syntax: Syntax, reason: string): void {
    const { file, line, column } = placeOf(syntax);
    this.warnings.add(`${file}:${line}:${column}: ${reason}`);
  }
}

/** Thrown when threads that were read once for all turn out to hand their own arrays or records to others. */
export const NOT_COPIES = Symbol("not copies");
