import { and, or } from "./apply";
import { type Edge, Op } from "./edge";
import { image } from "./image";
import { move, type Skeleton } from "./skeleton";
import type { Workspace } from "./workspace";

type Direction = Op.Saturate | Op.SaturateBack;

/**
 * Everything that `r` reaches from `set`, forwards or backwards, without leaving `within`, of which `set` is a part.
 * A node's children are closed under the steps that leave its bit alone, and then the steps that flip the bit are
 * fired, and the children closed again, until nothing is added. New states are closed together with the old, since
 * their union is a far more regular set than they are; `closed` is a part of `set` that needs no second look.
 *
 * One call can be a whole model check, so it keeps its edges on the stack and lets the table be collected.
 */
export function saturate(
  w: Workspace,
  op: Direction,
  set: Edge,
  r: Skeleton,
  within: Edge,
  closed: Edge,
  depth: number,
): Edge {
  if (set === closed || set === within || r < 2) return set;

  const known = w.cache.lookup(op | set, r, within);
  if (known >= 0) return known;
  if (depth > w.maxDepth) return w.defer(op | set, r, within);

  const stack = w.stack;
  const frame = stack.length;
  stack.push(set, 0, 0);
  if (w.count >= w.collectAt) w.onCrowded();

  const level = Math.min(w.level(set), w.level(r), w.level(within));
  const back = op === Op.SaturateBack ? 1 : 0;
  const whileClear = move(w, r, level, 0, 0);
  const whileSet = move(w, r, level, 1, 1);
  const rise = move(w, r, level, back, 1 - back);
  const fall = move(w, r, level, 1 - back, back);
  const lowBound = w.lowAt(within, level);
  const highBound = w.highAt(within, level);
  const closedLow = w.level(closed) < level ? 0 : w.lowAt(closed, level);
  const below = depth + 1;

  let low = (stack[frame + 1] = saturate(w, op, w.lowAt(set, level), whileClear, lowBound, closedLow, below));
  let high = w.level(closed) < level ? 0 : w.highAt(closed, level);
  let risen = w.highAt(set, level);
  for (let lowGrew = low !== closedLow; ; lowGrew = true) {
    if (lowGrew) risen = addImage(w, risen, low, rise, back, highBound, below);
    if (risen === high) break;
    risen = high = stack[frame + 2] = saturate(w, op, risen, whileSet, highBound, high, below);
    const fallen = addImage(w, low, high, fall, back, lowBound, below);
    if (fallen === low) break;
    low = stack[frame + 1] = saturate(w, op, fallen, whileClear, lowBound, low, below);
  }

  // Popping is much quicker than setting the length.
  stack.pop();
  stack.pop();
  stack.pop();
  const result = w.make(level, low, high);
  // An image leaves most of a closed set as it was, and those parts are then known to be closed.
  w.cache.store(op | result, r, within, result);
  return w.remember(op | set, r, within, result);
}

function addImage(w: Workspace, to: Edge, from: Edge, r: Skeleton, back: number, bound: Edge, depth: number): Edge {
  if (r === 0 || to === bound) return to;
  const found = image(w, from, r, back, depth);
  return or(w, to, bound === 1 ? found : and(w, found, bound, depth), depth);
}
