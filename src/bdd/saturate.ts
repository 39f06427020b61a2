import { or } from "./apply";
import { type Edge, Op } from "./edge";
import { image } from "./image";
import { move, type Skeleton } from "./skeleton";
import type { Workspace } from "./workspace";

/**
 * Everything that `r` reaches from `set`, by saturation: a node's children are closed under the steps that leave its
 * bit alone, and then the steps that flip the bit are fired, and the children closed again, until nothing is added.
 * New states are closed together with the old, not apart: their union is a far more regular set than they are.
 * `closed` is a part of `set` that is known to be closed, and so is not looked at again.
 *
 * One call can be a whole model check, so it keeps its edges on the stack and lets the table be collected.
 */
export function saturate(w: Workspace, set: Edge, r: Skeleton, closed: Edge, depth: number): Edge {
  if (set < 2 || r < 2 || set === closed) return set;

  const known = w.cache.lookup(Op.Saturate | set, r, 0);
  if (known >= 0) return known;
  if (depth > w.maxDepth) return w.defer(Op.Saturate | set, r, 0);

  const stack = w.stack;
  const frame = stack.length;
  stack.push(set, 0, 0);
  if (w.count >= w.collectAt) w.onCrowded();

  const level = Math.min(w.level(set), w.level(r));
  const whileClear = move(w, r, level, 0, 0);
  const whileSet = move(w, r, level, 1, 1);
  const rise = move(w, r, level, 0, 1);
  const fall = move(w, r, level, 1, 0);
  const below = depth + 1;
  if (w.level(closed) < level) closed = 0;
  const closedLow = w.lowAt(closed, level);
  const closedHigh = w.highAt(closed, level);

  let low = (stack[frame + 1] = saturate(w, w.lowAt(set, level), whileClear, closedLow, below));
  let high = closedHigh;
  let grown = w.highAt(set, level);
  for (let lowGrew = low !== closedLow; ; lowGrew = true) {
    if (lowGrew) grown = or(w, grown, image(w, low, rise, 0, below), below);
    if (grown === high) break;
    grown = high = stack[frame + 2] = saturate(w, grown, whileSet, high, below);
    const fallen = or(w, low, image(w, high, fall, 0, below), below);
    if (fallen === low) break;
    low = stack[frame + 1] = saturate(w, fallen, whileClear, low, below);
  }

  // Popping is much quicker than setting the length.
  stack.pop();
  stack.pop();
  stack.pop();
  const result = w.make(level, low, high);
  // An image leaves most of a closed set as it was, and those parts are then known to be closed.
  w.cache.store(Op.Saturate | result, r, 0, result);
  return w.remember(Op.Saturate | set, r, 0, result);
}
