// Runs a graph symbolically, with n left open.
import type { ProtocolTerm } from "../../model/protocol";
import * as t from "../../model/terms";
import { append } from "../../support/collections";
import { remembered } from "../../support/remembered";
import type { Graph, Node } from "../graph";
import { Cell } from "../heap";
import { outside } from "../origin";
import { constant, INTEGER } from "../terms";
import { summarise, type Machinery, type Scan, type Use } from "./scans";
import type { Sharing } from "./sharing";
import { isBoolean, type Reader, type Values } from "./values";
import { mergeWays, onTo, type Way } from "./ways";

export class Execution implements Machinery {
  /** Where a way ends on which the graph may not do what the program does. Every proof must show that none gets here. */
  readonly unsupported: Node;
  /** The scans that are running, outermost first, and what they have used of arrays. */
  readonly scans: Scan[] = [];
  readonly uses: Use[] = [];
  private readonly choices = new Map<Node, Cell>();

  constructor(
    readonly graph: Graph,
    readonly values: Values,
    readonly sharing: Sharing,
    private readonly isTop = false,
  ) {
    this.unsupported = { ...graph.nodes[0], op: "fail", message: "", id: graph.nodes.length, next: undefined };
  }

  /** Runs one node, or all of an `atomic` or a scan. */
  next(way: Way): Way[] {
    const { node } = way;
    const read = this.values.reader(way.store, node.origin, (cell, index) => this.note({ cell, index }));
    switch (node.op) {
      case "block":
        return this.scans.length > 0 ? outside(node.origin, "a loop over the threads waits within one step") : [];
      case "atomic": {
        const ends = this.run(onTo(way, node.next!), ({ atomic }) => atomic !== node);
        // An atomic step that fails has no effect.
        return ends.map((end) => (end.node.op === "fail" ? { ...end, store: way.store } : end));
      }
      case "scan":
        return summarise(this, way, node);
      case "branch": {
        const condition = read(node.condition, true);
        const [yes, no] = [node.next!, node.otherwise!].map((to) => this.arrivalAt(to));
        return [...onTo(way, yes, condition), ...onTo(way, no, t.not(condition))];
      }
      case "assign":
        return this.onward(this.assign(way, node, read));
      case "choose":
        return this.choose(way, node, read);
      case "certain":
        if (way.conditions.length > 0 || this.scans.length > 0) outside(node.origin, node.message);
    }
    return this.onward(way);
  }

  /** Runs on until the nodes that end it, with one way for each of them. */
  run(starts: readonly Way[], isEnd: (node: Node) => boolean): Way[] {
    const pending = new Map<Node, Way[]>();
    const ends = new Map<Node, Way[]>();
    const send = (way: Way): void => {
      if (this.isTop && way.node.op === "fail") outside(way.node.origin, "for some n, the top of the program may fail");
      append(way.node.op === "fail" || isEnd(way.node) ? ends : pending, way.node, way);
    };
    const merged = (ways: Way[]): Way =>
      mergeWays(ways, this.values, (cell) => this.sharing.isNeeded(cell, ways[0].node) || cell.ids.length > 0);
    for (starts.forEach(send); pending.size > 0;) {
      // Taking the earliest node lets all the ways to a join get there first.
      const node = [...pending.keys()].reduce((a, b) => (b.id < a.id ? b : a));
      if (node.op === "loop")
        outside(node.origin, "how often this loop runs depends on the state or on n, within one step");
      const way = merged(pending.get(node)!);
      pending.delete(node);
      this.next(way).forEach(send);
    }
    return [...ends.values()].map(merged);
  }

  chooseThread({ origin }: Node): ProtocolTerm {
    if (this.isTop || this.scans.length > 0) outside(origin);
    const name = this.values.freshName();
    this.values.chosen.add(name);
    return t.bound(name);
  }

  private note(use: Use): void {
    if (this.scans.length > 0) this.uses.push(use);
  }

  private arrivalAt(node: Node): Node {
    return node.op === "fail" && node.isInexact && !this.isTop ? this.unsupported : node;
  }

  private onward(way: Way): Way[] {
    return onTo(way, this.arrivalAt(way.node.next!));
  }

  private assign(way: Way, node: Node & { op: "assign" }, read: Reader): Way {
    const store = new Map(way.store);
    for (const { cell, when, index: terms = [] } of node.targets) {
      if (!this.sharing.isNeeded(cell, node.next)) continue;
      const index = terms.map((id) => read(id));
      const isThere = t.and(read(when, true), ...index.map((id, at) => t.eq(t.bound(`$${at}`), id)));
      store.set(cell, t.ite(isThere, read(node.value, isBoolean(cell.term)), this.values.contentOf(store, cell)));
      if (index.length > 0) this.note({ cell, index, isWrite: true });
    }
    return { ...way, store };
  }

  private choose(way: Way, node: Node & { op: "choose" }, read: Reader): Way[] {
    const { cell, options, among } = node;
    const given = (value: ProtocolTerm): Way => ({ ...way, store: new Map(way.store).set(cell, value) });
    if (among) {
      const chosen = given(this.chooseThread(node));
      const isThere = this.values.reader(chosen.store, node.origin)(among, true);
      return onTo(chosen, this.arrivalAt(node.next!), isThere);
    }
    if (this.scans.length > 0 && !this.isTop) outside(node.origin);
    const ids = this.scans.map(({ id }) => id);
    const choice = this.values.before(this.choiceAt(node), ids);
    const values = options.map((option) => read(option, isBoolean(cell.term)));
    return this.onward(
      given(values.reduceRight((rest, value, at) => t.ite(t.eq(choice, t.constant(at)), value, rest))),
    );
  }

  /** A cell for the number of the option that is chosen. */
  private choiceAt(node: Node & { op: "choose" }): Cell {
    return remembered(this.choices, node, () => {
      const choice = new Cell("choice", node.origin, node.cell.home);
      choice.options = node.options.map((_, at) => constant(at));
      choice.ids = this.scans.map(({ counter }) => counter);
      choice.holds.add(INTEGER);
      return choice;
    });
  }
}
