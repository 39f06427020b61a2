import { and, ite, xor } from "./apply";
import { type Edge, Op } from "./edge";
import { image, imageUnderEach } from "./image";
import { andExists, exists, project } from "./quantify";
import { saturate } from "./saturate";
import { toSkeleton, union } from "./skeleton";
import { rename, restrict, unprime } from "./substitute";
import { TooDeep, type Workspace } from "./workspace";

const OP_BITS = 15 << 28;

/**
 * Runs an operation however deep the order is. A recursion that gets too deep is abandoned; the subproblem it had
 * reached is solved first, and is found solved on the next attempt.
 */
export function solve(w: Workspace, op: Op, a: number, b: number, c: number): Edge {
  const base = w.stack.length;
  try {
    return dispatch(w, op, a, b, c);
  } catch (thrown) {
    if (!(thrown instanceof TooDeep)) throw thrown;
    w.stack.length = base;
    return solveInStages(w, [new TooDeep(op | a, b, c), thrown]);
  }
}

function solveInStages(w: Workspace, pending: TooDeep[]): Edge {
  const start = w.stack.length;
  try {
    for (;;) {
      const problem = pending[pending.length - 1];
      const op: Op = problem.key & OP_BITS;
      const a = problem.key & ~OP_BITS;
      // Saturation collects as it goes, which must not free what `solved` is keyed on.
      if (op !== Op.Rename && op !== Op.ImageUnderEach) w.stack.push(a, problem.b, problem.c);
      const base = w.stack.length;
      try {
        const result = dispatch(w, op, a, problem.b, problem.c);
        pending.pop();
        if (pending.length === 0) return result;
        w.stack.push(result);
        w.solved.set(problem.name, result);
      } catch (thrown) {
        if (!(thrown instanceof TooDeep)) throw thrown;
        w.stack.length = base;
        pending.push(thrown);
      }
    }
  } finally {
    w.stack.length = start;
    w.solved.clear();
  }
}

function dispatch(w: Workspace, op: Op, a: number, b: number, c: number): Edge {
  switch (op) {
    case Op.And:
      return and(w, a, b, 0);
    case Op.Xor:
      return xor(w, a, b, 0);
    case Op.Ite:
      return ite(w, a, b, c, 0);
    case Op.Exists:
      return exists(w, a, b, 0);
    case Op.AndExists:
      return andExists(w, a, b, c, 0);
    case Op.Project:
      return project(w, a, b, 0);
    case Op.Restrict:
      return restrict(w, a, b, 0);
    case Op.Unprime:
      return unprime(w, a, 0);
    case Op.Skeleton:
      return toSkeleton(w, a, b, c, 0);
    case Op.Union:
      return union(w, a, b, 0);
    case Op.Image:
      return image(w, a, b, c, 0);
    case Op.Saturate:
    case Op.SaturateBack:
      return saturate(w, op, a, b, c, 0, 0);
    case Op.Rename:
      return rename(w, a, b, 0);
    case Op.ImageUnderEach:
      return imageUnderEach(w, a, b, c, 0);
  }
}
