import type { Caveats, Graph, Instruction, Node } from "../../../cfg/graph";
import type { Cell } from "../../../cfg/heap";
import { originOf, refuse, type Syntax } from "../syntax";
import { is, isSame, valueOf, type Known, type Term } from "../../../cfg/terms";
import type { Frame } from "./frame";

const MOST_NODES = 400_000;
const MOST_CHOICES = 10_000;

/** A loose end of the graph, with what is known there. */
export interface Flow {
  tail: Node;
  /** The values of the thread's own cells that are settled. */
  readonly known: Map<Cell, Term>;
  /** Whether the `atomic` around it may have written something. */
  hasWritten: boolean;
}

interface CheckOptions extends Caveats {
  /** A program in which the condition never holds is refused. */
  readonly mustPass?: boolean;
}

/** Thrown from an expression that never finishes. */
export const UNREACHABLE = Symbol("unreachable");

/** The graph of one graph, as it is written. */
export class Code {
  readonly nodes: Node[] = [];
  /** Absent where nothing can get. */
  flow?: Flow;
  /** Counts the places where the way on depends on the state. */
  forks = 0;
  /** Counts forks, loops and writes to shared cells. */
  turns = 0;
  /** Counts what other threads could notice or affect. */
  events = 0;
  /** Counts changes to what is known. */
  progress = 0;
  private readonly failures = new Map<Syntax, Node[]>();

  constructor(readonly graph: Graph) {}

  start(frame: Frame): void {
    this.flow = { tail: this.add(frame, { op: "skip" }, frame.site), known: new Map(), hasWritten: false };
  }

  get here(): Flow {
    if (!this.flow) throw UNREACHABLE;
    return this.flow;
  }

  emit<Kind extends Instruction>(frame: Frame, instruction: Kind, syntax: Syntax): Node & Kind {
    const flow = this.here;
    const node = this.add(frame, instruction, syntax);
    flow.tail.next = node;
    flow.tail = node;
    return node;
  }

  /** Ends the present flow, and hands it over. */
  take(): Flow[] {
    const { flow } = this;
    this.flow = undefined;
    return flow ? [flow] : [];
  }

  /** Ends the present flow in those where the condition holds and where it does not. */
  branch(frame: Frame, condition: Term, syntax: Syntax): [yes: Flow[], no: Flow[]] {
    if (condition.op === "const") return condition.value ? [this.take(), []] : [[], this.take()];
    if (frame.isImmediate)
      refuse(syntax, "the top of a program cannot branch on what choose() gave. Do so in a thread.");
    this.forks++;
    this.turns++;
    const node = this.emit(frame, { op: "branch", condition }, syntax);
    this.emit(frame, { op: "skip" }, syntax);
    const [yes] = this.take();
    return [[yes], [this.otherwise(frame, node, { ...yes, known: new Map(yes.known) }, syntax)]];
  }

  /** Starts the other way out of a branch or a scan. */
  otherwise(frame: Frame, node: Node, flow: Flow, syntax: Syntax): Flow {
    const otherwise = this.add(frame, { op: "skip" }, syntax);
    Object.assign(node, { otherwise });
    return { ...flow, tail: otherwise };
  }

  /** Goes on from all these flows, and from the present one. */
  join(frame: Frame, others: readonly Flow[]): void {
    const [first, ...rest] = [...this.take(), ...others];
    this.flow = first;
    if (rest.length === 0) return;
    const node = this.emit(frame, { op: "skip" }, frame.site);
    for (const { tail, known, hasWritten } of rest) {
      tail.next = node;
      first.hasWritten ||= hasWritten;
      for (const [cell, term] of first.known) {
        if (!known.has(cell) || !isSame(known.get(cell)!, term)) first.known.delete(cell);
      }
    }
  }

  /** An error unless the condition holds: at once at the top of a program, and in a thread where it is reached. */
  check(
    frame: Frame,
    condition: Term,
    message: string,
    syntax: Syntax,
    { mustPass, ...caveats }: CheckOptions = {},
  ): void {
    if (is(condition, true)) return;
    if (frame.isImmediate && holdsForEveryChoice(condition)) return;
    if (frame.isImmediate || (mustPass && is(condition, false))) refuse(syntax, message);
    const otherwise = this.failure(frame, message, syntax, caveats);
    if (!is(condition, false)) return void this.emit(frame, { op: "branch", condition, otherwise, mustPass }, syntax);
    this.here.tail.next = otherwise;
    this.flow = undefined;
    throw UNREACHABLE;
  }

  /** What the top of a program declares must be there for every n. */
  demandCertain(frame: Frame, what: string, syntax: Syntax): void {
    if (!frame.isImmediate) this.emit(frame, { op: "certain", message: `${what} depends on n` }, syntax);
  }

  failure(frame: Frame, message: string, syntax: Syntax, caveats: Caveats = {}): Node {
    const isInexact = frame.isInexact || caveats.isInexact;
    const alike = this.failures.get(syntax) ?? [];
    const known = alike.find(
      (node) =>
        node.op === "fail" && node.message === message && node.labels === frame.labels && node.isInexact === isInexact,
    );
    if (known) return known;
    const node = this.add(frame, { op: "fail", message, ...caveats, isInexact }, syntax);
    this.failures.set(syntax, [...alike, node]);
    return node;
  }

  private add<Kind extends Instruction>(frame: Frame, instruction: Kind, syntax: Syntax): Node & Kind {
    const { labels, atomic, context: route } = frame;
    const [origin, site] = [originOf(syntax), originOf(frame.site)];
    const position: Omit<Node, "op"> = { id: this.nodes.length, next: undefined, origin, route, site, labels, atomic };
    const node = Object.assign(position, instruction) as Node & Kind;
    if (frame.isImmediate) return node;
    if (this.nodes.push(node) > MOST_NODES) {
      refuse(syntax, "the program is too large once its calls, for…of loops and array methods are written out.");
    }
    return node;
  }
}

/** Of a condition on what `choose` gave at the top of a program. It is false if that cannot be told quickly. */
function holdsForEveryChoice(condition: Term): boolean {
  const pending = [new Map<Cell, Known>()];
  for (const chosen of pending) {
    let open: Cell | undefined;
    const read = (cell: Cell): Known => (chosen.has(cell) ? chosen.get(cell) : void (open ??= cell));
    const holds = valueOf(condition, read);
    if (!open ? !holds : pending.length > MOST_CHOICES) return false;
    for (const option of open?.options ?? []) {
      if (option.op !== "const") return false;
      pending.push(new Map(chosen).set(open!, option.value));
    }
  }
  return true;
}
