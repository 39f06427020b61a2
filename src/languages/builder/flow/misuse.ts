// JavaScript's logical operators cannot be overloaded, and `a || b` does not even evaluate `b`: nothing shows at run
// time. So the builder follows its expressions through the source of the function that builds the model.
import type { AnyNode } from "acorn";
import { scriptCount, sourceOf } from "../../../support/sources";
import { USE_PROGRAM } from "../operands";
import { CALCULATIONS } from "./calls";
import { ignoresState, isSlip } from "./judge";
import { keyOf, parentOf, sourceAt, textOf } from "./syntax";
import { Closure, Inspection, Made, only } from "./values";
import { Walker } from "./walker";

export interface Misuse {
  /** The text of the function given to `process` or `processes` that leads to it, if there is one. */
  readonly process: string | undefined;
  /** The step or property it stands in, if the source shows that: `step request`. */
  readonly within: string | undefined;
  readonly message: string;
  /** False if the code would make sense with an operand missing. */
  readonly isError: boolean;
}

export interface Review {
  readonly misuses: readonly Misuse[];
  /** The text of each function that was looked through. */
  readonly followed: readonly string[];
  /** False if every calculation in the source has a way into the model, though this model may not take it. */
  readonly mayDropCalculation: boolean;
}

const QUOTE_LENGTH = 70;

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

const UNREAD: Review = { misuses: [], followed: [], mayDropCalculation: true };

/** A family makes a new closure of one text for each model. What was found holds while the same things are around it. */
let last: { key: string; names: string[]; around: unknown[]; review: Review } | undefined;

/** Looks through a function that is about to be called. With `takesNames`, its first argument is a model's names. */
export function review(fn: object, args: readonly unknown[], takesNames: boolean): Review {
  const key = `${takesNames} ${args.length} ${scriptCount()} ${Function.prototype.toString.call(fn)}`;
  const source = sourceOf(fn);
  const around = (names: readonly string[]): unknown[] =>
    names.map((name) => source?.lookUp(name)?.value).map((value) => (Object(value) === value ? value : typeof value));
  if (last?.key === key && around(last.names).every((value, at) => value === last!.around[at])) return last.review;
  const walker = new Walker();
  const found = lookThrough(walker, fn, args, takesNames);
  const names = [...walker.outerVariables.values()].flatMap((byName) => [...byName.keys()]);
  last = found.misuses.length === 0 ? { key, names, around: around(names), review: found } : undefined;
  return found;
}

function lookThrough(walker: Walker, fn: object, args: readonly unknown[], takesNames: boolean): Review {
  const root = walker.outside.adopt(fn);
  const roles = takesNames ? (["names", "operators"] as const) : [];
  const values = args.map((arg, at) => only(roles[at] ?? walker.outside.adopt(arg)));
  try {
    if (!(root instanceof Closure) || !walker.follow(root, values)) return UNREAD;
  } catch (error) {
    // The source is nested too deeply for the stack, or reads an import that is not initialised yet.
    if (error instanceof RangeError || error instanceof ReferenceError) return UNREAD;
    throw error;
  }
  const made = walker.everythingMade();
  const misuseOf = (inspection: Inspection): Misuse[] => {
    const isError = isSlip(inspection, walker.modelCalls);
    if (!(isError || ignoresState(inspection)) || sourceAt(inspection.node).isLibrary()) return [];
    const message = messageFor(inspection, takesNames && args.length > 1, isError);
    return [{ ...placeOf(inspection.node, walker), message, isError }];
  };
  return {
    misuses: made.filter((value) => value instanceof Inspection).flatMap(misuseOf),
    followed: [...walker.called.values()].map(({ node }) => textOf(node)),
    mayDropCalculation: made.some((each) => each instanceof Made && CALCULATIONS.test(each.operator) && !each.isUsed),
  };
}

function messageFor({ node, subject, operator }: Inspection, isTemporal: boolean, isError: boolean): string {
  const quoted = node.type.endsWith("Statement") ? subject : node;
  const text = textOf(quoted)
    .replace(/\(0, \w+_\d+\.([\w$]+)\)/g, "$1")
    .replace(/\s+/g, " ");
  const quote = text.length > QUOTE_LENGTH ? `${text.slice(0, QUOTE_LENGTH)}…` : text;
  const { file, line } = sourceAt(node).placeAt(quoted.start);
  const usual = (isTemporal && TEMPORAL_REMEDIES[operator]) || REMEDIES.find(([sign]) => sign.test(operator))?.[1];
  const remedy = subject.type === "Literal" && operator === "||" ? "a.in(b, c)" : usual;
  const advice = `Write ${remedy}${!isError && operator === "||" ? ", or a ?? b for a default" : ""}`;
  return `in \`${quote}\`, JavaScript's ${operator} cannot look inside an expression. ${advice} (${file}, line ${line}). ${USE_PROGRAM}`;
}

/** Goes outwards, and from each function to its first call. */
function placeOf(start: AnyNode, { called, modelCalls }: Walker): Pick<Misuse, "process" | "within"> {
  let within: string | undefined;
  for (let node: AnyNode | undefined = start; node; node = called.get(node)?.caller ?? parentOf(node)) {
    if (modelCalls.get(called.get(node)?.caller)?.startsWith("process")) return { process: textOf(node), within };
    const kind = modelCalls.get(node) ?? "";
    const name = node.type === "CallExpression" ? node.arguments[0] : undefined;
    if (node.type === "Property" && modelCalls.get(parentOf(parentOf(node))) === "loop")
      within ??= `step ${keyOf(node)}`;
    if (/^(step|invariant|leadsTo)$/.test(kind) && name?.type === "Literal")
      within ??= `${kind.replace("leadsTo", "property")} ${name.value}`;
  }
  return { process: undefined, within };
}
