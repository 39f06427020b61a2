// Cuts a thread into steps. Each is one access, or the leaving of a label, and the local work after it.
import type { ExprId } from "../../model/types";
import { append } from "../../support/collections";
import type { Analysis } from "../analyse/analyse";
import { EMPTY } from "../analyse/ranges";
import { successorsOf, writesOf, type Node, type Graph } from "../graph";
import type { Cell } from "../heap";
import type { Origin } from "../origin";
import type { Algebra, Slot, Value } from "./algebra";
import { type QuotingEnd, quotingEnds } from "./errors";
import { Cut, type End, Execution, type Run } from "./execution";
import { nameStops, Names } from "./names";
import { mergeWays, type Way } from "./paths";
import { LocalSlots, type Local, type PublicSlots } from "./storage";

export interface Move {
  readonly name: string;
  readonly from: Node;
  readonly guard: ExprId;
  readonly assignments: ReadonlyMap<Slot, ExprId>;
  /** The statements that it runs, each with its condition. */
  readonly visits: ReadonlyMap<Origin, ExprId>;
  readonly quoting: readonly QuotingEnd[];
}

/** A thread as steps over slots. */
export class Machine {
  readonly counter: Slot;
  readonly locals: readonly Local[];
  readonly moves: Move[] = [];
  /** The places where it can stand, by their values of the counter. */
  readonly stops: Map<Node, string>;
  readonly first: Node;
  /** The statements that it runs before it first stands anywhere. */
  readonly runAtOnce: readonly Origin[];
  /** The ways to its errors whose messages have values. */
  readonly quoting: QuotingEnd[] = [];
  private readonly own: LocalSlots;

  static of(graph: Graph, algebra: Algebra, analysis: Analysis, shared: PublicSlots): Machine {
    for (const cuts = new Set<Node>(); ;) {
      try {
        return new Machine(graph, algebra, analysis, shared, cuts);
      } catch (cut) {
        if (!(cut instanceof Cut) || cuts.has(cut.node)) throw cut;
        cuts.add(cut.node);
      }
    }
  }

  private constructor(
    readonly graph: Graph,
    private readonly algebra: Algebra,
    private readonly analysis: Analysis,
    private readonly shared: PublicSlots,
    private readonly cuts: ReadonlySet<Node>,
  ) {
    const { usage } = analysis;
    const possible = this.possibleStops();
    this.own = new LocalSlots(algebra, analysis, possible);
    this.locals = this.own.locals;
    this.stops = nameStops(possible, (node) => writesOf(node).some((cell) => usage.isPublic(cell)));
    const values = [...this.stops.values()];
    this.counter = algebra.slotOf({ kind: "enum", values }, "mixed", EMPTY);
    [this.first, this.runAtOnce] = this.start();
    const reached = new Set([this.first]);
    for (const stop of reached) for (const next of this.addMoves(stop)) reached.add(next);
    this.moves.sort((a, b) => a.from.id - b.from.id);
    this.moves.forEach(({ quoting }, step) => quoting.forEach((end) => this.quoting.push({ ...end, step })));
    for (const stop of possible) if (!reached.has(stop)) this.stops.delete(stop);
    values.splice(0, Infinity, ...this.stops.values());
  }

  /** The counter's values where the thread is inside the label or, without one, has finished. */
  valuesAt(label: string | undefined): string[] {
    const isThere = ({ op, labels }: Node): boolean =>
      label === undefined ? op === "done" : labels.some((around) => around.label === label);
    return [...this.stops].filter(([stop]) => isThere(stop)).map(([, value]) => value);
  }

  private readonly stopsAt = (node: Node, isOwing: boolean): boolean => {
    if (node.op === "enter" || node.op === "leave") return isOwing;
    return node.op === "done" || node.op === "fail" || this.analysis.usage.accesses.has(node) || this.cuts.has(node);
  };

  private possibleStops(): Node[] {
    const entry = this.graph.nodes[0];
    const stops = new Set(this.cuts.has(entry) ? [entry] : []);
    const seen = [new Set<Node>(), new Set<Node>()];
    const pending: [Node, boolean][] = [[entry, false]];
    for (const [node, wasOwing] of pending) {
      if (node.op === "loop" && node.overrun) stops.add(node.overrun);
      for (const next of successorsOf(node)) {
        let isOwing = wasOwing || node.op === "enter";
        if (this.stopsAt(next, isOwing)) isOwing = !stops.add(next);
        const among = seen[Number(isOwing)];
        if (!among.has(next)) pending.push([next, isOwing]);
        among.add(next);
      }
    }
    const rank = ({ op, id }: Node): number => id + (op === "fail" ? this.graph.nodes.length : 0);
    return [...stops].sort((a, b) => rank(a) - rank(b));
  }

  /** Does the local work before the first step, and gives the slots their initial values. */
  private start(): [Node, Origin[]] {
    const { graph, algebra, analysis, shared, stopsAt } = this;
    const entry = this.graph.nodes[0];
    const before = (cell: Cell): Value | undefined => {
      if (cell.home) return undefined;
      if (cell.initial?.op === "const") return algebra.constant(cell.initial.value);
      throw new Cut(entry);
    };
    const work = this.cuts.has(entry)
      ? undefined
      : new Execution(entry, { graph, algebra, analysis, before, stopsAt, isInitial: true });
    this.quoting.push(...quotingEnds(work?.ends ?? [], before));
    const node = work?.ends[0].node ?? entry;
    const values = work?.ends[0].run.values ?? new Map<Cell, Value>();
    this.counter.init = algebra.table.constant(this.stops.get(node)!);
    for (const { slot, cells } of this.locals) {
      const cell = cells.get(node);
      if (cell?.initial && !values.has(cell)) slot.init = shared.initial(cell.initial, slot, cell);
      else slot.init = algebra.fit((cell && values.get(cell)) ?? algebra.restOf(slot), slot, node.origin).id;
    }
    for (const [cell, value] of values) {
      const slot = shared.slots.get(cell);
      if (slot) slot.init = algebra.fit(value, slot, node.origin).id;
    }
    return [node, work?.visits.map(({ site }) => site) ?? []];
  }

  /** Returns where they lead. */
  private addMoves(from: Node): Node[] {
    if (from.op === "done" || from.op === "fail") return [];
    const { graph, algebra, analysis, stopsAt } = this;
    const { table } = algebra;
    const live = analysis.usage.liveAt(from);
    const before = (cell: Cell): Value | undefined =>
      live.has(cell) ? this.own.valueOf(cell) : this.shared.valueOf(cell);
    const { ends, visits, mayBlock } = new Execution(from, { graph, algebra, analysis, before, stopsAt });
    const alternatives = new Map<string, End[]>();
    for (const end of ends) append(alternatives, end.run.choices, end);
    const stop = this.stops.get(from)!;
    const names = new Names([], " #");
    for (const [choices, group] of alternatives) {
      const ways = group.map(({ node, run }) => this.arrive(from, node, run, before));
      const { path, values } = mergeWays(algebra, ways, (slot) => slot);
      const { chosen } = group[0].run;
      const visited = new Map<Origin, ExprId>([from.site, ...from.labels].map((site) => [site, table.constant(true)]));
      for (const { site, run } of visits) {
        if (!choices.startsWith(run.choices)) continue;
        const when = run.path === path ? table.constant(true) : run.path.whole(algebra);
        visited.set(site, table.or([visited.get(site) ?? when, when]));
      }
      const isIdle = (slot: Slot, id: ExprId): boolean =>
        id === slot.id || (slot === this.counter && id === table.constant(stop));
      const isEnabled = mayBlock || alternatives.size > 1 ? path.whole(algebra) : table.constant(true);
      this.moves.push({
        name: names.claim(chosen.length > 0 ? `${stop} (${chosen.join(", ")})` : stop),
        from,
        guard: table.and([table.apply("eq", [this.counter.id, table.constant(stop)]), isEnabled]),
        assignments: new Map([...values].flatMap(([slot, { id }]) => (isIdle(slot, id) ? [] : [[slot, id]]))),
        visits: visited,
        quoting: quotingEnds(group, before),
      });
    }
    return ends.map(({ node }) => node);
  }

  /** The slots' values where a run ends. A local that falls out of use is reset, so that it makes no new states. */
  private arrive(from: Node, to: Node, run: Run, before: (cell: Cell) => Value | undefined): Way<Slot> {
    const { algebra } = this;
    const values = new Map<Slot, Value>();
    // An atomic step that fails has no effect.
    for (const [cell, value] of to.op === "fail" && to.atomic === from ? [] : run.values) {
      const slot = this.shared.slots.get(cell);
      if (slot) values.set(slot, algebra.fit(value, slot, from.origin));
    }
    for (const { slot, cells } of this.locals) {
      const cell = cells.get(to);
      const value = cell && (run.values.get(cell) ?? before(cell));
      if (value || cells.has(from)) values.set(slot, algebra.fit(value ?? algebra.restOf(slot), slot, from.origin));
    }
    values.set(this.counter, { ...this.counter, id: algebra.table.constant(this.stops.get(to)!) });
    return { path: run.path, values };
  }
}
