// A clause about some processes of one model often holds of any others in their place, and is then stated once.
import { type Edge, FALSE } from "../bdd/edge";
import { domainSize, positionOf, valueAt } from "../model/domain";
import { pathOf } from "../model/paths";
import type { Control } from "../model/protocol";
import type { Model, Path, Value } from "../model/types";
import { append } from "../support/collections";
import { InputError } from "../support/errors";
import type { SymbolicSystem } from "../symbolic/system";
import { arrangements, type Cell, type Cube, type Cubes, type Literal, subsets, upTo } from "./cubes";
import * as w from "./wording";

const MOST_VALUES = 4096;
const MOST_THREADS = 3;

export interface VariableCell extends Cell {
  readonly slot: number;
  /** Its name with `$0`, `$1` in place of the threads that it belongs to. */
  readonly notation: string;
  readonly threads: readonly number[];
}

type VariableCube = Cube<VariableCell>;

export interface Pattern {
  readonly cube: VariableCube;
  /** The threads of the cube that stand for any. */
  readonly threads: readonly number[];
  readonly rising: boolean;
  /** Whether a number that is a thread's id stands for that thread. */
  readonly ids: boolean;
  readonly instances: VariableCube[];
}

export class Patterns {
  readonly cells: readonly VariableCell[];
  private readonly model: Model;
  /** The names of the processes in the largest group. */
  private readonly group: readonly string[];
  private readonly named: ReadonlyMap<string, VariableCell>;

  constructor(
    private readonly system: SymbolicSystem,
    private readonly cubes: Cubes,
    private readonly seen: Edge,
  ) {
    const { processes, variables } = (this.model = system.model);
    const groups = new Map<string, string[]>();
    // Processes that were written one by one are a group if their steps have the same names.
    for (const { name, group, steps } of processes)
      append(groups, group ?? String(steps.map((step) => step.name)), name);
    this.group = [...groups.values()].reduce((largest, next) => (next.length > largest.length ? next : largest), []);
    this.cells = variables.map(({ name, domain }, slot) => {
      const size = domainSize(domain);
      if (size > MOST_VALUES)
        throw new InputError(`${name} has too many values for clauses: the limit is ${MOST_VALUES}.`);
      return { slot, size, bits: system.encoding.variablesOf[slot], ...this.notationOf(pathOf(this.model, slot)) };
    });
    this.named = new Map(this.cells.map((cell) => [`${cell.notation} ${cell.threads}`, cell]));
  }

  /** The most general reading of a cube under which it still misses the states seen. */
  generalise(cube: VariableCube): Pattern {
    const { bdd } = this.cubes;
    const misses = (instance?: VariableCube): boolean =>
      instance !== undefined && bdd.briefly(() => bdd.and(this.seen, this.cubes.edge(instance)) === FALSE);
    for (const ids of [false, true]) {
      const idOf = (literal: Literal<VariableCell>): number | never[] => (ids ? this.idIn(literal) : undefined) ?? [];
      const mentioned = cube.flatMap((literal) => literal.cell.threads.concat(idOf(literal)));
      const threads = [...new Set(mentioned)].sort((a, b) => a - b);
      if (threads.length === 0 || threads.length > MOST_THREADS) continue;
      for (const rising of threads.length > 1 ? [false, true] : [false]) {
        const choices = (rising ? subsets : arrangements)(upTo(this.group.length), threads.length);
        const instances = choices.map((to) => this.moved(cube, (thread) => to[threads.indexOf(thread)], ids));
        if (instances.length > 1 && instances.every(misses))
          return { cube, threads, rising, ids, instances: instances as VariableCube[] };
      }
    }
    return { cube, threads: [], rising: false, ids: false, instances: [cube] };
  }

  denialOf({ cube, threads, rising, ids }: Pattern): w.Denial {
    const nameOf = (thread: number): string => w.THREAD_NAMES[threads.indexOf(thread)];
    const facts = cube.map((literal) => {
      const { cell, positions } = literal;
      const { name, domain, owner } = this.model.variables[cell.slot];
      const isGeneral = threads.length > 0 && cell.threads.length > 0;
      const subject = isGeneral ? w.notationWords(cell.notation, cell.threads.map(nameOf)) : [w.named(name)];
      const id = ids ? this.idIn(literal) : undefined;
      if (id !== undefined) return w.relation(subject, positions.length === 1 ? ["=", "≠"] : ["≠", "="], [nameOf(id)]);
      const all = upTo(cell.size).map((position) => valueAt(domain, position));
      const values = positions.map((position) => all[position]);
      const process = this.model.processes[owner ?? -1];
      if (process?.programCounter !== cell.slot || domain.kind !== "enum") return w.valueFact(subject, values, all);
      const thread = isGeneral ? nameOf(cell.threads[0]) : w.named(process.name);
      return w.placeFact([thread], values, all, this.labelsOf(owner!, cell, all));
    });
    return { quantifier: w.forAll(threads.length, rising), facts };
  }

  private notationOf(path: Path): Pick<VariableCell, "notation" | "threads"> {
    const threads: number[] = [];
    const parts = path.map((part, at) => {
      const thread = typeof part === "number" ? part : at === 0 && path.length > 1 ? this.group.indexOf(part) : -1;
      const text = thread >= 0 && thread < this.group.length ? `$${threads.push(thread) - 1}` : part;
      return typeof part === "number" ? `[${text}]` : at === 0 ? text : `.${text}`;
    });
    return { notation: parts.join(""), threads };
  }

  /** The thread that a literal says a variable is, or is not. */
  private idIn({ cell, positions }: Literal<VariableCell>): number | undefined {
    const { domain } = this.model.variables[cell.slot];
    if (upTo(this.group.length).some((id) => positionOf(domain, id) < 0)) return undefined;
    const chosen =
      positions.length === 1 ? positions : upTo(cell.size).filter((position) => !positions.includes(position));
    const value = valueAt(domain, chosen[0]);
    const isThread = typeof value === "number" && value >= 0 && value < this.group.length;
    return chosen.length === 1 && isThread ? value : undefined;
  }

  /** The same about other threads, if they have such variables and values. */
  private moved(cube: VariableCube, to: (thread: number) => number, ids: boolean): VariableCube | undefined {
    const { variables } = this.model;
    const literals = cube.flatMap((literal) => {
      const cell = this.named.get(`${literal.cell.notation} ${literal.cell.threads.map(to)}`);
      if (!cell) return [];
      const id = ids ? this.idIn(literal) : undefined;
      const swap = (value: Value): Value =>
        id === undefined ? value : value === id ? to(id) : value === to(id) ? id : value;
      const values = literal.positions.map((position) => swap(valueAt(variables[literal.cell.slot].domain, position)));
      const positions = values.map((value) => positionOf(variables[cell.slot].domain, value));
      return { cell, positions: positions.filter((position) => position >= 0) };
    });
    return literals.length === cube.length ? literals : undefined;
  }

  private labelsOf(process: number, cell: VariableCell, values: readonly Value[]): Control["labels"] {
    const { bdd } = this.cubes;
    return (this.model.definitions ?? []).flatMap(({ at, value }) => {
      if (at?.process !== process || at.label === undefined) return [];
      const inside = this.system.where(value);
      return [[at.label, values.filter((_, position) => bdd.and(inside, this.cubes.is(cell, position)) !== FALSE)]];
    });
  }
}
