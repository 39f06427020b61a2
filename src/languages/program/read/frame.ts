import type { Graph, Node } from "../../../cfg/graph";
import { Cell } from "../../../cfg/heap";
import type { Origin, Route } from "../../../cfg/origin";
import { originOf, type Syntax } from "../syntax";
import type { Term } from "../../../cfg/terms";
import type { Code, Flow } from "./code";
import type { Reading } from "./reading";

/** A name's cell, or its value if that never changes. Until its declaration has run it has neither. */
export interface Binding {
  readonly isConstant: boolean;
  cell?: Cell;
  value?: Term;
}

export class Scope {
  readonly bindings = new Map<string, Binding>();

  constructor(
    readonly parent?: Scope,
    /** The ids of the loops over all threads that the top of the program made it in. */
    readonly ids: readonly Cell[] = [],
  ) {}

  find(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.find(name);
  }
}

/** What is made on a route lasts between readings. */
export class Context implements Route {
  id?: Cell;
  private made?: Map<Syntax, Map<unknown, unknown>>;

  constructor(
    readonly parent?: Context,
    readonly via?: Syntax,
    readonly round?: unknown,
  ) {}

  once<T>(syntax: Syntax, key: unknown, make: () => T): T {
    this.made ??= new Map();
    let byKey = this.made.get(syntax);
    if (!byKey) this.made.set(syntax, (byKey = new Map()));
    if (!byKey.has(key)) byKey.set(key, make());
    return byKey.get(key) as T;
  }
}

/** A flow, and the value that it brings. */
export interface Outcome {
  readonly flow: Flow;
  readonly value: Term;
}

/** Somewhere to jump to, and the flows that have. */
export interface Exit {
  readonly kind: "break" | "continue" | "return";
  /** The labels that name it. `undefined` among them stands for a jump with none. */
  readonly names: readonly (string | undefined)[];
  readonly labels: readonly Origin[];
  readonly arrivals: Outcome[];
}

export const flowsTo = ({ arrivals }: Exit): Flow[] => arrivals.map(({ flow }) => flow);

/** The parts of the reader that call one another. */
export interface Interpreter {
  readTasks(reading: Reading): void;
  evaluate(frame: Frame, expression: Syntax): Term;
  execute(frame: Frame, statements: readonly Syntax[]): void;
  call(frame: Frame, callee: Term, args: readonly Term[], syntax: Syntax, receiver?: Term): Term;
}

/** Where the reader is. */
export class Frame {
  readonly reading: Reading;
  readonly code: Code;
  readonly context: Context;
  /** The statement that is being read. */
  readonly site: Syntax;
  readonly scope: Scope;
  readonly labels: readonly Origin[];
  readonly exits: readonly Exit[];
  readonly atomic?: Node;
  /** Set inside a condition, which may not change anything. */
  readonly condition?: object;
  /** The head of the innermost loop around it that stays one. */
  readonly loop?: Node;
  readonly isTop?: boolean;
  /** What the top of the program makes here, it makes for each choice of these ids. */
  readonly ids: readonly Cell[];
  /** JavaScript might not run this code, so it is not known to be an error if it fails. */
  readonly isInexact?: boolean;
  readonly depth: number;

  /** There is a frame for every statement and call, and copying field by field is several times quicker. */
  constructor(from: Pick<Frame, "reading" | "code" | "context" | "site"> & Partial<Frame>) {
    this.reading = from.reading;
    this.code = from.code;
    this.context = from.context;
    this.site = from.site;
    this.scope = from.scope ?? new Scope();
    this.labels = from.labels ?? [];
    this.exits = from.exits ?? [];
    this.atomic = from.atomic;
    this.condition = from.condition;
    this.loop = from.loop;
    this.isTop = from.isTop;
    this.ids = from.ids ?? [];
    this.isInexact = from.isInexact;
    this.depth = from.depth ?? 0;
  }

  get graph(): Graph | undefined {
    return this.isTop ? undefined : this.code.graph;
  }

  /** At one size the top of the program simply runs, and leaves no graph. */
  get isImmediate(): boolean {
    return this.isTop === true && !this.reading.size;
  }

  with(changes: Partial<Frame>): Frame {
    return Object.assign(new Frame(this), changes);
  }

  /** The frame for one of several times that the code at `syntax` is read. */
  round(syntax: Syntax, key: unknown): Frame {
    return this.with({ context: this.once(syntax, key, () => new Context(this.context, syntax, key)) });
  }

  /** What was made here in earlier readings, or else a new one. */
  once<T>(syntax: Syntax, key: unknown, make: () => T): T {
    return this.isImmediate ? make() : this.context.once(syntax, key, make);
  }

  cell(name: string | undefined, syntax: Syntax): Cell {
    return new Cell(name, originOf(syntax), this.graph, this.condition, this.context);
  }

  evaluate(expression: Syntax): Term {
    return this.reading.interpreter.evaluate(this, expression);
  }

  execute(statements: readonly Syntax[]): void {
    this.reading.interpreter.execute(this, statements);
  }

  call(callee: Term, args: readonly Term[], syntax: Syntax, receiver?: Term): Term {
    return this.reading.interpreter.call(this, callee, args, syntax, receiver);
  }
}
