import { type Edge, Word } from "./edge";
import type { NodeTable } from "./node-table";

/** The level of each inner node under `root`. */
export function levelsOfNodes(table: NodeTable, root: Edge): number[] {
  const { nodes } = table;
  // A node that has been seen has its level complemented until the walk is over.
  const seen: number[] = [];
  const see = (node: number): void => {
    if (node === 0 || nodes[node] < 0) return;
    nodes[node] = ~nodes[node];
    seen.push(node);
  };
  see((root & -2) << 1);
  for (const node of seen) {
    see(nodes[node + Word.Low] << 1);
    see((nodes[node + Word.High] & -2) << 1);
  }
  return seen.map((node) => (nodes[node] = ~nodes[node]));
}

/** The distinct functions met on the way down from `root`, the constants aside; each comes after those below it. */
export function functionsBottomUp(table: NodeTable, root: Edge): Edge[] {
  const listed = new Int32Array((table.end >> 4) + 1);
  listed[0] = 3;
  const isListed = (f: Edge): boolean => (listed[f >> 5] & (1 << f)) !== 0;
  const functions: Edge[] = [];
  const path = isListed(root) ? [] : [root];
  while (path.length > 0) {
    const f = path[path.length - 1];
    if (!isListed(table.low(f))) path.push(table.low(f));
    else if (!isListed(table.high(f))) path.push(table.high(f));
    else {
      listed[f >> 5] |= 1 << f;
      functions.push(path.pop()!);
    }
  }
  return functions;
}

/** The diagram without complement edges. References are 0 for false, 1 for true and k + 2 for `nodes[k]`. */
export function listNodes(
  table: NodeTable,
  root: Edge,
): { nodes: { level: number; low: number; high: number }[]; root: number } {
  const functions = functionsBottomUp(table, root);
  const references = new Map(functions.map((f, index) => [f, index + 2]));
  const reference = (f: Edge): number => references.get(f) ?? f;
  return {
    nodes: functions.map((f) => ({
      level: table.level(f),
      low: reference(table.low(f)),
      high: reference(table.high(f)),
    })),
    root: reference(root),
  };
}

/** How many assignments to the variables at `levels` satisfy `root`, which must depend on no others. */
export function countAssignments(table: NodeTable, root: Edge, levels: readonly number[]): bigint {
  const sorted = Int32Array.from(levels).sort();
  const rankAt = new Int32Array((sorted.at(-1) ?? 0) + 1).fill(-1);
  sorted.forEach((level, rank) => (rankAt[level] = rank));
  const rankOf = (f: Edge): number => (f < 2 ? sorted.length : (rankAt[table.level(f)] ?? -1));

  const byRank = levels.map((): Edge[] => []);
  const users = new Int32Array(table.end * 2);
  for (const f of functionsBottomUp(table, root)) {
    if (rankOf(f) < 0) throw new RangeError("the function depends on a variable that is not counted");
    byRank[rankOf(f)].push(f);
    users[table.low(f)]++;
    users[table.high(f)]++;
  }

  // Counts can have thousands of digits: going level by level lets each be dropped soon after it is made.
  const counts: bigint[] = [];
  const indexOf = new Int32Array(table.end * 2);
  const take = (f: Edge, fromRank: number): bigint => {
    const count = f < 2 ? BigInt(f) : counts[indexOf[f]];
    if (f > 1 && --users[f] === 0) counts[indexOf[f]] = 0n;
    const skipped = rankOf(f) - fromRank;
    return skipped === 0 ? count : count << BigInt(skipped);
  };
  for (let rank = byRank.length - 1; rank >= 0; rank--) {
    for (const f of byRank[rank])
      indexOf[f] = counts.push(take(table.low(f), rank + 1) + take(table.high(f), rank + 1)) - 1;
  }
  return take(root, 0);
}

/** The most assignments that one of the sets has to the current values of the bits from its first one down. */
export function largestCount(table: NodeTable, sets: readonly Edge[], bits: number): number {
  const densities = new Float64Array(table.end * 2);
  densities[1] = 1;
  const density = (f: Edge): number => f && (densities[f] ||= (density(table.low(f)) + density(table.high(f))) / 2);
  return sets.reduce((most, f) => (f < 2 ? most : Math.max(most, density(f) * 2 ** (bits - table.level(f) / 2))), 0);
}

/** The levels that are set in the least assignment satisfying `f`, which must not be false. */
export function leastAssignment(table: NodeTable, f: Edge): number[] {
  const set: number[] = [];
  while (f > 1) {
    if (table.low(f) !== 0) f = table.low(f);
    else {
      set.push(table.level(f));
      f = table.high(f);
    }
  }
  return set;
}
