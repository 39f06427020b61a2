import type { ExprId } from "../../model/types";
import { describe, term, type ArrayValue, type Entity, type TypedExpr } from "./entities";
import type { Typing } from "./typing";

/** The first result whose condition holds; if none does, `fault` or else the one result more. */
export function choose(
  typing: Typing,
  conditions: readonly ExprId[],
  results: readonly Entity[],
  fault: ExprId | undefined,
  at: number,
): Entity {
  const user = "this choice";
  typing.source.spend(results.length, at);
  if (results[0].kind === "array") {
    return elementwise(typing, results, at, (elements) => choose(typing, conditions, elements, fault, at));
  }
  const { values, type } = typing.unify(
    results.map((result) => typing.valueOrSet(result, at, user)),
    at,
    user,
  );
  const args: ExprId[] = [];
  conditions.forEach((condition, k) => args.push(condition, values[k].id));
  args.push(fault ?? values[conditions.length].id);
  return spanning(
    typing.graph.apply("case", args),
    type,
    values,
    values.some(({ isSet }) => isSet),
  );
}

export function union(typing: Typing, members: readonly Entity[], at: number): TypedExpr {
  const { values, type } = typing.unify(
    members.map((member) => typing.valueOrSet(member, at, "a set")),
    at,
    "this set",
  );
  const id = typing.graph.apply(
    "set",
    values.map((value) => value.id),
  );
  return spanning(id, type, values, id !== values[0].id || values[0].isSet);
}

function spanning(id: ExprId, type: TypedExpr["type"], values: readonly TypedExpr[], isSet: boolean): TypedExpr {
  let { min, max } = values[0];
  for (const value of values) {
    min = Math.min(min, value.min);
    max = Math.max(max, value.max);
  }
  return term(id, type, min, max, isSet);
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
  if (index.min >= first && index.max <= last)
    return choose(typing, conditions.slice(0, -1), candidates, undefined, at);
  const reason = `${fixed === undefined ? "the index can be" : `the index ${fixed} is`} outside the array's bounds ${first}..${last}`;
  return choose(typing, conditions, candidates, graph.add({ op: "fault", reason, place: source.place(at) }), at);
}

/** Combines arrays of one shape, element by element. */
export function elementwise(
  typing: Typing,
  arrays: readonly Entity[],
  at: number,
  combine: (elements: Entity[]) => Entity,
): ArrayValue {
  const { first, elements } = arrays[0] as ArrayValue;
  const rows = arrays.map((array) => {
    if (array.kind === "array" && array.first === first && array.elements.length === elements.length)
      return array.elements;
    const found = array.kind === "array" ? "one with other bounds" : describe(array);
    throw typing.source.error(
      at,
      `type error: an array ${first}..${first + elements.length - 1} does not go with ${found}`,
    );
  });
  typing.source.spend(elements.length, at);
  return { kind: "array", first, elements: elements.map((_, k) => combine(rows.map((row) => row[k]))) };
}

/** `left in right`, which for a set on the left means that it is a subset. */
export function membership(typing: Typing, left: TypedExpr, right: TypedExpr, at: number): ExprId {
  const { graph } = typing;
  const [part, whole] = typing.comparable(left, right, at, '"in"');
  const within = (value: ExprId, { id, isSet }: TypedExpr): ExprId => graph.apply(isSet ? "in" : "eq", [value, id]);
  if (!part.isSet) return within(part.id, whole);
  const candidates = possibleMembers(typing, part.id, at);
  return graph.and(candidates.map((value) => graph.or([graph.not(within(value, part)), within(value, whole)])));
}

function possibleMembers({ graph, source }: Typing, set: ExprId, at: number): ExprId[] {
  const seen = new Set([set]);
  const members: ExprId[] = [];
  for (const id of seen) {
    const node = graph.nodes[id];
    if (node.op === "set") node.args.forEach((member) => seen.add(member));
    else if (node.op === "case")
      node.args.forEach((arg, k) => (k % 2 === 1 || k === node.args.length - 1) && seen.add(arg));
    else if (node.op === "range") {
      // Each member costs a handful of nodes.
      source.spend(50 * (node.max - node.min), at);
      for (let value = node.min; value <= node.max; value++) seen.add(graph.constant(value));
    } else if (node.op !== "fault") members.push(id);
  }
  return members;
}
