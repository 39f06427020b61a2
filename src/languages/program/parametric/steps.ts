// Cuts a thread's graph into steps, where the compiler for one size cuts it: at each access, and to stand in a label.
import type { Term } from "../../../model/protocol";
import * as t from "../../../model/terms";
import { Names } from "../../../cfg/emit/names";
import { contentOf, type Node, type Store } from "./code";
import { at, type Cell, outside } from "./values";

const MOST_PATHS = 2000;
/** A step takes in this many rounds of a loop that touches nothing shared, which lets a scan pass over its own id. */
const MOST_ROUNDS = 2;

export interface Path {
  readonly conditions: readonly Term[];
  readonly store: Store;
  readonly end: Node;
}

export class Steps {
  /** The local work before the first step. */
  readonly starts: readonly Path[];
  /** From each place where the thread can stand. */
  readonly paths = new Map<Node, Path[]>();
  readonly names = new Map<Node, string>();
  /** The loops that may go on without an access. A model may cut a step at the head of one. */
  private readonly longLoops = new Set<Node>();
  private readonly live = new Map<Node, Set<Cell>>();

  constructor(
    entry: Node,
    private readonly cells: ReadonlyMap<string, Cell>,
  ) {
    this.starts = this.cut(entry);
    for (const stop of this.paths.keys()) if (stop.op === "loop") this.longLoops.add(stop);
    if (this.longLoops.size > 0) this.starts = this.cut(entry);
    this.name([...this.paths.keys()].sort((a, b) => a.syntax.start - b.syntax.start));
    this.findLive();
  }

  /** The thread's own cells whose values may yet be read. */
  liveAt(stop: Node): ReadonlySet<Cell> {
    return this.live.get(stop)!;
  }

  private cut(entry: Node): Path[] {
    const starts = this.explore(entry);
    const stops = new Set(starts.map(({ end }) => end));
    this.paths.clear();
    for (const stop of stops) {
      this.paths.set(stop, /^(done|fail|doubt)$/.test(stop.op) ? [] : this.explore(stop));
      for (const { end } of this.paths.get(stop)!) stops.add(end);
    }
    return starts;
  }

  private explore(start: Node): Path[] {
    const paths: Path[] = [];
    const run = (
      from: Node | undefined,
      { conditions, store }: Omit<Path, "end">,
      heads: readonly Node[],
      owes: boolean,
    ): void => {
      const now = (term: Term): Term =>
        t.rewrite(term, (part) => {
          const content = part.op === "read" && store.get(this.cells.get(part.variable)!);
          return content ? at(content, t.operandsOf(part)) : part;
        });
      for (let node = from, isFirst = heads.length === 0; node; node = node.next, isFirst = false) {
        const { op } = node;
        const rounds = op === "loop" ? heads.filter((head) => head === node).length : 0;
        // Standing at a loop's head shows a property nothing new unless the step has written, or crossed a label.
        const isNews = (): boolean =>
          start.op === "skip" || node.labels !== start.labels || [...store.keys()].some(({ owner }) => !owner);
        const isCut = rounds >= MOST_ROUNDS || (this.longLoops.has(node) && isNews());
        const stops = op === "enter" || op === "leave" ? owes : isCut || /^(access|done|fail|doubt)$/.test(op);
        if (stops && !isFirst) {
          if (paths.push({ conditions, store, end: node }) > MOST_PATHS)
            outside(start.syntax, "this step branches too much");
          return;
        }
        if (isFirst || op === "loop") heads = [...heads, node];
        if (op === "enter") owes = true;
        if (node.op === "assign")
          store = new Map([...store, ...[...node.store].map(([cell, term]) => [cell, now(term)] as const)]);
        if (node.op !== "branch") continue;
        const condition = now(node.condition);
        if (t.valueOf(condition) !== true)
          run(node.otherwise, { conditions: [...conditions, t.not(condition)], store }, heads, owes);
        if (t.valueOf(condition) === false) return;
        conditions = [...conditions, condition];
      }
    };
    run(start, { conditions: [], store: new Map() }, [], false);
    return paths;
  }

  private findLive(): void {
    for (const stop of this.paths.keys()) this.live.set(stop, new Set());
    for (let hasGrown = true; hasGrown;) {
      hasGrown = false;
      for (const [stop, paths] of this.paths) {
        const live = this.live.get(stop)!;
        const needed = paths.flatMap(({ conditions, store, end }) => {
          const kept = [...[...store.keys()].filter(({ owner }) => !owner), ...this.liveAt(end)];
          return [...conditions, ...kept.map((cell) => contentOf(store, cell))];
        });
        for (const term of t.subterms(needed)) {
          const cell = term.op === "read" ? this.cells.get(term.variable)! : undefined;
          if (!cell?.owner || cell.options || live.has(cell)) continue;
          live.add(cell);
          hasGrown = true;
        }
      }
    }
  }

  private name(stops: readonly Node[]): void {
    const labelOf = ({ op, labels }: Node): string | undefined =>
      /^(fail|doubt)$/.test(op) ? undefined : labels.at(-1)?.label.name;
    const names = new Names([], " #");
    for (const stop of stops) {
      const label = labelOf(stop);
      const isAlone = stops.every((other) => other === stop || labelOf(other) !== label);
      const doing = stop.op === "access" ? stop.word : stop.op === "fail" ? "error" : stop.op;
      const within = stop.op === "leave" ? `end of ${label}` : `${label}: ${doing}`;
      this.names.set(stop, names.claim(label === undefined ? doing : isAlone ? label : within));
    }
  }
}
