import type { Outside } from "../../../model/protocol";
import { checkSize } from "../../../model/size";
import type { Fairness, Strength } from "../../../model/types";
import type { Graph } from "../../../cfg/graph";
import type { Origin } from "../../../cfg/origin";
import type { OpenProgram, Property } from "../../../cfg/program";
import type { Handle } from "../../../cfg/heap";
import type { Closure } from "./callables";
import { placeOf, refuse, type Syntax, type Unit } from "../syntax";
import type { Term } from "../../../cfg/terms";
import type { Interpreter } from "./frame";
import { Slips } from "./slips";

/** A function that the top of the program handed over, to be read once that has run. */
export interface Task {
  readonly graph: Graph;
  readonly body: Closure;
  readonly args: readonly Term[];
  /** Whether there is such a thread. */
  readonly exists: Term;
  /** The call that handed it over. */
  readonly syntax: Syntax;
}

/** How many calls one thread, one condition or the top may make. Deep in a recursion, a call counts for more. */
const CALLS = { most: 3_000_000, deep: 22, weight: 50 };

/** All that is known of a program, at one size or with n left open. */
export class Reading implements OpenProgram {
  readonly top: Graph = { handles: [], nodes: [] };
  readonly unread = new Map<Graph, Outside>();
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
  readonly slips = new Slips();
  readonly labels = new Set<string>();
  readonly warnings = new Set<string>();
  /** The stand-ins for objects and functions from outside the program. */
  readonly imported = new Map<unknown, Term>();
  /** Something that the threads were read with has turned out false. */
  isStale = false;
  /** How many rounds of loops the top of the program has run. */
  rounds = 0;
  calls = 0;
  /** How many elements and fields have been made. */
  members = 0;

  constructor(
    readonly interpreter: Interpreter,
    /** Whether threads that ignore `me` are read once for all. */
    readonly sharesCode: boolean,
    /** The functions from outside the program. Readings that share them can be compared. */
    readonly units: Map<object, Unit>,
    /** n, if it is left open. */
    readonly size?: Term,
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

  /** With n open, the top is read more than once. */
  forgetTop(): void {
    this.handles.clear();
    this.tasks.length = this.properties.length = this.fairLabels.length = this.calls = 0;
    this.fairness = undefined;
  }

  countCall(depth: number, syntax: Syntax): void {
    if ((this.calls += depth > CALLS.deep ? CALLS.weight : 1) <= CALLS.most) return;
    refuse(syntax, "the program is too large: calls are written out at compile time, and this makes too many.");
  }

  /** Call what it returns before each round. It refuses early what would make several times too many variables. */
  forecast(rounds: number, syntax: Syntax): (done: number) => void {
    const before = this.members;
    return (done) =>
      done === 8 && checkSize("variables", ((this.members - before) * rounds) / done / 4, placeOf(syntax));
  }

  warn(syntax: Syntax, reason: string): void {
    const { file, line, column } = placeOf(syntax);
    this.warnings.add(`${file}:${line}:${column}: ${reason}`);
  }
}

/** Thrown when threads that were read once for all turn out to hand their own arrays or records to others. */
export const NOT_COPIES = Symbol("not copies");
