// The variables of a protocol: one for each cell that it keeps, and a program counter for each graph.
import type { ProtocolTerm, ProtocolVariable } from "../../model/protocol";
import * as t from "../../model/terms";
import { Names } from "../emit/names";
import { isMany, standsIn, type Graph, type Node } from "../graph";
import type { Cell } from "../heap";
import type { Sharing } from "./sharing";
import type { Steps } from "./steps";
import { isBoolean, ME, type Values } from "./values";

export class Variables {
  /** The cells that have been given names. */
  readonly cells: Cell[] = [];
  readonly threads: ReadonlyMap<Graph, Steps>;
  private readonly names = new Map<Cell | Graph, string>();
  private readonly taken = new Names();

  constructor(
    threads: readonly Steps[],
    private readonly values: Values,
    private readonly sharing: Sharing,
  ) {
    this.threads = new Map(threads.map((steps) => [steps.graph, steps]));
    for (const { graph } of threads) this.names.set(graph, this.taken.claim(`${graph.handles[0].name}.pc`));
  }

  counterOf(graph: Graph): string {
    return this.names.get(graph)!;
  }

  nameOf(cell: Cell): string {
    if (this.names.has(cell)) return this.names.get(cell)!;
    const plain = (cell.name ?? "tmp").replace(/\[\$\d\]/g, "[]");
    const twin = this.cells.map((other) => this.nameOf(other)).find((name) => this.mayShare(cell, name));
    this.names.set(cell, twin ?? this.taken.claim(cell.home ? `${cell.home.handles[0].name}.${plain}` : plain));
    this.cells.push(cell);
    return this.names.get(cell)!;
  }

  /** The thread whose local it is. */
  ownerOf(cell: Cell): Steps | undefined {
    return cell.home && !this.sharing.isGlobal(cell) ? this.threads.get(cell.home) : undefined;
  }

  standsAt(graph: Graph, id: readonly ProtocolTerm[], isThere: (stop: Node) => boolean): ProtocolTerm {
    const stops = [...this.threads.get(graph)!.names].filter(([stop]) => isThere(stop));
    return t.or(...stops.map(([, name]) => t.eq(t.read(this.counterOf(graph), id), t.constant(name))));
  }

  /** From cells to variables. */
  translate(root: ProtocolTerm): ProtocolTerm {
    return this.rename(root, (cell, index) => {
      if (cell.mirror) {
        const { handle, label } = cell.mirror;
        const graph = [...this.threads.keys()].find(({ handles }) => handles[0] === handle)!;
        return this.standsAt(graph, index, (stop) => standsIn(stop, label));
      }
      const owner = this.ownerOf(cell);
      return t.read(this.nameOf(cell), owner && isMany(owner.graph) ? [t.bound(ME)] : index);
    });
  }

  /** The same for the cells that are variables already. */
  readonly named = (root: ProtocolTerm): ProtocolTerm =>
    this.rename(root, (cell) => t.read(this.names.get(cell) ?? ""));

  declarations(domainOf: (name: string) => ProtocolVariable["domain"]): ProtocolVariable[] {
    const cells = new Map(this.cells.toSorted((a, b) => a.order - b.order).map((cell) => [this.nameOf(cell), cell]));
    const variables = Array.from(cells, ([name, cell]): ProtocolVariable => {
      const graph = this.ownerOf(cell)?.graph;
      return {
        name,
        arity: graph ? Number(isMany(graph)) : cell.ids.length,
        domain: isBoolean(cell.term) ? { kind: "bool" } : domainOf(name),
        notation: graph ? this.threadOf(graph) + name.slice(graph.handles[0].name.length) : notationOf(name, cell),
      };
    });
    return [...Array.from(this.threads.values(), (steps) => this.counter(steps)), ...variables];
  }

  private rename(root: ProtocolTerm, change: (cell: Cell, at: readonly ProtocolTerm[]) => ProtocolTerm): ProtocolTerm {
    return t.rewrite(root, (term) => {
      const cell = term.op === "read" && this.values.cells.get(term.variable);
      return cell ? change(cell, term.args) : term;
    });
  }

  /** A thread's locals of one name share a variable if they are never in use at once. */
  private mayShare(cell: Cell, variable: string): boolean {
    const steps = cell.name !== undefined && this.ownerOf(cell);
    if (!steps) return false;
    const isApart = (other: Cell): boolean =>
      [...steps.ways.keys()].every((stop) => !steps.liveAt(stop).has(cell) || !steps.liveAt(stop).has(other));
    const isAlike = (other: Cell): boolean =>
      this.ownerOf(other) === steps && other.name === cell.name && isBoolean(other.term) === isBoolean(cell.term);
    return this.cells.every((other) => this.nameOf(other) !== variable || (isAlike(other) && isApart(other)));
  }

  /** How clauses write a thread. Its group goes without saying if there is no other of n threads. */
  private threadOf(graph: Graph): string {
    const { name } = graph.handles[0];
    if (!isMany(graph)) return name;
    return [...this.threads.keys()].filter(isMany).length > 1 ? `${name}[$0]` : "$0";
  }

  private counter({ graph, names }: Steps): ProtocolVariable {
    const labels = new Set([...names.keys()].flatMap((stop) => stop.labels.map(({ label }) => label!)));
    const inside = (label: string): string[] =>
      [...names].filter(([stop]) => standsIn(stop, label) && stop.op !== "fail").map(([, name]) => name);
    return {
      name: this.counterOf(graph),
      arity: Number(isMany(graph)),
      domain: { kind: "enum", values: [...names.values()] },
      control: { thread: this.threadOf(graph), labels: [...labels].map((label) => [label, inside(label)]) },
    };
  }
}

/** A variable's name, with each of its indexes in place. */
function notationOf(name: string, { ids }: Cell): string {
  let given = 0;
  const filled = name.replace(/\[\]/g, () => `[$${given++}]`);
  const more = ids.slice(given).map((_, at) => `[$${given + at}]`);
  return filled + more.join("");
}
