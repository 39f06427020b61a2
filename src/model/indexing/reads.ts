import { remembered } from "../../support/remembered";
import { conjunctsOf } from "../arms";
import { spell } from "../paths";
import type { ExprId, Path, Value, Variable } from "../types";
import { DEEPEST, areAll, comparison, isFault, templateOf } from "./templates";
import type { Selection, Template, Vocabulary } from "./templates";

const records = new WeakMap<readonly Variable[], Map<Value, Path>>();

/** The element that an expression reads, if that is all it does. */
export function indexedRead(model: Vocabulary, id: ExprId, depth = 0): Template | undefined {
  const node = model.expressions[id];
  if (node.op === "var") return model.variables[node.variable].path;
  if (node.op === "const") return model.sites && referredTo(model, node.value);
  if (node.op !== "case" || depth === DEEPEST) return undefined;
  const selections: Selection[] = [];
  for (let at = 0; at < node.args.length; at += 2) {
    // The last element needs no test if the indices can select nothing else.
    const isLast = at === node.args.length - 1;
    const result = node.args[isLast ? at : at + 1];
    if (isFault(model, result)) continue;
    const tests = isLast ? [] : conjunctsOf(model, [node.args[at], true]).map((test) => comparison(model, test));
    const path = tests.includes(undefined) ? undefined : indexedRead(model, result, depth + 1);
    if (!path) return undefined;
    selections.push(isLast ? { path } : { path, indices: new Map(tests as [ExprId, Value][]) });
  }
  const template = templateOf(selections);
  return template && (selections.at(-1)!.indices || areAll(model, template, selections)) ? template : undefined;
}

function referredTo({ variables }: Vocabulary, reference: Value): Path | undefined {
  const around = (): Path[] => variables.flatMap(({ path = [] }) => path.map((_, length) => path.slice(0, length)));
  return remembered(records, variables, () => new Map(around().map((path) => [spell(path), path]))).get(reference);
}
