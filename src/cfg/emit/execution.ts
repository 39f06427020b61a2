// Runs a graph symbolically from one node to wherever its thread next stands.
import { append } from "../../support/collections";
import type { Analysis } from "../analyse/analyse";
import { sweeperOf } from "../analyse/expiry";
import { assume, isEmpty, mayBe, type Ranges } from "../analyse/ranges";
import type { Node, Graph } from "../graph";
import { describe, type Cell } from "../heap";
import { refuse, type Origin } from "../origin";
import { is, type Term } from "../terms";
import type { Algebra, Value } from "./algebra";
import { mergeWays, Path, type Way } from "./paths";

/** How many rounds of a loop one step takes in: in all, and of those whose way depends on the state. */
const MOST_ROUNDS = { local: { all: 1000, open: 16 }, atomic: { all: 100_000, open: 256 } };
const MOST_CHOICES = { local: 64, atomic: 4096 };
/** Past this many values, what a branch tells of a shared cell is not worth copying. */
const MOST_NARROWED = 24;
const MOST_INSTRUCTIONS = 3_000_000;

/** Thrown when a step must end at this node, as the local work from there on is too much for one. */
export class Cut {
  constructor(readonly node: Node) {}
}

export interface Run extends Way<Cell> {
  /** Which value each `choose` gave. Each sequence of them is a step of its own. */
  readonly choices: string;
  readonly chosen: readonly string[];
  /** It has entered a label, and has not stood there yet. */
  readonly isOwing: boolean;
  /** The last message with values that it came by. */
  readonly quote?: Node & { op: "quote" };
}

export interface End {
  readonly node: Node;
  readonly run: Run;
}

export interface Surroundings {
  readonly graph: Graph;
  readonly algebra: Algebra;
  readonly analysis: Analysis;
  /** A cell's value before the step, unless it is out of use then. */
  before(cell: Cell): Value | undefined;
  stopsAt(node: Node, isOwing: boolean): boolean;
  /** The work before a thread's first step is part of its initial state, and cannot choose. */
  readonly isInitial?: boolean;
}

export class Execution {
  readonly ends: End[] = [];
  readonly visits: { readonly site: Origin; readonly run: Pick<Run, "path" | "choices"> }[] = [];
  /** Whether some way ends at an `until` that must wait. */
  mayBlock = false;
  private readonly pending = new Map<Node, Run[]>();
  private readonly rounds = new Map<Node, { all: number; open: number; forks: number }>();
  private forks = 0;
  private alternatives = 1;

  constructor(
    start: Node,
    private readonly around: Surroundings,
  ) {
    const path = new Path(around.algebra.table.constant(true));
    this.pending.set(start, [{ path, values: new Map(), choices: "", chosen: [], isOwing: false }]);
    for (let work = 0; this.pending.size > 0;) {
      // Taking the earliest node lets all the ways to a join get there first.
      let node: Node | undefined;
      for (const waiting of this.pending.keys()) if (!node || waiting.id < node.id) node = waiting;
      const runs = this.merged(this.pending.get(node!)!);
      this.pending.delete(node!);
      if ((work += runs.length) > MOST_INSTRUCTIONS) refuse(node!.origin, "this is too much work for one step.");
      const overrun = node!.op === "loop" ? this.countRound(node!) : undefined;
      for (const run of runs) {
        if (overrun) this.ends.push({ node: overrun, run });
        else this.perform(node!, run);
      }
    }
  }

  private merged(runs: Run[]): Run[] {
    if (runs.length === 1) return runs;
    const groups = new Map<string, Run[]>();
    for (const run of runs) append(groups, `${run.isOwing}${run.choices}`, run);
    const { algebra, before } = this.around;
    return Array.from(groups.values(), (group) => ({ ...group[0], ...mergeWays(algebra, group, before) }));
  }

  private send(from: Node, node: Node | undefined, run: Run): void {
    if (!node) return void (this.mayBlock = true);
    if (node.op === "loop" && node.id > from.id) this.rounds.delete(node);
    if (this.around.stopsAt(node, run.isOwing)) this.ends.push({ node, run });
    else append(this.pending, node, run);
  }

  /** Gives the node to fail at, if an atomic loop has gone on too long. */
  private countRound(head: Node & { op: "loop" }): Node | undefined {
    const { all, open, forks } = this.rounds.get(head) ?? { all: 0, open: 0, forks: this.forks };
    this.rounds.set(head, { all: all + 1, open: open + Number(this.forks > forks), forks: this.forks });
    const most = head.atomic ? MOST_ROUNDS.atomic : MOST_ROUNDS.local;
    if (all <= most.all && open <= most.open) return undefined;
    if (head.atomic) return head.overrun;
    throw new Cut(head);
  }

  private valueOf(cell: Cell, { values }: Run): Value {
    return values.get(cell) ?? this.around.before(cell) ?? this.around.algebra.constant(0);
  }

  private perform(node: Node, run: Run): void {
    const { algebra } = this.around;
    const evaluate = (term: Term): Value => algebra.evaluate(term, (cell) => this.valueOf(cell, run), node.origin);
    if (node.op === "branch") return this.branch(node, evaluate(node.condition), run);
    if (node.op === "choose") return this.choose(node, node.options.map(evaluate), run);
    if (node.op === "quote") return this.send(node, node.next, { ...run, quote: node });
    if (node.op === "visit") this.visits.push({ site: node.site, run });
    const targets = node.op === "assign" ? this.around.analysis.usage.targetsOf(node) : [];
    if (node.op === "assign" && targets.length > 0) {
      const value = evaluate(node.value);
      const writes = targets.map(({ cell, when }): [Cell, Value] => {
        const written = this.confined(cell, value);
        if (is(when, true)) return [cell, written];
        const [condition, old] = [evaluate(when), this.valueOf(cell, run)];
        if (!mayBe(condition.range, true)) return [cell, old];
        const id = algebra.condition(condition);
        return [cell, mayBe(condition.range, false) ? algebra.ifElse(id, written, old) : written];
      });
      for (const [cell, written] of writes) run.values.set(cell, written);
    }
    this.send(node, node.next, node.op === "enter" ? { ...run, isOwing: true } : run);
  }

  /** Keeps a loop from building ever wider integers out of a cell that is known to stay small. */
  private confined(cell: Cell, value: Value): Value {
    const { low, high } = this.around.analysis.inference.of(cell);
    const isFarWider = low <= high && value.range.high - value.range.low > 256 * (high - low + 1);
    return isFarWider ? this.around.algebra.clamp(value, low, high) : value;
  }

  private branch(node: Node & { op: "branch" }, condition: Value, run: Run): void {
    const { algebra } = this.around;
    const ways = [true, false].filter((holds) => mayBe(condition.range, holds));
    if (ways.length < 2)
      return this.send(node, (ways[0] ? node.next : node.otherwise) ?? node.next ?? node.otherwise, run);
    this.forks++;
    sweeperOf(this.around.graph)(run.values, node);
    const id = algebra.condition(condition);
    for (const holds of ways) {
      const path = new Path(holds ? id : algebra.table.not(id), run.path);
      const arm: Run = { ...run, path, values: holds ? new Map(run.values) : run.values };
      const ranges: Ranges = {
        get: (cell) => this.valueOf(cell, arm).range,
        narrow: (cell, range) => {
          if (isEmpty(range) || (arm.values.size > MOST_NARROWED && !cell.home && !arm.values.has(cell))) return;
          arm.values.set(cell, { ...this.valueOf(cell, arm), range });
        },
      };
      assume(node.condition, holds, ranges);
      this.send(node, holds ? node.next : node.otherwise, arm);
    }
  }

  private choose(node: Node & { op: "choose" }, options: readonly Value[], run: Run): void {
    const opening = node.atomic ?? node;
    this.forks++;
    this.alternatives += options.length - 1;
    const isTooMany = run.choices !== "" && this.alternatives > MOST_CHOICES.local;
    if ((this.around.isInitial || isTooMany) && !this.around.stopsAt(opening, false)) throw new Cut(opening);
    if (this.alternatives > MOST_CHOICES.atomic) {
      refuse(
        node.origin,
        `one step can choose in at most ${MOST_CHOICES.atomic} ways. Spread the choices over several.`,
      );
    }
    options.forEach((value, at) => {
      const option = node.options[at];
      const word = option.op === "const" && typeof option.value !== "object" ? describe(option) : `#${at + 1}`;
      const values = new Map(run.values).set(node.cell, value);
      this.send(node, node.next, { ...run, values, choices: `${run.choices}${at},`, chosen: [...run.chosen, word] });
    });
  }
}
