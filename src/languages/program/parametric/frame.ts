// Where the reader is, and how it reads and writes cells from there.
import type { Term } from "../../../model/protocol";
import * as t from "../../../model/terms";
import { type Syntax, textOf } from "../syntax";
import { type Code, type Flow, Graph, type Instant, type Position, type Target } from "./code";
import {
  at,
  type Bounded,
  type Cell,
  type Closure,
  type Group,
  is,
  isTerm,
  type Location,
  type Member,
} from "./values";
import { NULL, outside, termOf, UNDEFINED, type Value } from "./values";

const MOST_CELLS = 20_000;

const isBelowSize = (term: Term): boolean =>
  term.op === "add" && term.args[0].op === "size" && t.valueOf(term.args[1]) === -1;

export class Scope {
  readonly bindings = new Map<string, Member>();

  constructor(private readonly parent?: Scope) {}

  find(name: string): Member | undefined {
    return this.bindings.get(name) ?? this.parent?.find(name);
  }
}

export interface Outcome {
  readonly flow: Flow;
  readonly value: Value;
}

/** Somewhere to jump to, and the flows that have. */
export interface Exit {
  readonly kind: "break" | "continue" | "return";
  /** `undefined` among them stands for a jump without a label. */
  readonly names: readonly (string | undefined)[];
  readonly labels: Position["labels"];
  readonly arrivals: Outcome[];
}

export interface Property {
  readonly name: string;
  readonly kind: "invariant" | "deadlock" | "temporal";
  readonly conditions: readonly Closure[];
}

/** All that one reading of a program gathers. */
export interface Reading {
  readonly cells: Map<string, Cell>;
  readonly groups: Group[];
  readonly properties: Property[];
  /** The names of the threads that steps and conditions choose. */
  readonly chosen: string[];
  /** The top's cells that threads write, by key. The others are constants. It outlasts the reading. */
  readonly written: Set<string>;
  names: number;
  evaluate(frame: Frame, expression: Syntax): Value;
  call(frame: Frame, callee: Value, args: readonly Value[], syntax: Syntax): Value;
}

export class Frame {
  scope = new Scope();
  labels: Position["labels"] = [];
  exits: readonly Exit[] = [];
  group?: Group;
  /** The top of the program. */
  isSetUp = false;
  /** The indexes of the arrays that the top is making. */
  dimensions: readonly Term[] = [];
  /** The code is read once for all ids. */
  isGeneric = false;
  depth = 0;

  constructor(
    readonly reading: Reading,
    public code: Code,
  ) {}

  with(changes: Partial<Frame>): Frame {
    return Object.assign(new Frame(this.reading, this.code), this, changes);
  }

  at(syntax: Syntax): Position {
    return { syntax, labels: this.labels };
  }

  evaluate(syntax: Syntax): Value {
    return this.reading.evaluate(this, syntax);
  }

  call(callee: Value, args: readonly Value[], syntax: Syntax): Value {
    return this.reading.call(this, callee, args, syntax);
  }

  freshName(): string {
    return `j${this.reading.names++}`;
  }

  /** Any thread's id. */
  chooseThread(syntax: Syntax): Term {
    if (this.isSetUp || this.isGeneric) outside(syntax);
    this.reading.chosen.push(this.freshName());
    return t.bound(this.reading.chosen.at(-1)!);
  }

  cell(syntax: Syntax, facts: Partial<Cell> = {}): Cell {
    const { cells } = this.reading;
    if (cells.size > MOST_CELLS) outside(syntax, "the program is too large to be read for every n");
    const cell = { key: `c${cells.size}`, order: cells.size, arity: 0, syntax, owner: this.group, writes: 0, ...facts };
    cells.set(cell.key, cell);
    return cell;
  }

  /** A new cell that holds this value. */
  store(value: Bounded, syntax: Syntax, facts: Partial<Cell> = {}, index: readonly Term[] = []): Location {
    const location: Location = {
      kind: "location",
      cell: this.cell(syntax, { arity: index.length, limit: value.limit, ...facts }),
      index,
    };
    if (value === UNDEFINED && !facts.isFixed) {
      const unset = this.cell(syntax, { owner: undefined, unset: location.cell });
      this.code.write([[t.TRUE, location]], t.read(unset.key), this.at(syntax));
    } else this.put([[t.TRUE, location]], value.limit ? ({ ...value, limit: undefined } as Bounded) : value, syntax);
    return location;
  }

  cellsIn(term: Term): Cell[] {
    return [...t.subterms([term])].flatMap((part) =>
      part.op === "read" ? this.reading.cells.get(part.variable)! : [],
    );
  }

  isBoolean(term: Term): boolean {
    if (term.op === "const") return typeof term.value === "boolean";
    if (term.op === "read") {
      const cell = this.reading.cells.get(term.variable)!;
      return ((cell.unset ?? cell).isBoolean ??= false);
    }
    return term.op === "case" ? this.isBoolean(term.args[1]) : /^(not|and|or|eq|lt|le|some)$/.test(term.op);
  }

  /** Whether the term is a thread's id in every state. What a loop carries from round to round is named too. */
  isThread(term: Term): boolean {
    return (term.op === "bound" && !this.reading.cells.has(term.name)) || t.valueOf(term) === 0;
  }

  truthy(value: Value): Term {
    if (!isTerm(value)) return t.TRUE;
    if (this.isBoolean(value)) return value;
    return t.not(t.or(...[t.constant(0), NULL, UNDEFINED, t.constant('""')].map((falsy) => t.eq(value, falsy))));
  }

  branch(condition: Value, syntax: Syntax): [yes: Flow[], no: Flow[]] {
    return this.code.branch(this.truthy(condition), this.at(syntax));
  }

  join(flows: readonly Flow[], syntax: Syntax): void {
    this.code.join(flows, this.at(syntax));
  }

  /** A member's value, without the step that reading it may need. */
  peek(member: Member): Value {
    if (!is(member, "location")) return member;
    const { initial, key } = member.cell;
    return initial && !this.reading.written.has(key) ? at(initial, member.index) : this.code.valueAt(member);
  }

  /** Takes the step that reads what `peek` gave, if it needs one. */
  load(value: Value, syntax: Syntax): Value {
    if (!(this.code instanceof Graph) || !isTerm(value) || this.cellsIn(value).every(({ owner }) => owner))
      return value;
    this.code.emit({ op: "access", word: `read ${textOf(syntax)}` }, this.at(syntax));
    return this.code.valueAt(this.store(value, syntax, { isFixed: true }));
  }

  read(member: Member, syntax: Syntax): Value {
    return is(member, "location") ? this.load(this.peek(member), syntax) : member;
  }

  isStable(term: Term): boolean {
    return !(this.code instanceof Graph) || this.cellsIn(term).every(({ isFixed }) => isFixed);
  }

  /** The present value, whatever is written later. */
  pin(value: Value, syntax: Syntax): Value {
    if (is(value, "handle")) return { ...value, id: value.id.map((id) => this.pin(id, syntax) as Term) };
    return !isTerm(value) || this.isStable(value)
      ? value
      : this.code.valueAt(this.store(value, syntax, { isFixed: true }));
  }

  write(targets: readonly Target[], given: Value, syntax: Syntax): void {
    const value = termOf(given, syntax);
    if ((value as Bounded).limit) outside(syntax);
    for (const [when, { cell }] of targets) {
      cell.writes++;
      if (!cell.owner && !this.isSetUp) this.reading.written.add(cell.key);
      if (!cell.limit) continue;
      const [min, max] = cell.limit;
      const isInside = t.and(
        t.compare("le", min, value),
        isBelowSize(max) ? t.lt(value, t.SIZE) : t.compare("le", value, max),
      );
      this.code.check(t.or(t.not(when), t.eq(value, NULL), t.eq(value, UNDEFINED), isInside), this.at(syntax), "doubt");
    }
    if (this.code instanceof Graph && targets.some(([, { cell }]) => !cell.owner)) {
      this.code.emit({ op: "access", word: `write ${textOf(syntax)}` }, this.at(syntax));
    }
    this.put(targets, value, syntax);
  }

  /** Works out a value from these flows. */
  attempt(from: readonly Flow[], work: () => Value, syntax: Syntax): Outcome[] {
    this.join(from, syntax);
    const value = this.code.flow ? work() : UNDEFINED;
    return this.code.take().map((flow) => ({ flow, value }));
  }

  /** Goes on from all the outcomes, with the value of whichever it was. */
  merge(outcomes: readonly Outcome[], syntax: Syntax): Value {
    const first = outcomes[0]?.value ?? UNDEFINED;
    if (outcomes.every(({ value }) => value === first))
      return (
        this.join(
          outcomes.map(({ flow }) => flow),
          syntax,
        ),
        first
      );
    const location: Location = { kind: "location", cell: this.cell(syntax, { isFixed: true }), index: [] };
    const flows = outcomes.flatMap(({ flow, value }) => {
      this.code.flow = flow;
      this.put([[t.TRUE, location]], termOf(value, syntax), syntax);
      return this.code.take();
    });
    this.join(flows, syntax);
    return this.code.valueAt(location);
  }

  /** Ends the instant that was read in place of this frame's graph, and makes it one step. */
  commit(instant: Instant, word: string, syntax: Syntax): void {
    const graph = this.code as Graph;
    const position = this.at(syntax);
    graph.emit({ op: "access", word }, position);
    for (const { when, op, syntax: cause } of instant.failures) graph.check(t.not(when), this.at(cause), op);
    graph.emit({ op: "branch", condition: instant.reached }, position);
    if (instant.flow) graph.emit({ op: "assign", store: instant.flow.store }, position);
    else graph.take();
  }

  private put(targets: readonly Target[], value: Term, syntax: Syntax): void {
    for (const [, { cell }] of targets) {
      cell.isBoolean ??= this.isBoolean(value);
      if (cell.isBoolean !== this.isBoolean(value))
        outside(syntax, `${cell.name ?? "a value"} is sometimes a boolean and sometimes not`);
    }
    this.code.write(targets, value, this.at(syntax));
  }
}
