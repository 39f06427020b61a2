// The two ways to record what code does: as a graph, between whose nodes other threads run, or as one instant.
import type { Term } from "../../../model/protocol";
import * as t from "../../../model/terms";
import type { Syntax, SyntaxOf } from "../syntax";
import { at, type Cell, indexNames, type Location } from "./values";

/** What cells hold, in terms of an earlier state and of their indexes. The others are as they were. */
export type Store = ReadonlyMap<Cell, Term>;

export type Instruction =
  | { readonly op: "skip" | "loop" | "enter" | "leave" | "done" }
  /** A step starts here. `word` says what it does. */
  | { readonly op: "access"; readonly word: string }
  | { readonly op: "assign"; readonly store: Store }
  /** Without `otherwise`, the step is disabled unless the condition holds. */
  | { readonly op: "branch"; readonly condition: Term; otherwise?: Node }
  /** At a `doubt`, the reading is not sure what the program does, so every proof must show that it is never reached. */
  | { readonly op: "fail" | "doubt" };

export type Node = Instruction & {
  next?: Node;
  readonly syntax: Syntax;
  readonly labels: readonly SyntaxOf<"LabeledStatement">[];
};

export type Position = Pick<Node, "syntax" | "labels">;

/** One of the ways to get to the code being read. */
export interface Flow {
  /** In a graph. */
  readonly tail?: Node;
  /** In an instant. */
  readonly conditions: readonly Term[];
  readonly store: Store;
}

export type Target = readonly [when: Term, location: Location];

const START: Flow = { conditions: [], store: new Map() };

export function contentOf(store: Store, cell: Cell): Term {
  return store.get(cell) ?? t.read(cell.key, indexNames(cell.arity).map(t.bound));
}

export function written(store: Store, targets: readonly Target[], value: Term): Store {
  const next = new Map(store);
  for (const [when, { cell, index }] of targets) {
    const isChosen = t.and(when, ...index.map((id, position) => t.eq(t.bound(`$${position}`), id)));
    next.set(cell, t.ite(isChosen, value, contentOf(next, cell)));
  }
  return next;
}

export abstract class Code {
  /** Absent where nothing can get. */
  flow: Flow | undefined = START;

  /** Ends the present flow, and hands it over. */
  take(): Flow[] {
    const { flow } = this;
    this.flow = undefined;
    return flow ? [flow] : [];
  }

  /** Ends the present flow in those where the condition holds and where it does not. */
  branch(condition: Term, position: Position): [yes: Flow[], no: Flow[]] {
    const [flow] = this.take();
    if (!flow) return [[], []];
    if (condition.op === "const") return condition.value ? [[flow], []] : [[], [flow]];
    const [yes, no] = this.fork(flow, condition, position);
    return [[yes], [no]];
  }

  /** Goes on from all these flows, and from the present one. */
  join(others: readonly Flow[], position: Position): void {
    const flows = [...this.take(), ...others];
    this.flow = flows.length > 1 ? flows.reduceRight((later, flow) => this.merge(flow, later, position)) : flows[0];
  }

  /** Goes on only where the condition holds. Elsewhere the thread fails. */
  abstract check(condition: Term, position: Position, op?: "fail" | "doubt"): void;
  abstract valueAt(location: Location): Term;
  abstract write(targets: readonly Target[], value: Term, position: Position): void;
  protected abstract fork(flow: Flow, condition: Term, position: Position): [Flow, Flow];
  protected abstract merge(a: Flow, b: Flow, position: Position): Flow;
}

/** A thread's code. Its terms speak of the state in which their node runs. */
export class Graph extends Code {
  readonly entry: Node;

  constructor(syntax: Syntax) {
    super();
    this.entry = { op: "skip", syntax, labels: [] };
    this.flow = { ...START, tail: this.entry };
  }

  emit(instruction: Instruction, { syntax, labels }: Position): Node {
    const node: Node = { ...instruction, syntax, labels };
    for (const { tail } of this.take()) {
      tail!.next = node;
      this.flow = { ...START, tail: node };
    }
    return node;
  }

  check(condition: Term, position: Position, op: "fail" | "doubt" = "fail"): void {
    const [yes, no] = this.branch(condition, position);
    this.join(no, position);
    this.emit({ op }, position);
    this.flow = yes[0];
  }

  valueAt({ cell, index }: Location): Term {
    return t.read(cell.key, index);
  }

  write(targets: readonly Target[], value: Term, position: Position): void {
    this.emit({ op: "assign", store: written(START.store, targets, value) }, position);
  }

  protected fork(flow: Flow, condition: Term, position: Position): [Flow, Flow] {
    this.flow = flow;
    const otherwise = { op: "skip", ...position } as const;
    this.emit({ op: "branch", condition, otherwise }, position);
    this.emit({ op: "skip" }, position);
    return [this.take()[0], { ...START, tail: otherwise }];
  }

  protected merge(a: Flow, b: Flow, position: Position): Flow {
    return { ...START, tail: (a.tail!.next = b.tail!.next = { op: "skip", ...position }) };
  }
}

export interface Failure {
  readonly when: Term;
  readonly op: "fail" | "doubt";
  readonly syntax: Syntax;
}

/** Code that nothing interrupts. Its terms speak of the state before it. */
export class Instant extends Code {
  readonly failures: Failure[] = [];
  /** Every element that has been read or written. */
  readonly log: (Location & { readonly isWrite: boolean })[] = [];

  get reached(): Term {
    return this.flow ? t.and(...this.flow.conditions) : t.FALSE;
  }

  check(condition: Term, position: Position, op: "fail" | "doubt" = "fail"): void {
    const [yes, no] = this.branch(condition, position);
    for (const { conditions } of no) this.failures.push({ when: t.and(...conditions), op, syntax: position.syntax });
    this.flow = yes[0];
  }

  valueAt(location: Location): Term {
    this.log.push({ ...location, isWrite: false });
    return at(contentOf((this.flow ?? START).store, location.cell), location.index);
  }

  write(targets: readonly Target[], value: Term): void {
    for (const [, location] of targets) this.log.push({ ...location, isWrite: true });
    if (this.flow) this.flow = { ...this.flow, store: written(this.flow.store, targets, value) };
  }

  protected fork({ conditions, store }: Flow, condition: Term): [Flow, Flow] {
    return [
      { conditions: [...conditions, condition], store },
      { conditions: [...conditions, t.not(condition)], store },
    ];
  }

  protected merge(a: Flow, b: Flow): Flow {
    const parting = a.conditions.findIndex((condition, depth) => condition !== b.conditions[depth]);
    const shared = parting < 0 ? a.conditions : a.conditions.slice(0, parting);
    const [viaA, viaB] = [a, b].map(({ conditions }) => t.and(...conditions.slice(shared.length)));
    const store = new Map(b.store);
    for (const cell of new Set([...a.store.keys(), ...b.store.keys()])) {
      store.set(cell, t.ite(viaA, contentOf(a.store, cell), contentOf(b.store, cell)));
    }
    const areOpposite = t.not(viaA) === viaB || t.not(viaB) === viaA;
    return { conditions: areOpposite ? shared : [...shared, t.or(viaA, viaB)], store };
  }
}
