import { readsOf, writesOf, type Node } from "../graph";
import type { Cell } from "../heap";
import { refuse } from "../syntax";
import { and, apply, armsOf, constant, count, or, select, TRUE, type Arm, type Term } from "../terms";
import type { Point } from "./point";
import { firstOf, mayBe, rangeOf, sizeOf } from "./ranges";

/** Cuts from a node what the ranges before it rule out. */
export function prune(node: Node, point: Point): void {
  if (node.op === "choose") node.options = node.options.map((option) => simplified(option, point));
  else if (node.op === "assign") {
    const targets = node.targets.filter(({ when }) => mayBe(rangeOf(when, point), true));
    node.targets = targets.map(({ cell, when }) => ({
      cell,
      when: targets.length > 1 ? simplified(when, point) : TRUE,
    }));
    node.value = simplified(node.value, point);
  } else if (node.op === "branch") {
    const range = rangeOf(node.condition, point);
    if (node.mustPass && !mayBe(range, true) && node.otherwise?.op === "fail")
      refuse(node.syntax, node.otherwise.message);
    node.condition = sizeOf(range) === 1 ? constant(firstOf(range)) : simplified(node.condition, point);
    if (!mayBe(range, true)) node.next = undefined;
    if (!mayBe(range, false)) node.otherwise = undefined;
  }
}

const isLocal = (cell: Cell): boolean => cell.home !== undefined && cell.users.size <= 1;

/** Whether the ranges before the node are worth keeping. */
export function mayStandBefore(node: Node): boolean {
  if (node.atomic) return node.op === "allocate";
  if (node.op === "assign") return ![...readsOf(node), ...writesOf(node)].every(isLocal);
  return node.id === 0 || !/^(skip|visit|branch|done)$/.test(node.op);
}

/** Reads of what other threads use stay, for they are steps. */
function simplified(term: Term, point: Point): Term {
  if (term.op === "const") return term;
  if (term.op === "cell") {
    const range = point.get(term.cell);
    return isLocal(term.cell) && sizeOf(range) === 1 ? constant(firstOf(range)) : term;
  }
  if (term.op === "select") {
    const arms = armsOf(term.args).flatMap(([when, value]): Arm[] => {
      const range = rangeOf(when, point);
      return mayBe(range, true)
        ? [[mayBe(range, false) ? simplified(when, point) : TRUE, simplified(value, point)]]
        : [];
    });
    return select(arms);
  }
  const args = term.args.map((arg) => simplified(arg, point));
  const junction = { and, or, count }[term.op as string];
  return junction ? junction(args) : apply(term.op, ...args);
}
