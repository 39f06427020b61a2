import { isResult } from "../../model/graph";
import type { ExprId } from "../../model/types";
import { describe, type ArrayValue, type Entity, type TypedExpr } from "./entities";
import type { Typing } from "./typing";

/** The first result whose condition holds; if none does, `fault` or else the one result more. */
export function choose(typing: Typing, conditions: ExprId[], results: Entity[], at: number, fault?: ExprId): Entity {
  typing.source.spend(results.length, at);
  if (results[0].kind === "array")
    return elementwise(typing, results, at, (elements) => choose(typing, conditions, elements, at, fault));
  const offered = results.map((result) => typing.valueOrSet(result, at, "this choice"));
  const { ids, span } = typing.unify(offered, at, "this choice");
  const args: ExprId[] = [];
  conditions.forEach((condition, k) => args.push(condition, ids[k]));
  args.push(fault ?? ids[conditions.length]);
  return { ...span, id: typing.graph.apply("case", args) };
}

export function union(typing: Typing, members: readonly Entity[], at: number): TypedExpr {
  const offered = members.map((member) => typing.valueOrSet(member, at, "a set"));
  const { ids, span } = typing.unify(offered, at, "this set");
  const id = typing.graph.apply("set", ids);
  return { ...span, id, isSet: id !== ids[0] || offered[0].isSet };
}

/** `array[index]`, which is a fault wherever the index is out of bounds. */
export function element(typing: Typing, array: ArrayValue, index: TypedExpr, at: number): Entity {
  const { graph, source } = typing;
  const { first, elements } = array;
  const last = first + elements.length - 1;
  const fixed = graph.constantOf(index.id) as number | undefined;
  if (fixed !== undefined && fixed >= first && fixed <= last) return elements[fixed - first];

  const from = Math.min(last, Math.max(first, index.min));
  const candidates = elements.slice(from - first, Math.max(from, Math.min(last, index.max)) - first + 1);
  const conditions = candidates.map((_, k) => graph.apply("eq", [index.id, graph.constant(from + k)]));
  if (index.min >= first && index.max <= last) return choose(typing, conditions.slice(0, -1), candidates, at);
  const reason = `${fixed === undefined ? "the index can be" : `the index ${fixed} is`} outside the array's bounds ${first}..${last}`;
  return choose(typing, conditions, candidates, at, graph.add({ op: "fault", reason, place: source.place(at) }));
}

type Combine = (elements: Entity[]) => Entity;

/** Combines arrays of one shape, element by element. */
export function elementwise(typing: Typing, arrays: readonly Entity[], at: number, combine: Combine): ArrayValue {
  const { first, elements } = arrays[0] as ArrayValue;
  const rows = arrays.map((array) => {
    if (array.kind === "array" && array.first === first && array.elements.length === elements.length)
      return array.elements;
    const found = array.kind === "array" ? "one with other bounds" : describe(array);
    const last = first + elements.length - 1;
    throw typing.source.error(at, `type error: an array ${first}..${last} does not go with ${found}`);
  });
  typing.source.spend(elements.length, at);
  return { kind: "array", first, elements: elements.map((_, k) => combine(rows.map((row) => row[k]))) };
}

/** `left in right`, which for a set on the left means that it is a subset. */
export function membership(typing: Typing, left: TypedExpr, right: TypedExpr, at: number): ExprId {
  const { graph } = typing;
  const [part, whole] = typing.comparable(left, right, at, '"in"');
  const isInWhole = (value: ExprId): ExprId => graph.apply(right.isSet ? "in" : "eq", [value, whole]);
  if (!left.isSet) return isInWhole(part);
  const candidates = possibleMembers(typing, part, at);
  return graph.and(
    candidates.map((value) => graph.or([graph.not(graph.apply("in", [value, part])), isInWhole(value)])),
  );
}

function possibleMembers({ graph, source }: Typing, set: ExprId, at: number): ExprId[] {
  const seen = new Set([set]);
  const members: ExprId[] = [];
  for (const id of seen) {
    const node = graph.nodes[id];
    if (node.op === "set") node.args.forEach((member) => seen.add(member));
    else if (node.op === "case") node.args.forEach((arg, k) => isResult(node.args, k) && seen.add(arg));
    else if (node.op === "range") {
      // Each member costs a handful of nodes.
      source.spend(50 * (node.max - node.min), at);
      for (let value = node.min; value <= node.max; value++) seen.add(graph.constant(value));
    } else if (node.op !== "fault") members.push(id);
  }
  return members;
}
