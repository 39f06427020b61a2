import type { Literal } from "./arms";
import { indexedRead } from "./indexing/reads";
import type { Template, Vocabulary } from "./indexing/templates";
import { indexedWrites } from "./indexing/writes";
import { spell } from "./paths";
import type { Assignment, Domain, ExprId, Formula, Model, Path, Step, Value } from "./types";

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
type Layout = readonly [Binding, Iterable<Piece>];

/** An expression in SMV's notation, cut with an ellipsis at `maxLength` characters. */
export function printExpression(model: Vocabulary, id: ExprId, maxLength = DEFAULT_LENGTH): string {
  return printPieces(model, [{ id, binding: Binding.Choice }], maxLength);
}

function printPieces(model: Vocabulary, whole: readonly Piece[], maxLength: number): string {
  let text = "";
  const stack: Iterator<Piece>[] = [whole.values()];
  while (stack.length > 0 && text.length <= maxLength) {
    const next = stack[stack.length - 1].next();
    if (next.done) stack.pop();
    else if (typeof next.value === "string") text += next.value;
    else {
      const [binding, pieces] = layOut(model, next.value.id);
      stack.push((binding < next.value.binding ? enclosed("(", pieces, ")") : pieces)[Symbol.iterator]());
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

function layOut(model: Vocabulary, id: ExprId): Layout {
  const node = model.expressions[id];
  switch (node.op) {
    case "const":
      return atom(printValue(node.value));
    case "var":
      return atom(model.variables[node.variable].name);
    case "next":
      return atom(`next(${model.variables[node.variable].name})`);
    case "input":
      return atom(model.inputs[node.input].name);
    case "range":
      return atom(`${node.min}..${node.max}`);
    case "fault":
      return atom("error");
    case "not":
      return negation(model, node.args[0]);
    case "and":
      return [Binding.And, separated(node.args, " & ", Binding.And)];
    case "or":
      return [Binding.Or, separated(node.args, " | ", Binding.Or)];
    case "eq":
      return comparison(model, node.args, "=", "=");
    case "lt":
      return comparison(model, node.args, "<", ">");
    case "le":
      return comparison(model, node.args, "<=", ">=");
    case "in":
      return [Binding.Comparison, separated(node.args, " in ", Binding.Sum)];
    case "add":
      return infix(node.args, "+", Binding.Sum);
    case "sub":
      return infix(node.args, "-", Binding.Sum);
    case "mul":
      return infix(node.args, "*", Binding.Product);
    case "div":
      return infix(node.args, "/", Binding.Product);
    case "mod":
      return infix(node.args, "mod", Binding.Product);
    case "count":
    case "min":
    case "max":
      return [Binding.Atom, enclosed(`${node.op}(`, separated(node.args, ", ", Binding.Choice), ")")];
    case "set":
      return [Binding.Atom, enclosed("{", separated(node.args, ", ", Binding.Choice), "}")];
    case "case": {
      const element = indexedRead(model, id);
      return element ? [Binding.Atom, pathPieces(element)] : [Binding.Choice, branches(node.args)];
    }
  }
}

function pathPieces(path: Template): Piece[] {
  return path.flatMap((part, at): Piece[] => {
    if (typeof part !== "object") return [spell(at === 0 ? [part] : ["", part])];
    return at === 0 ? [{ ...part, binding: Binding.Atom }] : ["[", { ...part, binding: Binding.Choice }, "]"];
  });
}

function atom(value: Value): Layout {
  return [Binding.Atom, [String(value)]];
}

function negation(model: Vocabulary, operand: ExprId): Layout {
  const node = model.expressions[operand];
  if (node.op === "eq") return comparison(model, node.args, "!=", "!=");
  // A compiler negates conditions that its source has no `!` for.
  if (model.sites && node.op === "lt") return comparison(model, node.args, ">=", "<=");
  if (model.sites && node.op === "le") return comparison(model, node.args, ">", "<");
  if (node.op === "not") return [Binding.Atom, [{ id: node.args[0], binding: Binding.Comparison }]];
  return [Binding.Atom, ["!", { id: operand, binding: Binding.Atom }]];
}

/** A constant reads best on the right: `l >= 2` is stored as `2 <= l`. */
function comparison(model: Vocabulary, [a, b]: readonly ExprId[], sign: string, mirrored: string): Layout {
  const flip = model.expressions[a].op === "const" && model.expressions[b].op !== "const";
  return [Binding.Comparison, separated(flip ? [b, a] : [a, b], ` ${flip ? mirrored : sign} `, Binding.Sum)];
}

function infix([a, b]: readonly ExprId[], sign: string, binding: Binding): Layout {
  return [binding, [{ id: a, binding }, ` ${sign} `, { id: b, binding: binding + 1 }]];
}

function* separated(ids: readonly ExprId[], separator: string, binding: Binding): Generator<Piece> {
  for (const [at, id] of ids.entries()) {
    if (at > 0) yield separator;
    yield { id, binding };
  }
}

function* enclosed(open: string, pieces: Iterable<Piece>, close: string): Iterable<Piece> {
  yield open;
  yield* pieces;
  yield close;
}

function* branches(parts: readonly ExprId[]): Generator<Piece> {
  for (let at = 0; at < parts.length - 1; at++) {
    yield { id: parts[at], binding: Binding.Or };
    yield at % 2 === 0 ? " ? " : " : ";
  }
  yield { id: parts[parts.length - 1], binding: Binding.Choice };
}
