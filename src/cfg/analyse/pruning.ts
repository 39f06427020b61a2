import { readsOf, writesOf, type Node } from "../graph";
import type { Cell } from "../heap";
import { refuse } from "../origin";
import { and, apply, armsOf, cellsOf, constant, count, or, select, TRUE, type Arm, type Term } from "../terms";
import type { Point } from "./point";
import { firstOf, mayBe, rangeOf, sizeOf } from "./ranges";

/** Cuts from a node what the ranges before it rule out. */
export function prune(node: Node, point: Point): void {
  if (node.op === "choose") node.options = node.options.map((option) => simplified(option, node, point));
  else if (node.op === "assign") {
    const targets = node.targets.filter(({ when }) => mayBe(rangeOf(when, point), true));
    if (targets.length === 1) settle(node, targets[0].when);
    node.targets = targets.map(({ cell, when }) => ({
      cell,
      when: targets.length > 1 ? simplified(when, node, point) : TRUE,
    }));
    node.value = simplified(node.value, node, point);
  } else if (node.op === "branch") {
    const range = rangeOf(node.condition, point);
    if (node.mustPass && !mayBe(range, true) && node.otherwise?.op === "fail")
      refuse(node.origin, node.otherwise.message);
    node.condition = simplified(node.condition, node, point);
    if (sizeOf(range) === 1) {
      settle(node, node.condition);
      node.condition = constant(firstOf(range));
    }
    if (!mayBe(range, true)) node.next = undefined;
    if (!mayBe(range, false)) node.otherwise = undefined;
  }
}

function settle(node: Node, condition: Term): void {
  if (node.atomic) (node.settled ??= []).push(...cellsOf(condition));
}

const isLocal = (cell: Cell): boolean => cell.home !== undefined && cell.users.size <= 1;

/** Whether the ranges before the node are worth keeping. */
export function mayStandBefore(node: Node): boolean {
  if (node.atomic) return node.op === "allocate";
  if (node.op === "assign") return ![...readsOf(node), ...writesOf(node)].every(isLocal);
  return node.id === 0 || !/^(skip|visit|branch|done)$/.test(node.op);
}

/** Reads of what other threads use stay, for they are steps. */
function simplified(term: Term, node: Node, point: Point): Term {
  if (term.op === "const") return term;
  if (term.op === "cell") {
    const range = point.get(term.cell);
    return isLocal(term.cell) && sizeOf(range) === 1 ? constant(firstOf(range)) : term;
  }
  if (term.op === "select") {
    const arms = armsOf(term.args).flatMap(([when, value]): Arm[] => {
      const range = rangeOf(when, point);
      if (sizeOf(range) === 1) settle(node, when);
      return mayBe(range, true)
        ? [[mayBe(range, false) ? simplified(when, node, point) : TRUE, simplified(value, node, point)]]
        : [];
    });
    return select(arms);
  }
  const args = term.args.map((arg) => simplified(arg, node, point));
  const junction = { and, or, count }[term.op as string];
  return junction ? junction(args) : apply(term.op, ...args);
}
