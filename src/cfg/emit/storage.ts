// The variables that cells are kept in between steps.
import type { ExprId } from "../../model/types";
import type { Analysis } from "../analyse/analyse";
import { BOOLEANS, EMPTY, firstOf, includes, isEmpty, sizeOf, union, type Range } from "../analyse/ranges";
import type { Node } from "../graph";
import type { Cell } from "../heap";
import { cellsOf, type Term } from "../terms";
import type { Algebra, Slot, Value } from "./algebra";

/** The slots of the cells that are always kept, and of the choices that initial values rest on. */
export class PublicSlots {
  readonly slots = new Map<Cell, Slot>();
  private readonly choices = new Map<Cell, Value>();

  constructor(
    private readonly algebra: Algebra,
    private readonly analysis: Analysis,
  ) {
    const { usage, inference } = analysis;
    const cells = usage.publicCells().filter((cell) => !isEmpty(inference.of(cell)));
    for (const cell of cells) this.add(cell);
    for (const cell of cells) {
      // In `let turn = choose(0, 1)` the variable is the choice, and no other is needed.
      const choice = cell.initial?.op === "cell" ? cell.initial.cell : cell;
      if (!choice.options || this.choices.has(choice) || (choice !== cell && this.slots.has(choice))) continue;
      this.choose(choice, this.slots.get(cell)!);
    }
    for (const cell of cells) {
      const slot = this.slots.get(cell)!;
      slot.init ??= cell.initial
        ? this.initial(cell.initial, slot, cell)
        : algebra.fit(algebra.restOf(slot), slot, cell.origin).id;
    }
  }

  /** The value of a cell that is public or constant. */
  valueOf(cell: Cell): Value | undefined {
    const { initial } = cell;
    return initial?.op === "const" && this.analysis.usage.isConstant(cell)
      ? this.algebra.constant(initial.value)
      : this.slots.get(cell);
  }

  initial(term: Term, slot: Slot, { origin }: Cell): ExprId {
    for (const choice of cellsOf(term))
      if (!this.choices.has(choice)) this.choose(choice, this.slots.get(choice) ?? this.add(choice));
    const value = this.algebra.evaluate(term, (choice) => this.choices.get(choice)!, origin);
    return this.algebra.fit(value, slot, origin).id;
  }

  private add(cell: Cell): Slot {
    this.slots.set(cell, this.algebra.slot(this.analysis.inference.of(cell), cell.origin, cell.name ?? "this"));
    return this.slots.get(cell)!;
  }

  private choose(choice: Cell, slot: Slot): void {
    this.choices.set(choice, slot);
    const options = choice.options!.map((option) => this.initial(option, slot, choice));
    slot.init = this.algebra.table.apply("set", options);
  }
}

export interface Local {
  readonly slot: Slot;
  /** Absent for a temporary. */
  readonly name?: string;
  /** The cell that it holds at each stop where it is in use. */
  readonly cells: ReadonlyMap<Node, Cell>;
}

/** A thread's own slots. Cells of one name share a slot if they are never in use at once. */
export class LocalSlots {
  readonly locals: readonly Local[];
  private readonly values = new Map<Cell, Value>();

  constructor(algebra: Algebra, { usage, inference }: Analysis, stops: readonly Node[]) {
    const uses = new Map<Cell, { range: Range; stops: Node[] }>();
    for (const stop of stops) {
      for (const cell of usage.liveAt(stop)) {
        const use = uses.get(cell) ?? { range: EMPTY, stops: [] };
        use.range = union(use.range, inference.at(stop, cell));
        use.stops.push(stop);
        uses.set(cell, use);
      }
    }
    const groups = new Map<string, { first: Cell; range: Range; cells: Map<Node, Cell> }[]>();
    for (const [cell, { range, stops }] of [...uses].sort(([a], [b]) => a.order - b.order)) {
      if (sizeOf(range) === 1) this.values.set(cell, algebra.constant(firstOf(range)));
      if (sizeOf(range) <= 1) continue;
      const sort = range.atoms.length === 0 ? "int" : includes(BOOLEANS, range) ? "bool" : "mixed";
      const key = cell.home ? `${sort} ${cell.name ?? ""}` : String(cell.order);
      const alike = groups.get(key) ?? [];
      let group = alike.find(({ cells }) => stops.every((stop) => !cells.has(stop)));
      if (!group) groups.set(key, [...alike, (group = { first: cell, range, cells: new Map() })]);
      group.range = union(group.range, range);
      for (const stop of stops) group.cells.set(stop, cell);
    }
    this.locals = [...groups.values()].flat().map(({ first: { name, origin }, range, cells }) => {
      const slot = algebra.slot(range, origin, name ?? "this");
      for (const cell of cells.values()) this.values.set(cell, slot);
      return { slot, name, cells };
    });
  }

  /** The value of a cell that is in use. */
  valueOf(cell: Cell): Value | undefined {
    return this.values.get(cell);
  }
}
