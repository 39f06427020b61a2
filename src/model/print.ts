import type { Literal } from "./arms";
import { indexedRead } from "./indexing/reads";
import type { Template, Vocabulary } from "./indexing/templates";
import { indexedWrites } from "./indexing/writes";
import { spell } from "./paths";
import type { Assignment, Domain, ExprId, Formula, Model, Path, Step, Value, Operator, ExprNode } from "./types";

export type { Vocabulary };

const DEFAULT_LENGTH = 500;
const LISTED_VALUES = 12;

/** How tightly each form binds, loosest first. */
const enum Binding {
  Choice,
  Or,
  And,
  Comparison,
  Sum,
  Product,
  Atom,
}

/** Text, or an operand that needs brackets unless it binds at least as tightly as `binding`. */
type Piece = string | { readonly id: ExprId; readonly binding: Binding };
type Layout = readonly [Binding, readonly Piece[]];

/** An operator between its operands: its sign, how tightly it binds, and how tightly those after the first must. */
const INFIX: Partial<Record<Operator, readonly [sign: string, binding: Binding, later: Binding]>> = {
  or: ["|", Binding.Or, Binding.Or],
  and: ["&", Binding.And, Binding.And],
  add: ["+", Binding.Sum, Binding.Product],
  sub: ["-", Binding.Sum, Binding.Product],
  mul: ["*", Binding.Product, Binding.Atom],
  div: ["/", Binding.Product, Binding.Atom],
  mod: ["mod", Binding.Product, Binding.Atom],
};

const SIGNS = { eq: "=", lt: "<", le: "<=" };
const NEGATED_SIGNS = { eq: "!=", lt: ">=", le: ">" };

/** An expression in SMV's notation, cut with an ellipsis at `maxLength` characters. */
export function printExpression(model: Vocabulary, id: ExprId, maxLength = DEFAULT_LENGTH): string {
  return printPieces(model, [{ id, binding: Binding.Choice }], maxLength);
}

function printPieces(model: Vocabulary, whole: readonly Piece[], maxLength: number): string {
  let text = "";
  for (const pending = whole.toReversed(); pending.length > 0 && text.length <= maxLength;) {
    const piece = pending.pop()!;
    if (typeof piece === "string") text += piece;
    else {
      const [binding, pieces] = layOut(model, piece.id, maxLength);
      for (const part of (binding < piece.binding ? ["(", ...pieces, ")"] : pieces).toReversed()) pending.push(part);
    }
  }
  return cut(text, maxLength);
}

/** A step as `guard → x := 1, y := 2`. Each expression in it is cut at `maxLength` characters. */
export function printStep(model: Vocabulary, step: Step, maxLength = DEFAULT_LENGTH): string {
  const print = (id: ExprId): string => printExpression(model, id, maxLength);
  const assignments = printAssignments(model, step.assignments, maxLength);
  const constraints = step.constraints?.length ? ` such that ${step.constraints.map(print).join(", ")}` : "";
  return `${print(step.guard)} → ${assignments.join(", ") || "skip"}${constraints}`;
}

/** `x := 1` for each assignment, and one `b[j] := 1` for all those that write an array at an index. */
export function printAssignments(model: Vocabulary, assignments: readonly Assignment[], maxLength: number): string[] {
  const literal = ([id, holds]: Literal, at: number): Piece[] => [
    at === 0 ? " if " : " & ",
    ...(holds ? [{ id, binding: Binding.And }] : negation(model, id)[1]),
  ];
  return indexedWrites(model, assignments).map(({ target, value, conditions = [] }) => {
    const name = target.some((part) => typeof part === "object")
      ? printPieces(model, pathPieces(target), maxLength)
      : spell(target as Path);
    const result = typeof value === "number" ? printExpression(model, value, maxLength) : (value ?? "any");
    return `${name} := ${result}${printPieces(model, conditions.flatMap(literal), maxLength)}`;
  });
}

/** A temporal formula in SMV's notation, cut with an ellipsis at about `maxLength` characters. */
export function printFormula(model: Model, formula: Formula, maxLength = DEFAULT_LENGTH): string {
  let left = maxLength;
  const operand = (part: Formula): string => {
    const text = print(part);
    const isPrefixed = "args" in part && part.args.length === 1;
    return isPrefixed || !text.includes(" ") ? text : `(${text})`;
  };
  const print = (part: Formula): string => {
    if (left-- <= 0) return "…";
    if (part.op === "holds") return printExpression(model, part.condition, maxLength);
    if (part.op === "moves") {
      const { name, steps } = model.processes[part.process];
      return part.step === undefined ? `${name}.running` : `takes(${name}.${steps[part.step].name})`;
    }
    const { op, args, within } = part;
    const [first, second] = args;
    const bounds = within ? `[${within.join(", ")}]` : "";
    if (op === "not") return `!${operand(first)}`;
    if (op === "or" && args.length === 2 && first.op === "not")
      return `${operand(first.args[0])} -> ${operand(second)}`;
    if (op === "and" || op === "or")
      return args.map(operand).join(op === "and" ? " & " : " | ") || String(op === "and");
    if (op === "EU" || op === "AU") return `${op[0]}[${operand(first)} U${bounds} ${operand(second)}]`;
    return second
      ? `${operand(first)} ${op === "iff" ? "<->" : op} ${operand(second)}`
      : `${op}${bounds} ${operand(first)}`;
  };
  return cut(print(formula), maxLength);
}

export function printDomain(domain: Domain): string {
  if (domain.kind === "bool") return "boolean";
  if (domain.kind === "int") return `${domain.min}..${domain.max}`;
  const more = domain.values.length > LISTED_VALUES ? ", …" : "";
  return `{${domain.values.slice(0, LISTED_VALUES).map(printValue).join(", ")}${more}}`;
}

/** A symbol with a space in it is quoted, so that its words are not read as operators. */
function printValue(value: Value): string {
  return typeof value === "string" && value.includes(" ") ? `"${value}"` : String(value);
}

function cut(text: string, maxLength: number): string {
  return text.length <= maxLength ? text : `${text.slice(0, Math.max(0, maxLength - 1))}…`;
}

function layOut(model: Vocabulary, id: ExprId, maxLength: number): Layout {
  const node = model.expressions[id];
  if (!("args" in node)) return [Binding.Atom, [printLeaf(model, node)]];
  const { op } = node;
  // Each operand takes a character at least, so the later ones of a long list cannot show.
  const args = node.args.slice(0, maxLength + 2);
  if (op === "not") return negation(model, args[0]);
  if (op === "eq" || op === "lt" || op === "le") return comparison(model, args, SIGNS[op]);
  if (op === "in") return [Binding.Comparison, separated(args, " in ", Binding.Sum)];
  if (op === "case") {
    const element = indexedRead(model, id);
    return element ? [Binding.Atom, pathPieces(element)] : [Binding.Choice, branches(args)];
  }
  const [sign, binding, later] = INFIX[op] ?? [];
  if (sign) return [binding!, separated(args, ` ${sign} `, binding!, later)];
  const list = separated(args, ", ", Binding.Choice);
  return [Binding.Atom, op === "set" ? ["{", ...list, "}"] : [`${op}(`, ...list, ")"]];
}

function printLeaf({ variables, inputs }: Vocabulary, node: Exclude<ExprNode, { args: unknown }>): string {
  if ("variable" in node)
    return node.op === "var" ? variables[node.variable].name : `next(${variables[node.variable].name})`;
  if (node.op === "input") return inputs[node.input].name;
  if (node.op === "range") return `${node.min}..${node.max}`;
  return node.op === "const" ? printValue(node.value) : "error";
}

function pathPieces(path: Template): Piece[] {
  return path.flatMap((part, at): Piece[] => {
    if (typeof part !== "object") return [spell(at === 0 ? [part] : ["", part])];
    return at === 0 ? [{ ...part, binding: Binding.Atom }] : ["[", { ...part, binding: Binding.Choice }, "]"];
  });
}

function negation(model: Vocabulary, operand: ExprId): Layout {
  const node = model.expressions[operand];
  // A compiler negates conditions that its source has no `!` for.
  if (node.op === "eq" || (model.sites && (node.op === "lt" || node.op === "le")))
    return comparison(model, node.args, NEGATED_SIGNS[node.op]);
  if (node.op === "not") return [Binding.Atom, [{ id: node.args[0], binding: Binding.Comparison }]];
  return [Binding.Atom, ["!", { id: operand, binding: Binding.Atom }]];
}

/** A constant reads best on the right: `l >= 2` is stored as `2 <= l`. */
function comparison(model: Vocabulary, [a, b]: readonly ExprId[], sign: string): Layout {
  const flip = model.expressions[a].op === "const" && model.expressions[b].op !== "const";
  const mirrored = sign.replace(/[<>]/, (angle) => (angle === "<" ? ">" : "<"));
  return [Binding.Comparison, separated(flip ? [b, a] : [a, b], ` ${flip ? mirrored : sign} `, Binding.Sum)];
}

function separated(ids: readonly ExprId[], separator: string, binding: Binding, later = binding): Piece[] {
  return ids.flatMap((id, at) => (at === 0 ? [{ id, binding }] : [separator, { id, binding: later }]));
}

function branches(parts: readonly ExprId[]): Piece[] {
  const tested = parts.slice(0, -1).flatMap((id, at) => [{ id, binding: Binding.Or }, at % 2 === 0 ? " ? " : " : "]);
  return [...tested, { id: parts.at(-1)!, binding: Binding.Choice }];
}
