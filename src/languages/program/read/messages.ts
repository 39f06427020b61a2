// The messages of `assert` and `throw`, which may quote the state.
import type { Quote } from "../../../cfg/graph";
import type { Cell } from "../../../cfg/heap";
import { is, substitute, type Term, thingOf } from "../../../cfg/terms";
import { ModelError } from "../../../support/errors";
import { once } from "../../../support/once";
import { isEffect, mayWrite, nodesIn, originOf, type Syntax, textOf } from "../syntax";
import { attempt } from "./cells";
import { Code } from "./code";
import { Context, type Frame } from "./frame";

/** Texts, with an expression between each two. */
export type Message = readonly [texts: readonly string[], parts: readonly Syntax[]];

/** A template or a string, and whatever is added to it. */
export function messageIn(syntax: Syntax | undefined): Message | undefined {
  if (syntax?.type === "Literal" && typeof syntax.value === "string") return [[syntax.value], []];
  if (syntax?.type === "TemplateLiteral") return [syntax.quasis.map(({ value }) => value.cooked!), syntax.expressions];
  if (syntax?.type !== "BinaryExpression" || syntax.operator !== "+") return undefined;
  const [left, right] = [messageIn(syntax.left), messageIn(syntax.right)];
  if (!left && !right) return undefined;
  const alone = (part: Syntax): Message => [["", ""], [part]];
  const [[before, first], [after, second]] = [left ?? alone(syntax.left), right ?? alone(syntax.right)];
  return [
    [...before.slice(0, -1), before.at(-1) + after[0], ...after.slice(1)],
    [...first, ...second],
  ];
}

const isMath = (node: Syntax): boolean => node.type === "CallExpression" && textOf(node.callee).startsWith("Math.");
const writes = (syntax: Syntax): boolean => nodesIn(syntax).some((node) => isEffect(node) && !isMath(node));

/** The message of a call of `assert`, if it can be left unread until the assertion fails. */
export function quotedBy(call: Syntax): Message | undefined {
  if (call.type !== "CallExpression" || call.arguments.length !== 2) return undefined;
  const [condition, message] = call.arguments;
  return condition.type === "SpreadElement" || writes(message) ? undefined : messageIn(message);
}

/** An error unless the condition holds. Its message shows the values, though reading them is no step. */
export function checkQuoting(frame: Frame, condition: Term, [texts, parts]: Message, syntax: Syntax): void {
  if (is(condition, true)) return;
  const known = new Map(parts.length > 0 ? frame.code.here.known : []);
  const values = parts.map((part): Quote => {
    // Left until the program has been read, a glance cannot change how that goes.
    const value = once(() => glance(frame, known, part));
    return {
      origin: originOf(part),
      get value() {
        return value();
      },
    };
  });
  if (parts.length > 0) frame.code.emit(frame, { op: "quote", texts, values }, syntax);
  // Errors with one message share a place in the model, and released models tell apart those that `+` or a call put together.
  const [, message] = syntax.type === "CallExpression" ? syntax.arguments : [];
  const isJoined = message && (message.type === "BinaryExpression" || mayWrite(message));
  const shown = (quote: Quote): string => {
    const value = frame.isImmediate || isJoined ? quote.value : undefined;
    return value?.op === "const" ? String(value.value) : `\${${quote.origin.text}}`;
  };
  const words = [...values.map(shown), ""];
  frame.code.check(frame, condition, texts.map((text, at) => text + words[at]).join(""), syntax);
}

/** The value of an expression that takes no branch, read on the side as a property's condition is. */
function glance(outer: Frame, before: ReadonlyMap<Cell, Term>, syntax: Syntax): Term | undefined {
  if (outer.reading.size || (writes(syntax) && !outer.isTop)) return undefined;
  const code = new Code({ handles: [], nodes: [] });
  code.start(outer);
  const frame = outer.with({ code, context: new Context(), condition: {}, atomic: code.here.tail });
  try {
    const [outcome] = attempt(frame, [], () => frame.evaluate(syntax));
    if (!outcome || code.forks > 0 || thingOf(outcome.value)) return undefined;
    const known = new Map<Cell, Term>([...before].filter(([{ users }]) => users.size <= 1));
    const resolved = (term: Term): Term => substitute(term, (cell) => known.get(cell));
    for (const node of code.nodes) if (node.op === "assign") known.set(node.targets[0].cell, resolved(node.value));
    return resolved(outcome.value);
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}
