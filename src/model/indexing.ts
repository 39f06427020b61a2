// A model has no arrays: `b[j]` is a `case` over the elements. This finds the index again, for printing.
import { append } from "../support/collections";
import type { Assignment, ExprId, Model, Value } from "./types";

/** As much of a model as it takes to read its expressions. */
export type Vocabulary = Pick<Model, "expressions" | "variables" | "inputs" | "sites">;

/** A name with expressions in it: `["b[", j, "]"]`. */
export type Path = readonly (string | ExprId)[];

/** A condition, or its negation. */
export type Literal = readonly [condition: ExprId, holds: boolean];

/** An assignment that may go through an index, and may happen only under some conditions. */
export interface Write {
  readonly target: Path;
  readonly value?: ExprId;
  readonly conditions?: readonly Literal[];
}

/** An element, and the value that each index has when it is the one selected. */
interface Selection {
  readonly name: string;
  readonly indices: ReadonlyMap<ExprId, Value>;
}

const DEEPEST = 8;
/** Stands around an expression's id inside a name. */
const MARK = "\0";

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
    const tests = conjuncts(model, node.args[at]).map((test) => comparison(model, test));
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

/** The assignments, with those that write one array at an index joined into one. */
export function indexedWrites(model: Vocabulary, assignments: readonly Assignment[]): Write[] {
  const arrays = new Map<string, Assignment[]>();
  for (const assignment of assignments) {
    append(arrays, model.variables[assignment.variable].name.replace(/\[-?\d+\]/g, "[]"), assignment);
  }
  return [...arrays.values()].flatMap(
    (elements) =>
      joined(model, elements) ??
      elements.map(({ variable, value }) => ({ target: [model.variables[variable].name], value })),
  );
}

interface Branch extends Selection {
  readonly value: ExprId;
  readonly conditions: readonly Literal[];
}

function joined(model: Vocabulary, elements: readonly Assignment[]): Write[] | undefined {
  if (elements.length < 2) return undefined;
  const plain: Write[] = [];
  const groups = new Map<string, Branch[]>();
  let compiled = model.sites !== undefined;
  for (const { variable, value } of elements) {
    const { name } = model.variables[variable];
    const visit = (id: ExprId, given: readonly Literal[], depth: number): void => {
      const node = model.expressions[id];
      if (node.op === "fault") return void (compiled = true);
      if (node.op === "var" && node.variable === variable) return;
      if (
        node.op === "case" &&
        depth < DEEPEST &&
        !given.some((literal) => selects(model, name, literal)) &&
        !nameRead(model, id, 0)
      ) {
        const passed = [...given];
        for (let at = 0; at < node.args.length - 1; at += 2) {
          const own = conjuncts(model, node.args[at]).map((test): Literal => [test, true]);
          visit(node.args[at + 1], [...passed, ...own], depth + 1);
          const isWrite = own.some((literal) => selects(model, name, literal));
          if (!isWrite && !isFault(model, node.args[at + 1])) passed.push([node.args[at], false]);
        }
        return visit(node.args[node.args.length - 1], passed, depth + 1);
      }
      if (given.length === 0) return void plain.push({ target: [name], value: id });
      const tests = given.flatMap(([test, holds]) => (holds ? [comparison(model, test) ?? []] : []));
      const indices = new Map(tests.filter((test): test is [ExprId, Value] => test.length > 0));
      const others = given.filter(([test, holds]) => !holds || !comparison(model, test));
      append(groups, JSON.stringify([id, [...indices.keys()], others]), {
        name,
        indices,
        value: id,
        conditions: given,
      });
    };
    if (value === undefined) plain.push({ target: [name] });
    else visit(value, [], 0);
  }

  const writes: Write[] = [];
  for (const branches of groups.values()) {
    const [first] = branches;
    const varies = (index: ExprId): boolean =>
      branches.some(({ indices }) => indices.get(index) !== first.indices.get(index));
    const selections = branches.map(({ name, indices }) => ({
      name,
      indices: new Map([...indices].filter(([index]) => varies(index))),
    }));
    const template = templateOf(selections);
    if (template === undefined || !(compiled || (plain.length === 0 && areAll(model, selections)))) return undefined;
    const conditions = first.conditions.filter(
      ([test, holds]) => !holds || !varies(comparison(model, test)?.[0] ?? -1),
    );
    // Of two writes to one element, the one that a `case` tests first is the later.
    writes.unshift({ target: toPath(template), value: first.value, conditions });
  }
  return writes.length > 0 ? [...plain, ...writes] : undefined;
}

/** Whether a condition could be the one that selects the element. */
function selects(model: Vocabulary, name: string, [test, holds]: Literal): boolean {
  const value = holds ? comparison(model, test)?.[1] : undefined;
  return typeof value === "string" ? name.startsWith(value) : name.includes(`[${value}]`);
}

/** The name that gives each selection's, once its indices are put in. */
function templateOf(selections: readonly Selection[]): string | undefined {
  if (selections.length === 0 || selections[0].indices.size === 0) return undefined;
  const [first] = selections;
  let candidates = [first.name];
  for (const [index, value] of first.indices) {
    const hole = MARK + index + MARK;
    candidates = candidates.flatMap((name) => {
      // A reference is the name of the element that it refers to.
      if (typeof value === "string")
        return name.startsWith(value) && value.endsWith("]") ? hole + name.slice(value.length) : [];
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
function match(template: string, name: string, like: Selection["indices"]): Selection["indices"] | undefined {
  const indices = new Map<ExprId, Value>();
  let rest = name;
  for (const part of toPath(template)) {
    const isIndex = typeof part === "number" && like.has(part);
    const isReference = isIndex && typeof like.get(part) === "string";
    const literal = typeof part === "string" ? part : MARK + part + MARK;
    const text = isIndex ? (isReference ? /^[^[]*\[\d+\]/ : /^-?\d+/).exec(rest)?.[0] : literal;
    if (text === undefined || !rest.startsWith(text)) return undefined;
    if (isIndex) indices.set(part, isReference ? text : Number(text));
    rest = rest.slice(text.length);
  }
  return rest === "" ? indices : undefined;
}

/** Whether the indices can select nothing else. A compiler has seen to that; a `case` that a person wrote may clamp. */
function areAll(model: Vocabulary, selections: readonly Selection[]): boolean {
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

function conjuncts(model: Vocabulary, condition: ExprId): readonly ExprId[] {
  const node = model.expressions[condition];
  return node.op === "and" ? node.args : [condition];
}

/** An expression and the constant that it is said to equal. */
function comparison({ expressions }: Vocabulary, test: ExprId): [ExprId, Value] | undefined {
  const node = expressions[test];
  if (node.op !== "eq") return undefined;
  const [a, b] = node.args.map((id) => expressions[id]);
  if (b.op === "const") return [node.args[0], b.value];
  return a.op === "const" ? [node.args[1], a.value] : undefined;
}

function isFault({ expressions }: Vocabulary, id: ExprId): boolean {
  return expressions[id].op === "fault";
}

function toPath(name: string): Path {
  return name.split(MARK).map((part, at) => (at % 2 === 0 ? part : Number(part)));
}
