import { conjunctsOf } from "../arms";
import type { ExprId, Value } from "../types";
import { DEEPEST, areAll, comparison, isFault, match, templateOf, toPath } from "./templates";
import type { Path, Selection, Vocabulary } from "./templates";

/** The element that a `case` reads, if that is all it does. */
export function indexedRead(model: Vocabulary, id: ExprId): Path | undefined {
  const name = nameRead(model, id, 0);
  return name === undefined ? undefined : toPath(name);
}

function nameRead(model: Vocabulary, id: ExprId, depth: number): string | undefined {
  const node = model.expressions[id];
  if (node.op === "var") return model.variables[node.variable].name;
  if (node.op === "const") return String(node.value).endsWith("]") ? String(node.value) : undefined;
  if (node.op !== "case" || depth === DEEPEST) return undefined;
  const selections: Selection[] = [];
  for (let at = 0; at < node.args.length - 1; at += 2) {
    if (isFault(model, node.args[at + 1])) continue;
    const tests = conjunctsOf(model, [node.args[at], true]).map((test) => comparison(model, test));
    const name = tests.includes(undefined) ? undefined : nameRead(model, node.args[at + 1], depth + 1);
    if (name === undefined) return undefined;
    selections.push({ name, indices: new Map(tests as [ExprId, Value][]) });
  }
  const template = templateOf(selections);
  const otherwise = node.args[node.args.length - 1];
  if (template === undefined || isFault(model, otherwise)) return template;
  // The last element needs no test if the indices can select nothing else.
  const last = nameRead(model, otherwise, depth + 1);
  const indices = last === undefined ? undefined : match(template, last, selections[0].indices);
  return indices && areAll(model, [...selections, { name: last!, indices }]) ? template : undefined;
}
