import { type Diagrams, FALSE, type Ref, TRUE } from "./diagrams";

/** What one or more steps can do. */
export interface Moves {
  /** Over the current state, and the next values of the `moved` levels. The other levels keep their values. */
  readonly relation: Ref;
  readonly moved: ReadonlySet<number>;
  /** The states in which one of them faults. */
  readonly fault: Ref;
}

interface Batch {
  readonly first: number;
  /** Absent for a step too large to be one diagram. */
  readonly moves?: Moves;
  readonly size: number;
  readonly halves?: readonly [Batch, Batch];
}

/**
 * The indices, in order, of the steps that may lead out of a set or fault in it. Trying one step means walking the whole
 * set, so steps are tried in unions, which for N processes of bounded size have about N nodes, and a union is taken
 * apart only if it fails.
 */
export function* suspectSteps(dd: Diagrams, set: Ref, steps: readonly (Moves | undefined)[]): Generator<number> {
  const largest = 4 * dd.size(set);
  const batchesOf = (first: number, end: number): Batch[] => {
    if (end - first === 1)
      return [{ first, moves: steps[first], size: steps[first] ? sizeOf(dd, steps[first]) : Infinity }];
    const middle = (first + end) >> 1;
    const batches = [...batchesOf(first, middle), ...batchesOf(middle, end)];
    const [a, b] = batches;
    if (batches.length > 2 || a.size + b.size > largest) return batches;
    const moves = union(dd, a.moves!, b.moves!);
    const size = sizeOf(dd, moves);
    return size > 2 * (a.size + b.size) + 6 * moves.moved.size ? batches : [{ first, moves, size, halves: [a, b] }];
  };
  const isHarmless = ({ relation, moved, fault }: Moves): boolean =>
    !dd.findOutside(set, fault, FALSE) && !dd.findOutside(set, relation, set, moved);

  const pending = steps.length > 0 ? batchesOf(0, steps.length).reverse() : [];
  for (let batch = pending.pop(); batch; batch = pending.pop()) {
    if (batch.moves && isHarmless(batch.moves)) continue;
    if (batch.halves) pending.push(batch.halves[1], batch.halves[0]);
    else yield batch.first;
  }
}

function sizeOf(dd: Diagrams, { relation, fault }: Moves): number {
  return dd.size(relation) + dd.size(fault);
}

function union(dd: Diagrams, a: Moves, b: Moves): Moves {
  const beside = (own: Moves, other: Moves): Ref => {
    const kept = [...other.moved].filter((level) => !own.moved.has(level));
    return dd.and(own.relation, unchanged(dd, kept));
  };
  return {
    relation: dd.or(beside(a, b), beside(b, a)),
    moved: new Set([...a.moved, ...b.moved]),
    fault: dd.or(a.fault, b.fault),
  };
}

/** That each of these bits has the same value in the next state. */
export function unchanged(dd: Diagrams, levels: readonly number[]): Ref {
  const above = (rest: Ref, level: number): Ref =>
    dd.node(level, dd.node(level + 1, rest, FALSE), dd.node(level + 1, FALSE, rest));
  return Int32Array.from(levels).sort().reduceRight(above, TRUE);
}
