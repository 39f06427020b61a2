// The state of a few threads, as cells. Each thread stands in a slot, and slots are in the order of the ids.
import { type Edge, FALSE, TRUE } from "../bdd/edge";
import type { Manager } from "../bdd/manager";
import { domainSize, positionOf, valueAt } from "../model/domain";
import { type IdDomain, type ProtocolVariable, tuples } from "../model/protocol";
import type { Value } from "../model/types";
import { type Cell, type Cube, Cubes, upTo } from "./cubes";

/**
 * Where an id lies: `2s + 1` is the thread in slot s, and `2s` any thread between it and the slot before. If ids have
 * no order, 0 is any thread that has no slot.
 */
export class Spot {
  private static readonly made: Spot[] = [];
  /** N, and any number above it. */
  static readonly END = Spot.at(101);
  static readonly BEYOND = Spot.at(102);

  private constructor(readonly rank: number) {}

  static at(rank: number): Spot {
    return (Spot.made[rank] ??= new Spot(rank));
  }

  static thread(slot: number): Spot {
    return Spot.at(2 * slot + 1);
  }

  get slot(): number | undefined {
    return this.rank % 2 === 1 && this !== Spot.END ? this.rank >> 1 : undefined;
  }

  get isGap(): boolean {
    return this.rank % 2 === 0 && this !== Spot.BEYOND;
  }
}

export type Abstract = Value | Spot;

/**
 * An element of a finite variable is one cell, its `value`. An id is several: its `kind`, which is a thread, one of the
 * other values or N, and its `side` of each thread, whose slot comes last.
 */
export interface SlotCell extends Cell {
  readonly variable: ProtocolVariable;
  readonly part: "value" | "kind" | "side";
  readonly slots: readonly number[];
}

/** The positions of a `side`. If ids have no order, `Below` is any other id. */
export const enum Side {
  Below,
  At,
  Above,
}

const CHOICE_BITS = 24;

export class Slots {
  readonly cubes: Cubes;
  /** Bits above all others, for the choices that a rule makes once and reads in several places. */
  readonly choiceBits: readonly number[];
  private readonly named = new Map<string, SlotCell>();
  /** By number of slots: the cells that the last of them adds. */
  private readonly layers: SlotCell[][] = [];

  constructor(
    readonly bdd: Manager,
    readonly variables: readonly ProtocolVariable[],
    readonly ordered: boolean,
  ) {
    this.cubes = new Cubes(bdd);
    const first = bdd.addBits(CHOICE_BITS);
    this.choiceBits = upTo(CHOICE_BITS).map((bit) => 2 * (first + bit));
  }

  /** The cells of the globals and the first `size` slots. */
  cells(size: number): SlotCell[] {
    while (this.layers.length <= size) this.layers.push(this.layer(this.layers.length));
    return this.layers.slice(0, size + 1).flat();
  }

  /** The places that a thread's id can have beside `size` slots. If they are `closed`, there are no other threads. */
  spots(size: number, closed: boolean): Spot[] {
    const spots = upTo(2 * size + 1).map(Spot.at);
    return spots.filter((spot) => !spot.isGap || (!closed && (this.ordered || spot.rank === 0)));
  }

  valuesOf({ domain }: ProtocolVariable, size: number, closed: boolean): Abstract[] {
    if (domain.kind !== "id") return upTo(domainSize(domain)).map((position) => valueAt(domain, position));
    return [...this.spots(size, closed), ...domain.others, ...(domain.end ? [Spot.END] : [])];
  }

  cellsOf(variable: ProtocolVariable, index: readonly number[], size: number): SlotCell[] {
    if (variable.domain.kind !== "id") return [this.cell(variable, "value", index)];
    const sides = upTo(size).map((slot) => this.cell(variable, "side", [...index, slot]));
    return [this.cell(variable, "kind", index), ...sides];
  }

  /** The element has this value; false if the value lies outside its domain. */
  holds(variable: ProtocolVariable, index: readonly number[], value: Abstract, size: number, time = 0): Edge {
    const { domain } = variable;
    const positions =
      domain.kind === "id"
        ? [kindOf(domain, value), ...upTo(size).map((slot) => this.sideOf(value, slot))]
        : [value instanceof Spot ? -1 : positionOf(domain, value)];
    if (positions[0] < 0) return FALSE;
    return this.bdd.all(
      this.cellsOf(variable, index, size).map((cell, at) => this.cubes.is(cell, positions[at], time)),
    );
  }

  valid(size: number, closed: boolean): Edge {
    const { bdd } = this;
    this.cells(size);
    const hasValue = (variable: ProtocolVariable, index: number[]): Edge =>
      bdd.any(this.valuesOf(variable, size, closed).map((value) => this.holds(variable, index, value, size)));
    const each = this.variables.flatMap((variable) =>
      tuples(size, variable.arity).map((index) => hasValue(variable, index)),
    );
    return each.reduceRight((all, one) => bdd.and(all, one), TRUE);
  }

  /** The same of other threads: slot s becomes `to[s]`. */
  moveCube(cube: Cube<SlotCell>, to: readonly number[]): Cube<SlotCell> {
    return cube.map(({ cell, positions }) => ({ cell: this.moved(cell, to), positions }));
  }

  /** A set over the first slots, moved to these. */
  place(states: Edge, to: readonly number[]): Edge {
    return to.every((slot, at) => slot === at) ? states : this.bdd.rename(states, this.pairs(to));
  }

  /** What a set says of these slots, moved to the first. */
  project(states: Edge, from: readonly number[]): Edge {
    const { bdd } = this;
    const back = this.pairs(from).map(([first, chosen]) => [chosen, first] as const);
    return bdd.rename(bdd.project(states, bdd.cube(back.map(([chosen]) => chosen))), back);
  }

  private pairs(to: readonly number[]): [number, number][] {
    return this.cells(to.length).flatMap((cell) =>
      this.moved(cell, to).bits.map((bit, at): [number, number] => [cell.bits[at], bit]),
    );
  }

  private moved({ variable, part, slots }: SlotCell, to: readonly number[]): SlotCell {
    const moved = slots.map((slot) => to[slot]);
    return this.cell(variable, part, moved);
  }

  private cell({ name }: ProtocolVariable, part: SlotCell["part"], slots: readonly number[]): SlotCell {
    return this.named.get(`${name} ${part} ${slots}`)!;
  }

  private sideOf(value: Abstract, slot: number): Side {
    if (value === Spot.thread(slot)) return Side.At;
    return this.ordered && value instanceof Spot && value.rank > Spot.thread(slot).rank ? Side.Above : Side.Below;
  }

  private layer(size: number): SlotCell[] {
    const { bdd } = this;
    const parts = this.variables.flatMap((variable): [ProtocolVariable, SlotCell["part"], number, number][] => {
      const { domain, arity } = variable;
      if (domain.kind !== "id") return [[variable, "value", arity, domainSize(domain)]];
      return [
        [variable, "kind", arity, 1 + domain.others.length + Number(domain.end ?? false)],
        [variable, "side", arity + 1, this.ordered ? 3 : 2],
      ];
    });
    // What concerns one thread comes before what relates it to earlier ones.
    const spread = (slots: number[]): number => new Set(slots).size;
    return parts
      .flatMap(([variable, part, arity, positions]) =>
        tuples(size, arity).map((slots) => ({ variable, part, slots, size: positions })),
      )
      .filter(({ slots }) => size === 0 || slots.includes(size - 1))
      .sort((a, b) => spread(a.slots) - spread(b.slots))
      .map((shape) => {
        const width = Math.ceil(Math.log2(shape.size));
        const first = bdd.addBits(width);
        for (let bit = 1; bit < width; bit++) bdd.tie(first + bit);
        const bits = upTo(width).map((bit) => 2 * (first + width - 1 - bit));
        const cell = { ...shape, isPlace: shape.variable.control !== undefined, bits };
        this.named.set(`${cell.variable.name} ${cell.part} ${cell.slots}`, cell);
        return cell;
      });
  }
}

/** The position of a value's `kind`: 0 for a thread, then the other values, then N; or -1. */
function kindOf({ others, end }: IdDomain, value: Abstract): number {
  if (value === Spot.END) return end ? others.length + 1 : -1;
  if (value instanceof Spot) return value === Spot.BEYOND ? -1 : 0;
  return others.includes(value) ? others.indexOf(value) + 1 : -1;
}
