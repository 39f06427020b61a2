// Conjunctions of facts about single cells, which is what a clause rules out.
import { type Edge, FALSE } from "../bdd/edge";
import type { Manager } from "../bdd/manager";
import { remembered } from "../support/remembered";
import { hasBit } from "../symbolic/encoding";

/** Subsets of a cube are tried from the smallest up, so long as there are no more of a size than this. */
const MOST_SUBSETS = 300;

/** A piece of state that holds one of `size` positions, in binary. */
export interface Cell {
  readonly size: number;
  /** Its current-state BDD variables, the least significant first. */
  readonly bits: readonly number[];
  /** It is a program counter, whose positions are best named one by one. */
  readonly isPlace?: boolean;
}

/** The cell holds one of these positions. */
export interface Literal<C extends Cell = Cell> {
  readonly cell: C;
  readonly positions: readonly number[];
}

export type Cube<C extends Cell = Cell> = readonly Literal<C>[];

export class Cubes {
  private readonly minterms = new Map<Cell, Edge[]>();

  constructor(readonly bdd: Manager) {}

  /** The cell holds this position now or, with `time` 1, after a step. */
  is(cell: Cell, position: number, time = 0): Edge {
    const known = remembered(this.minterms, cell, () => []);
    return (known[position * 2 + time] ??= this.bdd.keep(
      this.bdd.minterm(cell.bits.map((variable, bit) => [variable + time, hasBit(position, bit)])),
    ));
  }

  edge(cube: Cube): Edge {
    const { bdd } = this;
    return bdd.scope(() =>
      bdd.all(cube.map(({ cell, positions }) => bdd.any(positions.map((at) => this.is(cell, at))))),
    );
  }

  /** One state of a set that is not empty, as far as these cells go. */
  pick<C extends Cell>(states: Edge, cells: Iterable<C>): Cube<C> {
    const set = this.bdd.pick(states);
    const positionOf = ({ bits }: Cell): number => bits.reduce((sum, at, bit) => sum + (set.has(at) ? 2 ** bit : 0), 0);
    return Array.from(cells, (cell) => ({ cell, positions: [positionOf(cell)] }));
  }

  /** As few of the cube's literals as still miss `seen`, if the whole cube does. It drops early ones first. */
  shrink<C extends Cell>(cube: Cube<C>, seen: Edge): Cube<C> | undefined {
    return this.bdd.briefly(() => {
      const shadow = this.shadow(seen, cube);
      const misses = (part: Cube): boolean => this.bdd.briefly(() => this.bdd.and(shadow, this.edge(part)) === FALSE);
      if (!misses(cube)) return undefined;
      const { length } = cube;
      for (let size = 0, count = 1; size < length && count <= MOST_SUBSETS; count *= (length - size) / ++size) {
        const found = subsets(cube, size).findLast(misses);
        if (found) return found;
      }
      return cube.reduce((kept, literal) => {
        const without = kept.filter((other) => other !== literal);
        return misses(without) ? without : kept;
      }, cube);
    });
  }

  /** Lets each literal take every further position with which the cube still misses `seen`. */
  widen<C extends Cell>(cube: Cube<C>, seen: Edge): Cube<C> {
    const { bdd } = this;
    return bdd.briefly(() => {
      const shadow = this.shadow(seen, cube);
      const wide = [...cube];
      for (const [at, { cell, positions }] of cube.entries()) {
        const beside = bdd.and(shadow, this.edge(wide.filter((_, other) => other !== at)));
        const meets = (states: Edge, position: number): boolean => bdd.and(states, this.is(cell, position)) !== FALSE;
        // A position that never occurs belongs in a clause of its own.
        const joins = (position: number): boolean =>
          positions.includes(position) ||
          (!meets(beside, position) && (meets(shadow, position) || (cube.length === 1 && !cell.isPlace)));
        wide[at] = { cell, positions: upTo(cell.size).filter(joins) };
      }
      return wide;
    });
  }

  private shadow(states: Edge, cube: Cube): Edge {
    return this.bdd.project(states, this.bdd.cube(cube.flatMap(({ cell }) => cell.bits)));
  }
}

export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, at) => at);
}

/** Each keeps the order of the items. */
export function subsets<T>(items: readonly T[], size: number): T[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, at) => subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]));
}

/** Every list of this many different items. */
export function arrangements<T>(items: readonly T[], size: number): T[][] {
  if (size === 0) return [[]];
  const without = (item: T): T[] => items.filter((other) => other !== item);
  return items.flatMap((item) => arrangements(without(item), size - 1).map((rest) => [item, ...rest]));
}
