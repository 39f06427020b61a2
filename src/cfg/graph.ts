// A thread's code as a control-flow graph, with calls inlined and all that is known at compile time worked out.
import type { Aggregate, Cell, Handle } from "./heap";
import type { Origin, Route } from "./origin";
import { cellsOf, type Term } from "./terms";

export interface Target {
  readonly cell: Cell;
  readonly when: Term;
  /** Which element, if the cell has `ids`. */
  readonly index?: readonly Term[];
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
  /** With n open: runs the nodes up to `otherwise` once for each id, all in one step, and then goes there. */
  | { readonly op: "scan"; readonly counter: Cell; readonly isDescending: boolean; otherwise?: Node }
  /** With n open: the top of the program must get here for every n, and only once. */
  | { readonly op: "certain"; readonly message: string }
  /** `isFresh`: the cell has only just been made, so no other thread can see it. */
  | { readonly op: "assign"; targets: readonly Target[]; value: Term; readonly isFresh?: boolean }
  /** Goes to `next` if the condition holds. With `mustPass`, a program in which it never does is refused. */
  | { readonly op: "branch"; condition: Term; otherwise?: Node; readonly mustPass?: boolean }
  /** With n open and no options, it chooses any id, or one that makes `among` true. */
  | { readonly op: "choose"; readonly cell: Cell; options: readonly Term[]; readonly among?: Term }
  /** A loop makes this array or record anew, in the cells of the last one. */
  | { readonly op: "allocate"; readonly thing: Aggregate }
  /**
   * The message of the check that follows, as texts with values between them. It takes no step, and keeps no cell in use.
   * The values are absent where they cannot be shown.
   */
  | { readonly op: "quote"; readonly texts: readonly string[]; readonly values: readonly Quote[] }
  | ({ readonly op: "fail"; readonly message: string } & Caveats);

/** Ways in which a `fail` is no error of the program's own. */
export interface Caveats {
  /** It is a value that leaves the range guessed for one of these cells. */
  readonly outgrown?: readonly Cell[];
  /** With n open, it may be no error at a given size, where more is known. A proof must rule it out. */
  readonly isInexact?: boolean;
}

/** Only a loop's last node leads back to a lower id, though any may lead to a `fail`. */
export type Node = Instruction & {
  readonly id: number;
  next?: Node;
  readonly origin: Origin;
  readonly route: Route;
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
  return [node.next, node.op === "branch" || node.op === "scan" ? node.otherwise : undefined].filter(
    (next) => next !== undefined,
  );
}

export function termsOf(node: Node): readonly Term[] {
  if (node.op === "assign")
    return [node.value, ...node.targets.flatMap(({ when, index }) => (index ? [when, ...index] : when))];
  if (node.op === "branch") return [node.condition];
  return node.op === "choose" ? (node.among ? [node.among] : node.options) : [];
}

export function readsOf(node: Node): Cell[] {
  return termsOf(node).flatMap(cellsOf);
}

export function writesOf(node: Node): Cell[] {
  if (node.op === "assign") return node.targets.map(({ cell }) => cell);
  return node.op === "choose" ? [node.cell] : [];
}

/** Whether a thread that stands here is inside the label or, without one, has finished. */
export function standsIn({ op, labels }: Node, label: string | undefined): boolean {
  return label === undefined ? op === "done" : labels.some((around) => around.label === label);
}

/** Whether several threads run it. */
export const isMany = ({ handles }: Graph): boolean => handles.length > 1 || handles[0]?.self !== undefined;

/** Whether `graph` is the only one in the set, and is not several threads that all mean the same cell. */
export function isAlone(graph: Graph, among: ReadonlySet<Graph>, cell: Cell): boolean {
  return among.size === 1 && among.has(graph) && (cell.home === graph || !isMany(graph));
}
