// A `for` loop that counts through a range of ids within one step.
import type { Term } from "../../../model/protocol";
import * as t from "../../../model/terms";
import { mayWrite, namesIn, nodesIn, type Syntax, type SyntaxOf } from "../syntax";
import { type Frame, Scope } from "./frame";
import { forEachId } from "./scans";
import { termOf } from "./values";

export const writesTo = (body: Syntax, name: string): boolean =>
  nodesIn(body).some((node) =>
    namesIn(
      node.type === "UpdateExpression" ? node.argument : node.type === "AssignmentExpression" ? node.left : null,
    ).has(name),
  );

interface Header {
  readonly isDescending: boolean;
  readonly isInclusive: boolean;
  readonly limit: Syntax;
  /** What else must hold for the loop to go on, as in `j < n && ok`. */
  readonly proviso?: Syntax;
}

function headerOf({ test, update, body }: SyntaxOf<"ForStatement">, name: string): Header | undefined {
  const isCounter = (node: Syntax): boolean => node.type === "Identifier" && node.name === name;
  const isApart = (node: Syntax): boolean => !mayWrite(node) && !nodesIn(node).some(isCounter);
  let sign: string | undefined;
  if (update?.type === "UpdateExpression" && isCounter(update.argument)) sign = update.operator;
  if (update?.type === "AssignmentExpression" && isCounter(update.left) && update.right.type === "Literal") {
    sign = update.right.value === 1 ? update.operator : undefined;
  }
  if (!test || !sign || !/^[-+]/.test(sign) || writesTo(body, name)) return undefined;
  const parts = test.type === "LogicalExpression" && test.operator === "&&" ? [test.left, test.right] : [test];
  const [proviso] = parts.filter(isApart);
  const [bound, another] = parts.filter((part) => part !== proviso);
  const isDescending = sign[0] === "-";
  if (another || bound?.type !== "BinaryExpression" || !isCounter(bound.left) || !isApart(bound.right))
    return undefined;
  if (!(isDescending ? /^>=?$/ : /^<=?$/).test(bound.operator)) return undefined;
  return { isDescending, isInclusive: bound.operator.length === 2, limit: bound.right, proviso };
}

/** Reads the loop, whose first part has been read, unless it has another form or runs between two numbers. */
export function countedScan(frame: Frame, loop: SyntaxOf<"ForStatement">, body: (frame: Frame) => void): boolean {
  const [[name, counter] = [], another] = frame.scope.bindings;
  const header = counter && !another && headerOf(loop, name!);
  if (!header) return false;
  const { isDescending, isInclusive, limit, proviso } = header;
  const start = termOf(frame.peek(counter), loop);
  const rangeIn = (inner: Frame): [low: Term, end: Term] => {
    const last = termOf(inner.evaluate(limit), limit);
    return isDescending
      ? [t.plus(last, Number(!isInclusive)), t.plus(start, 1)]
      : [start, t.plus(last, Number(isInclusive))];
  };
  const [low, end] = rangeIn(frame);
  if (low.op === "const" && end.op === "const") return false;
  const isUpToSize = (term: Term): boolean =>
    term.op === "size" || frame.isThread(term) || (term.op === "add" && frame.isThread(t.plus(term, -1)));
  const isWithin = t.and(
    isUpToSize(low) ? t.TRUE : t.compare("le", t.constant(0), low),
    isUpToSize(end) ? t.TRUE : t.le(end, t.SIZE),
  );
  frame.code.check(isWithin, frame.at(loop), "doubt");
  const round = (outer: Frame, id: Term): void => {
    const inner = outer.with({ scope: new Scope(outer.scope) });
    inner.scope.bindings.set(name!, id);
    // The limit is read in each round, so that a body that changes it is noticed.
    const [from, to] = rangeIn(inner);
    const isInRange = t.and(t.valueOf(from) === 0 ? t.TRUE : t.le(from, id), to.op === "size" ? t.TRUE : t.lt(id, to));
    const [inside, skipped] = inner.branch(
      t.and(isInRange, proviso ? inner.truthy(inner.evaluate(proviso)) : t.TRUE),
      loop,
    );
    inner.join(inside, loop);
    body(inner);
    inner.join(skipped, loop);
  };
  forEachId(frame, round, loop, isDescending);
  return true;
}
