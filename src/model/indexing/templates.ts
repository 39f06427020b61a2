// A model has no arrays: `b[j]` is a choice among the elements. This folder finds the index again, for printing.
import type { Literal } from "../arms";
import { spell } from "../paths";
import type { ExprId, Model, Path, Value } from "../types";

/** As much of a model as it takes to read its expressions. */
export type Vocabulary = Pick<Model, "expressions" | "variables" | "inputs" | "sites">;

/** A path with expressions in it: indices or, at its start, a reference. */
export type Template = readonly (Path[number] | { readonly id: ExprId })[];

/** An element, and the value that each index has when it is the one selected. The last of a choice may not say. */
export interface Selection {
  readonly path: Template;
  readonly indices?: ReadonlyMap<ExprId, Value>;
}

export const DEEPEST = 8;

/** The template that gives each selection's path, once its indices are put in. */
export function templateOf(selections: readonly Selection[]): Template | undefined {
  const [first] = selections;
  const size = first?.indices?.size;
  if (!size || selections.some(({ indices }) => indices && indices.size !== size)) return undefined;
  let candidates = [selections.map(({ path }) => path)];
  for (const [id, value] of first.indices) {
    const withIndex = (path: Template, selection: number, fromEnd: number): Template[] => {
      const { indices } = selections[selection];
      // A reference is the name of the record that it refers to.
      const part = typeof value === "string" ? spell(path.slice(0, -fromEnd) as Path) : path.at(-fromEnd);
      if (typeof part !== typeof value || (indices && indices.get(id) !== part)) return [];
      return [typeof value === "string" ? [{ id }, ...path.slice(-fromEnd)] : path.with(-fromEnd, { id })];
    };
    candidates = candidates
      .flatMap((paths) => paths[0].slice(1).map((_, at) => paths.flatMap((path, k) => withIndex(path, k, at + 1))))
      .filter((paths) => paths.length === selections.length);
  }
  return candidates.find((paths) => new Set(paths.map((path) => JSON.stringify(path))).size === 1)?.[0];
}

/** Whether the indices can select nothing else. A compiler has seen to that; a `case` that a person wrote may clamp. */
export function areAll(model: Vocabulary, template: Template, selections: readonly Selection[]): boolean {
  if (model.sites) return true;
  return template.every((part, at) => {
    const node = typeof part === "object" && selections[0].indices!.has(part.id) && model.expressions[part.id];
    if (!node || node.op !== "var") return true;
    const { domain } = model.variables[node.variable];
    const ends = domain.kind === "int" ? [domain.min, domain.max] : domain.kind === "enum" ? domain.values : [true];
    return ends.every((value) => selections.some(({ path }) => path[at] === value));
  });
}

/** An expression and the constant that it is said to equal. */
export function comparison({ expressions }: Vocabulary, [test, holds]: Literal): [ExprId, Value] | undefined {
  const node = expressions[test];
  if (!holds || node.op !== "eq") return undefined;
  const [a, b] = node.args.map((id) => expressions[id]);
  if (b.op === "const") return [node.args[0], b.value];
  return a.op === "const" ? [node.args[1], a.value] : undefined;
}

export function isFault({ expressions }: Vocabulary, id: ExprId): boolean {
  return expressions[id].op === "fault";
}
