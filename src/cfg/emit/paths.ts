// The ways through one step, and the merging of those that meet.
import type { ExprId } from "../../model/types";
import type { Algebra, Value } from "./algebra";

/** The conditions under which a way is taken, last first. */
export class Path {
  readonly depth: number;
  private all?: ExprId;

  constructor(
    readonly condition: ExprId,
    readonly before?: Path,
  ) {
    this.depth = before ? before.depth + 1 : 0;
  }

  whole({ table }: Algebra): ExprId {
    const open: Path[] = [this];
    for (let last = this.before; last && open.at(-1)!.all === undefined; last = last.before) open.push(last);
    for (const path of open.reverse()) {
      path.all ??= path.before ? table.and([path.before.all!, path.condition]) : path.condition;
    }
    return this.all!;
  }
}

export interface Way<Key> {
  readonly path: Path;
  readonly values: Map<Key, Value>;
}

interface Climber<Key> extends Way<Key> {
  /** The condition between `path` and the way itself, which is `first` and then `rest`. */
  readonly first: ExprId;
  readonly rest: ExprId;
}

/**
 * One way for several that exclude each other. They are merged where their paths part, so the two arms of an `if` give
 * back the path before it. `absent` gives a key's value on a way that has none for it, if that matters.
 */
export function mergeWays<Key>(
  algebra: Algebra,
  ways: readonly Way<Key>[],
  absent: (key: Key) => Value | undefined,
): Way<Key> {
  if (ways.length === 1) return ways[0];
  const { table } = algebra;
  const always = table.constant(true);
  const levels: Map<Path, Climber<Key>>[] = [];
  let left = ways.length;
  let last: Climber<Key> | undefined;
  const place = (climber: Climber<Key>): void => {
    const level = (levels[climber.path.depth] ??= new Map());
    const other = level.get(climber.path);
    if (other) left--;
    level.set(climber.path, (last = other ? combine(other, climber) : climber));
  };
  const combine = (a: Climber<Key>, b: Climber<Key>): Climber<Key> => {
    const areOpposite = table.not(a.first) === b.first;
    const when = areOpposite ? a.first : table.and([a.first, a.rest]);
    for (const key of a.values.keys()) if (!b.values.has(key)) b.values.set(key, absent(key) ?? a.values.get(key)!);
    for (const [key, no] of b.values) {
      const yes = a.values.get(key) ?? absent(key) ?? no;
      a.values.set(key, yes === no ? yes : algebra.either(when, yes, no));
    }
    const rest = areOpposite ? algebra.choice(when, a.rest, b.rest) : table.or([when, table.and([b.first, b.rest])]);
    return { ...a, first: always, rest };
  };
  for (const { path, values } of ways) place({ path, values, first: always, rest: always });
  for (let depth = levels.length - 1; left > 1; depth--) {
    for (const { path, values, first, rest } of levels[depth]?.values() ?? []) {
      place({ path: path.before!, values, first: path.condition, rest: table.and([first, rest]) });
    }
  }
  const { path, values, rest } = last!;
  return { path: rest === always ? path : new Path(rest, path), values };
}
