import type { Assignment, ExprId, ExprNode, Model, Step, Value } from "./types";

const NONE: readonly ExprId[] = [];

export function operandsOf(node: ExprNode): readonly ExprId[] {
  return "args" in node ? node.args : NONE;
}

/** Each id that the roots lead to, once, from left to right and before its operands. */
export function* idsUnder<Id = ExprId>(roots: readonly Id[], operands: (id: Id) => readonly Id[]): Generator<Id> {
  const seen = new Set<Id>();
  const pending = roots.toReversed();
  for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
    if (seen.has(id)) continue;
    seen.add(id);
    yield id;
    const below = operands(id);
    for (let at = below.length - 1; at >= 0; at--) pending.push(below[at]);
  }
}

/** The nodes of {@link idsUnder}. */
export function* nodesUnder(
  expressions: readonly ExprNode[],
  roots: readonly ExprId[],
  operands: (id: ExprId) => readonly ExprId[] = (id) => operandsOf(expressions[id]),
): Generator<ExprNode> {
  for (const id of idsUnder(roots, operands)) yield expressions[id];
}

/** Finishes what lies under the root and is not done yet: operands first, from left to right, without recursion. */
export function operandsFirst<T>(
  root: T,
  operands: (item: T) => readonly T[],
  isDone: (item: T) => boolean,
  finish: (item: T) => void,
): void {
  for (const pending = [root]; pending.length > 0;) {
    const height = pending.length;
    const item = pending[height - 1];
    if (!isDone(item)) {
      const below = operands(item);
      for (let at = below.length - 1; at >= 0; at--) if (!isDone(below[at])) pending.push(below[at]);
      if (pending.length > height) continue;
      finish(item);
    }
    pending.pop();
  }
}

/** A function that works out a result for a node from those of its operands, once. `given` has those that need none. */
export function bottomUp<T>(
  nodes: readonly ExprNode[],
  combine: (node: ExprNode, operands: T[], id: ExprId) => T,
  given: (id: ExprId) => T | undefined = () => undefined,
): (root: ExprId) => T {
  const results = new Map<ExprId, T>();
  const resultOf = (id: ExprId): T => results.get(id) ?? given(id)!;
  const operands = (id: ExprId): readonly ExprId[] => operandsOf(nodes[id]);
  const isDone = (id: ExprId): boolean => resultOf(id) !== undefined;
  const finish = (id: ExprId): unknown => results.set(id, combine(nodes[id], operands(id).map(resultOf), id));
  return (root) => (operandsFirst(root, operands, isDone, finish), resultOf(root));
}

/** How often each node stands in a text of the roots, where `min` and `max` repeat their operands. Operands come first. */
export function usesUnder(
  nodes: readonly ExprNode[],
  roots: readonly ExprId[],
  isOpaque: (id: ExprId) => boolean = () => false,
): [id: ExprId, uses: number][] {
  const uses = new Map<ExprId, number>();
  const use = (id: ExprId, times: number): unknown => uses.set(id, (uses.get(id) ?? 0) + times);
  for (const root of roots) use(root, 1);
  for (const id of uses.keys()) {
    const times = nodes[id].op === "min" || nodes[id].op === "max" ? 2 : 1;
    if (!isOpaque(id)) for (const operand of operandsOf(nodes[id])) use(operand, times);
  }
  return [...uses].sort(([a], [b]) => a - b);
}

/** The variables that the expressions read; with `when`, only in the current (`var`) or the `next` state. */
export function variablesRead(model: Model, roots: readonly ExprId[], when?: "var" | "next"): number[] {
  const found: number[] = [];
  for (const node of nodesUnder(model.expressions, roots))
    if ("variable" in node && node.op === (when ?? node.op)) found.push(node.variable);
  return found;
}

export function localsByProcess({ processes, variables }: Model): number[][] {
  const locals = processes.map((): number[] => []);
  variables.forEach(({ owner }, variable) => owner !== undefined && locals[owner].push(variable));
  return locals;
}

// These two are loops because `flatMap` takes several times as long on a large model.
export function stepsIn({ processes }: Model): Step[] {
  const all: Step[] = [];
  for (const { steps } of processes) for (const step of steps) all.push(step);
  return all;
}

export function assignmentsIn(model: Model): Assignment[] {
  const all: Assignment[] = [];
  for (const { assignments } of stepsIn(model)) for (const assignment of assignments) all.push(assignment);
  return all;
}

/** A step's guard, assigned values and constraints. */
export function rootsOf(step: Step): ExprId[] {
  return [step.guard, ...step.assignments.flatMap(({ value }) => value ?? []), ...(step.constraints ?? [])];
}

/** For each node, 1 if it or a node under it passes the test. */
export function markAbove(expressions: readonly ExprNode[], test: (node: ExprNode) => boolean): Uint8Array {
  const marks = new Uint8Array(expressions.length);
  for (let id = 0; id < marks.length; id++) {
    const node = expressions[id];
    if (test(node)) marks[id] = 1;
    else for (const operand of operandsOf(node)) marks[id] |= marks[operand];
  }
  return marks;
}

/** Whether the operand at this position of a `case` is one of its results. */
export function isResult(args: readonly unknown[], at: number): boolean {
  return at % 2 === 1 || at === args.length - 1;
}

/** The conditions that must all hold for this one to, with nested conjunctions taken apart. */
export function conjunctsOf(expressions: readonly ExprNode[], id: ExprId): readonly ExprId[] {
  return leavesOf(id, (part) => (expressions[part].op === "and" ? expressions[part].args : undefined));
}

/** The tests `variable = value` that must all succeed for a condition to hold. */
export function testsIn(expressions: readonly ExprNode[], condition: ExprId): { variable: number; value: Value }[] {
  return conjunctsOf(expressions, condition).flatMap((id) => {
    if (expressions[id].op !== "eq") return [];
    const [a, b] = expressions[id].args.map((arg) => expressions[arg]);
    const [left, right] = a.op === "const" ? [b, a] : [a, b];
    return left.op === "var" && right.op === "const" ? { variable: left.variable, value: right.value } : [];
  });
}

/** The values and ranges that an offer is made of. */
export function choicesOf(expressions: readonly ExprNode[], offer: ExprId): readonly ExprId[] {
  return leavesOf(offer, (id) => {
    const node = expressions[id];
    if (node.op === "case") return node.args.filter((_, at) => isResult(node.args, at));
    return node.op === "set" ? node.args : undefined;
  });
}

function leavesOf(root: ExprId, partsOf: (id: ExprId) => readonly ExprId[] | undefined): readonly ExprId[] {
  const parts = partsOf(root) ?? [root];
  if (!parts.some(partsOf)) return parts;
  return [...idsUnder(parts, (id) => partsOf(id) ?? NONE)].filter((id) => !partsOf(id));
}
