import { type Edge, Op, Word } from "./edge";
import type { NodeTable } from "./node-table";
import type { Workspace } from "./workspace";

/**
 * A transition relation in the form that images are taken with. It branches four ways on a bit's current and next
 * value, and a bit that it skips keeps its value; 0 is the empty relation and 1 the identity. So a skeleton mentions
 * only the bits its relation touches, and the union of two needs no frame conditions.
 *
 * It lives in the node table as a node on the current value over two unreduced nodes on the next. Those are not
 * Boolean functions, and do not survive a change of order.
 */
export type Skeleton = Edge;

/** What remains of `r` when the bit at `level` goes from one value to another. */
export function move(table: NodeTable, r: Skeleton, level: number, from: number, to: number): Skeleton {
  const nodes = table.nodes;
  const node = (r & -2) << 1;
  if (nodes[node] !== level) return from === to ? r : 0;
  return nodes[(nodes[node + Word.Low + from] << 1) + Word.Low + to];
}

function makeSkeleton(w: Workspace, level: number, r00: Edge, r01: Edge, r10: Edge, r11: Edge): Skeleton {
  if (r00 === r11 && (r01 | r10) === 0) return r00;
  const fromClear = (r00 | r01) === 0 ? 0 : w.intern(level + 1, r00, r01);
  const fromSet = (r10 | r11) === 0 ? 0 : w.intern(level + 1, r10, r11);
  return w.intern(level, fromClear, fromSet);
}

/**
 * The skeleton of `f`, a function of current and next values, under which only the bits in the cube `written` change.
 * With `mustMove` set to 1, pairs of equal states are left out.
 */
export function toSkeleton(w: Workspace, f: Edge, written: Edge, mustMove: number, depth: number): Skeleton {
  if (f === 0) return 0;
  if (f === 1 && written === 1) return 1 - mustMove;

  const known = w.cache.lookup(Op.Skeleton | f, written, mustMove);
  if (known >= 0) return known;
  if (depth > w.maxDepth) return w.defer(Op.Skeleton | f, written, mustMove);

  const level = Math.min(w.level(f) & -2, w.level(written));
  const rest = w.highAt(written, level);
  const f0 = w.lowAt(f, level);
  const f1 = w.highAt(f, level);
  const r00 = toSkeleton(w, w.lowAt(f0, level + 1), rest, mustMove, depth + 1);
  const r11 = toSkeleton(w, w.highAt(f1, level + 1), rest, mustMove, depth + 1);
  const r01 = rest === written ? 0 : toSkeleton(w, w.highAt(f0, level + 1), rest, 0, depth + 1);
  const r10 = rest === written ? 0 : toSkeleton(w, w.lowAt(f1, level + 1), rest, 0, depth + 1);
  return w.remember(Op.Skeleton | f, written, mustMove, makeSkeleton(w, level, r00, r01, r10, r11));
}

export function union(w: Workspace, a: Skeleton, b: Skeleton, depth: number): Skeleton {
  const r = a < b ? a : b;
  const s = a < b ? b : a;
  if (r === 0 || r === s) return s;

  const known = w.cache.lookup(Op.Union | r, s, 0);
  if (known >= 0) return known;
  if (depth > w.maxDepth) return w.defer(Op.Union | r, s, 0);

  const level = Math.min(w.level(r), w.level(s));
  const r00 = union(w, move(w, r, level, 0, 0), move(w, s, level, 0, 0), depth + 1);
  const r01 = union(w, move(w, r, level, 0, 1), move(w, s, level, 0, 1), depth + 1);
  const r10 = union(w, move(w, r, level, 1, 0), move(w, s, level, 1, 0), depth + 1);
  const r11 = union(w, move(w, r, level, 1, 1), move(w, s, level, 1, 1), depth + 1);
  return w.remember(Op.Union | r, s, 0, makeSkeleton(w, level, r00, r01, r10, r11));
}
