// A thread's code as a control-flow graph, with calls inlined and all that is known at compile time worked out.
import type { Aggregate, Cell, Handle } from "./heap";
import { type Origin } from "./origin";
import { cellsOf, type Term } from "./terms";

export interface Target {
  readonly cell: Cell;
  readonly when: Term;
}

export interface Quote {
  readonly value?: Term;
  readonly origin: Origin;
}

export type Instruction =
  /** `visit` starts a statement, `enter` and `leave` cross a label's edge, and `block` is an `until` that must wait. */
  | { readonly op: "skip" | "visit" | "enter" | "leave" | "block" | "done" }
  | { readonly op: "atomic"; readonly tool: "atomic" | "until" }
  /** The head of a loop, whose nodes end at `last`. Inside `atomic`, one that does not end goes to `overrun`. */
  | { readonly op: "loop"; last: number; readonly overrun?: Node }
  /** `isFresh`: the cell has only just been made, so no other thread can see it. */
  | { readonly op: "assign"; targets: readonly Target[]; value: Term; readonly isFresh?: boolean }
  /** Goes to `next` if the condition holds. With `mustPass`, a program in which it never does is refused. */
  | { readonly op: "branch"; condition: Term; otherwise?: Node; readonly mustPass?: boolean }
  | { readonly op: "choose"; readonly cell: Cell; options: readonly Term[] }
  /** A loop makes this array or record anew, in the cells of the last one. */
  | { readonly op: "allocate"; readonly thing: Aggregate }
  /**
   * The message of the check that follows, as texts with values between them. It takes no step, and keeps no cell in use.
   * The values are absent where they cannot be shown.
   */
  | { readonly op: "quote"; readonly texts: readonly string[]; readonly values: readonly Quote[] }
  /** `outgrown`: it is no error of the program's, but a value that leaves the range guessed for one of these cells. */
  | { readonly op: "fail"; readonly message: string; readonly outgrown?: readonly Cell[] };

/** Only a loop's last node leads back to a lower id, though any may lead to a `fail`. */
export type Node = Instruction & {
  readonly id: number;
  next?: Node;
  readonly origin: Origin;
  /** The statement that it belongs to. */
  readonly site: Origin;
  /** The labelled statements around it, outermost first. */
  readonly labels: readonly Origin[];
  /** Cells that it reads as written, though ranges have settled what it would find. Reading them is still a step. */
  settled?: Cell[];
  /** The node that opens the `atomic` or `until` around it. */
  readonly atomic?: Node;
};

/** The code of one thread, of several that are copies, or of a property's condition, which has no threads. */
export interface Graph {
  readonly handles: readonly Handle[];
  nodes: readonly Node[];
  /** Where a condition leaves its answer. */
  result?: Cell;
}

export function successorsOf(node: Node): Node[] {
  return [node.next, node.op === "branch" ? node.otherwise : undefined].filter((next) => next !== undefined);
}

export function termsOf(node: Node): readonly Term[] {
  if (node.op === "assign") return [node.value, ...node.targets.map(({ when }) => when)];
  if (node.op === "branch") return [node.condition];
  return node.op === "choose" ? node.options : [];
}

export function readsOf(node: Node): Cell[] {
  return termsOf(node).flatMap(cellsOf);
}

export function writesOf(node: Node): Cell[] {
  if (node.op === "assign") return node.targets.map(({ cell }) => cell);
  return node.op === "choose" ? [node.cell] : [];
}

/** Whether `graph` is the only one in the set, and is not several threads that all mean the same cell. */
export function isAlone(graph: Graph, among: ReadonlySet<Graph>, cell: Cell): boolean {
  return among.size === 1 && among.has(graph) && (cell.home === graph || graph.handles.length === 1);
}
