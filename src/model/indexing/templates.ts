// A model has no arrays: `b[j]` is a choice among the elements. This folder finds the index again, for printing.
import type { Literal } from "../arms";
import type { ExprId, Model, Value } from "../types";

/** As much of a model as it takes to read its expressions. */
export type Vocabulary = Pick<Model, "expressions" | "variables" | "inputs" | "sites">;

/** A name with expressions in it: `["b[", j, "]"]`. */
export type Path = readonly (string | ExprId)[];

/** An element, and the value that each index has when it is the one selected. */
export interface Selection {
  readonly name: string;
  readonly indices: ReadonlyMap<ExprId, Value>;
}

export const DEEPEST = 8;
/** Stands around an expression's id inside a name. */
const MARK = "\0";

/** The name that gives each selection's, once its indices are put in. */
export function templateOf(selections: readonly Selection[]): string | undefined {
  if (selections.length === 0 || selections[0].indices.size === 0) return undefined;
  const [first] = selections;
  let candidates = [first.name];
  for (const [index, value] of first.indices) {
    const hole = MARK + index + MARK;
    candidates = candidates.flatMap((name) => {
      // A reference is the name of the element that it refers to.
      if (typeof value === "string")
        return name.startsWith(value) && /^[.[]/.test(name.slice(value.length)) ? hole + name.slice(value.length) : [];
      const parts = name.split(`[${value}]`);
      return parts
        .slice(1)
        .map(
          (_, at) => `${parts.slice(0, at + 1).join(`[${value}]`)}[${hole}]${parts.slice(at + 1).join(`[${value}]`)}`,
        );
    });
  }
  const fits = (template: string, { name, indices }: Selection): boolean =>
    indices.size === first.indices.size && fill(template, (id) => indices.get(id)) === name;
  return candidates.find((template) => selections.every((selection) => fits(template, selection)));
}

function fill(template: string, valueOf: (id: ExprId) => Value | undefined): string {
  return toPath(template)
    .map((part) => (typeof part === "string" ? part : (valueOf(part) ?? MARK + part + MARK)))
    .join("");
}

/** The values of the indices under which the template gives the name. `like` says which they are. */
export function match(template: string, name: string, like: Selection["indices"]): Selection["indices"] | undefined {
  const indices = new Map<ExprId, Value>();
  let rest = name;
  for (const part of toPath(template)) {
    const isIndex = typeof part === "number" && like.has(part);
    const isReference = isIndex && typeof like.get(part) === "string";
    const literal = typeof part === "string" ? part : MARK + part + MARK;
    const text = isIndex ? (isReference ? /^.*(?=\.)/ : /^-?\d+/).exec(rest)?.[0] : literal;
    if (text === undefined || !rest.startsWith(text)) return undefined;
    if (isIndex) indices.set(part, isReference ? text : Number(text));
    rest = rest.slice(text.length);
  }
  return rest === "" ? indices : undefined;
}

/** Whether the indices can select nothing else. A compiler has seen to that; a `case` that a person wrote may clamp. */
export function areAll(model: Vocabulary, selections: readonly Selection[]): boolean {
  if (model.sites) return true;
  return [...selections[0].indices.keys()].every((index) => {
    const node = model.expressions[index];
    if (node.op !== "var") return true;
    const { domain } = model.variables[node.variable];
    const values = new Set(selections.map(({ indices }) => indices.get(index)));
    if (domain.kind === "enum") return domain.values.every((value) => values.has(value));
    return domain.kind === "int" && values.has(domain.min) && values.has(domain.max);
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

export function toPath(name: string): Path {
  return name.split(MARK).map((part, at) => (at % 2 === 0 ? part : Number(part)));
}
