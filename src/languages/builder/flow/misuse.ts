// JavaScript's logical operators cannot be overloaded, and `a || b` does not even evaluate `b`: nothing shows at run
// time. So the builder follows its expressions through the source of the function that builds the model.
import type { AnyNode } from "acorn";
import { USE_PROGRAM } from "../operands";
import type { Flow, Inspection } from "./flow";
import { judge } from "./judge";
import { Memory } from "./memory";
import { keyOf } from "./syntax";
import { Closure, only, type Spot } from "./values";
import { Walker } from "./walker";

export interface Misuse {
  /** The text of the function given to `process` or `processes` that leads to it, if there is one. */
  readonly process: string | undefined;
  /** The step or property it stands in, if the source shows that: `step request`. */
  readonly within: string | undefined;
  readonly message: string;
  /** False when the code might be sensible after all. */
  readonly certain: boolean;
}

export interface Review {
  readonly misuses: readonly Misuse[];
  /** The text of each function that was looked through. */
  readonly followed: ReadonlySet<string>;
  /** False if every calculation in the source has a way into the model, though this model may not take it. */
  readonly mayDropCalculation: boolean;
}

const QUOTE_LENGTH = 70;
/** If its helpers lead too far, as into a large package, a function is looked through with fewer of them. */
const FUNCTIONS_TO_READ = [40, 8, 1];

const REMEDIES: readonly (readonly [operators: RegExp, remedy: string])[] = [
  [/^&&$/, "a.and(b)"],
  [/^\|\|$/, "a.or(b)"],
  [/^!$/, "a.not()"],
  [/^(\?:|switch|find)/, "ifThenElse(condition, a, b)"],
  [/^if$/, "a guard, a branch or ifThenElse(condition, a, b)"],
  [/^(while|for)$/, "a loop with a branch"],
  [/^==/, "a.eq(b)"],
  [/^!=/, "a.ne(b)"],
  [/^\+$/, "a.add(b)"],
  [/^=$/, "a.set(b) among a step's updates"],
  [/^\[\]$/, "array.at(index) on an array of the model"],
  [/^some/, "any(list.map(…))"],
  [/^every/, "all(list.map(…))"],
  [/^filter/, "count(list.map(…)), or join the test to each condition with a.and(b)"],
  [/^(includes|indexOf|lastIndexOf)/, "a.in(…) or any(list.map(…))"],
  [/^Boolean/, "the condition itself"],
];

const TEMPORAL_REMEDIES: Readonly<Record<string, string>> = { "&&": "and(a, b)", "||": "or(a, b)", "!": "not(a)" };

const UNREAD: Review = { misuses: [], followed: new Set(), mayDropCalculation: true };

const harmless = new Memory<Review>();

/** Looks through a function that is about to be called. With `takesNames`, its first argument is a model's names. */
export function review(fn: object, args: readonly unknown[], takesNames: boolean): Review {
  const key = `${takesNames} ${args.length} ${Function.prototype.toString.call(fn)}`;
  const known = harmless.recall(fn, key);
  if (known) return known;
  for (const mostFunctions of FUNCTIONS_TO_READ) {
    const flow = new Walker(mostFunctions);
    const closure = flow.outside.adopt(fn);
    if (!(closure instanceof Closure)) break;
    const values = args.map((value, at) =>
      only(!takesNames ? flow.outside.adopt(value) : at === 0 ? "names" : "operators"),
    );
    if (!flow.follow(closure, values)) continue;
    const result = conclude(flow, takesNames && args.length > 1);
    if (result.misuses.length === 0) harmless.keep(fn, key, [...closure.frame.variables.keys()].map(String), result);
    return result;
  }
  return UNREAD;
}

function conclude(flow: Walker, isTemporal: boolean): Review {
  const inspections = [...flow.inspections.values()].flatMap((bySubject) => [...bySubject.values()]);
  return {
    misuses: inspections.flatMap((inspection) => misuseAt(inspection, flow, isTemporal) ?? []),
    followed: flow.followed,
    mayDropCalculation: flow.expressions.some(({ isCalculation, isUsed }) => isCalculation && !isUsed),
  };
}

function misuseAt(inspection: Inspection, flow: Flow, isTemporal: boolean): Misuse | undefined {
  const { node, subject, operator, frame } = inspection;
  const slip = judge(inspection, flow);
  if (!slip || frame.syntax.source.isLibrary()) return undefined;
  const quoted = node.type.endsWith("Statement") ? subject : node;
  const text = frame.syntax
    .textOf(quoted)
    .replace(/\(0, \w+_\d+\.([\w$]+)\)/g, "$1")
    .replace(/\s+/g, " ");
  const quote = text.length > QUOTE_LENGTH ? `${text.slice(0, QUOTE_LENGTH)}…` : text;
  const { file, line } = frame.syntax.source.placeAt(quoted.start);
  const remedy =
    subject.type === "Literal" && operator === "||"
      ? "a.in(b, c)"
      : (isTemporal && TEMPORAL_REMEDIES[operator]) || REMEDIES.find(([operators]) => operators.test(operator))![1];
  const message =
    `in \`${quote}\`, JavaScript's ${operator} cannot look inside an expression. ` +
    `Write ${remedy}${slip === "likely" && operator === "||" ? ", or a ?? b for a default" : ""} ` +
    `(${file}, line ${line}). ${USE_PROGRAM}`;
  const chain = callChain(inspection);
  const definer = chain.find((spot) => spot.frame.definesProcess)?.frame;
  return {
    process: definer?.syntax.textOf(definer.closure!.node),
    within: chain.map((spot) => enclosingPart(spot, flow)).find(Boolean),
    message,
    certain: slip === "certain",
  };
}

function callChain(spot: Spot): Spot[] {
  return spot.frame.caller ? [spot, ...callChain(spot.frame.caller)] : [spot];
}

function enclosingPart({ node: start, frame: { syntax } }: Spot, flow: Flow): string | undefined {
  for (let node: AnyNode | undefined = start; node; node = syntax.parentOf(node)) {
    const isStatement =
      node.type === "Property" && flow.modelCalls.get(syntax.parentOf(syntax.parentOf(node))!) === "loop";
    if (isStatement && keyOf(node)) return `step ${keyOf(node)}`;
    const kind = flow.modelCalls.get(node) ?? "";
    const name = node.type === "CallExpression" ? node.arguments[0] : undefined;
    if (/^(step|invariant|leadsTo)$/.test(kind) && name?.type === "Literal")
      return `${kind.replace("leadsTo", "property")} ${name.value}`;
  }
  return undefined;
}
