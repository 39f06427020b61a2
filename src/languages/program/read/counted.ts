// With n open, a `for` loop that counts through a range of ids within one step is a scan.
import type { BinaryExpression } from "acorn";
import { and, apply, constant, INTEGER, kindsOf, ZERO, type Term } from "../../../cfg/terms";
import { assigns, isFunction, mayWrite, nodesIn, type Syntax, type SyntaxOf } from "../syntax";
import { peek, perform, pin } from "./cells";
import type { Flow } from "./code";
import { test } from "./expressions";
import { Scope, type Frame } from "./frame";
import { binary, toInteger } from "./operators";
import { scan } from "./repetition";

type Loop = SyntaxOf<"ForStatement">;

interface Header {
  readonly isDescending: boolean;
  readonly bound: BinaryExpression;
  /** What else must hold for the loop to go on, as in `j < n && ok`. */
  readonly proviso?: Syntax;
}

function headerOf({ init, test, update, body }: Loop, name: string): Header | undefined {
  const isCounter = (node: Syntax): boolean => node.type === "Identifier" && node.name === name;
  const isApart = (node: Syntax): boolean => !mayWrite(node) && !nodesIn(node).some(isCounter);
  let sign: string | undefined;
  if (update?.type === "UpdateExpression" && isCounter(update.argument)) sign = update.operator;
  if (update?.type === "AssignmentExpression" && isCounter(update.left) && update.right.type === "Literal") {
    sign = update.right.value === 1 ? update.operator : undefined;
  }
  if (!test || !sign || !/^[-+]/.test(sign) || assigns(body, name) || nodesIn(init!).some(isFunction)) return undefined;
  const parts = test.type === "LogicalExpression" && test.operator === "&&" ? [test.left, test.right] : [test];
  const [proviso] = parts.filter(isApart);
  const [bound, another] = parts.filter((part) => part !== proviso);
  const isDescending = sign[0] === "-";
  if (another || bound?.type !== "BinaryExpression" || !isCounter(bound.left) || !isApart(bound.right))
    return undefined;
  return (isDescending ? /^>=?$/ : /^<=?$/).test(bound.operator) ? { isDescending, bound, proviso } : undefined;
}

/** Reads the loop, whose first part has been read, unless it has another form or runs between two numbers. */
export function readCounted(start: Frame, loop: Loop, body: (frame: Frame) => void): boolean {
  const { code, reading } = start;
  const [[name, binding] = [], another] = start.scope.bindings;
  const header = reading.size && start.atomic && !another && binding?.cell ? headerOf(loop, name!) : undefined;
  if (!header) return false;
  const { isDescending, bound, proviso } = header;
  const first = pin(start, peek(start, binding!.cell!, loop), loop);
  // The test is read in three places, where JavaScript might not have got to it.
  const testing = (frame: Frame, place: string): Frame => frame.round(loop, place).with({ isInexact: true });
  const last = testing(start, "before").evaluate(bound.right);
  if ((first.op === "const" && last.op === "const") || kindsOf(first).some((kind) => kind !== INTEGER)) return false;

  const staysOnIds = (end: Term): Term => {
    const [isStrict, size] = [bound.operator.length === 1, reading.size!];
    if (isDescending) return and([apply("lt", first, size), apply("le", constant(isStrict ? -1 : 0), end)]);
    return and([apply("le", ZERO, first), apply(isStrict ? "le" : "lt", end, size)]);
  };
  /** Ends the present flow in those where the loop goes on with this id, and those where it does not. */
  const goesOn = (frame: Frame, id: Term): [Flow[], Flow[]] => {
    const end = toInteger(frame, frame.evaluate(bound.right), bound);
    code.check(frame, staysOnIds(end), "this loop counts past the ids", loop);
    const hasBegun = isDescending ? apply("le", id, first) : apply("le", first, id);
    const isWithin = and([hasBegun, binary(frame, bound.operator, id, end, bound)]);
    const [within, beyond] = code.branch(frame, isWithin, loop);
    if (!proviso) return [within, beyond];
    code.join(frame, within);
    const [going, stopped] = test(frame, proviso);
    return [going, [...stopped, ...beyond]];
  };
  const round = (outer: Frame, id: Term): void => {
    const frame = outer.with({ scope: new Scope(outer.scope, outer.ids) });
    // At one size, the rounds are numbered from the first.
    frame.context.id = undefined;
    frame.scope.bindings.set(name!, { isConstant: true, value: id });
    const [going, stopped] = goesOn(testing(frame, "each"), id);
    perform(frame, going, () => body(frame));
    code.join(frame, stopped);
  };
  scan(start, loop, round, isDescending);
  const after = testing(start, "after");
  perform(start, [], () => [bound.right, proviso].forEach((part) => part && after.evaluate(part)));
  return true;
}
