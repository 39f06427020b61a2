import { describe } from "../../../cfg/heap";
import type { Closure } from "./callables";
import { nodesIn, refuse, type Syntax } from "../syntax";
import { thingOf, TRUE, truthy, UNDEFINED, type Term } from "../../../cfg/terms";
import { attempt } from "./cells";
import type { Flow } from "./code";
import { test } from "./expressions";
import type { Frame } from "./frame";
import { enter } from "./functions";

/** Calls a condition, and ends the present flow in those where it holds and where it does not. */
export function testCondition(outer: Frame, closure: Closure, syntax: Syntax): [yes: Flow[], no: Flow[]] {
  const frame = outer.with({ condition: outer.once(syntax, "condition", () => ({})) });
  const { body } = closure.syntax;
  let flows: [Flow[], Flow[]] = [[], []];
  attempt(frame, [], () => {
    const isCompound = body.type === "LogicalExpression" || body.type === "UnaryExpression";
    const value = enter(frame, closure, [], syntax, (inner) =>
      isCompound ? ((flows = test(inner, body)), TRUE) : inner.evaluate(body),
    );
    if (isCompound) return UNDEFINED;
    if (body.type === "BlockStatement" && !nodesIn(body).some(({ type }) => type === "ReturnStatement")) {
      refuse(closure.syntax, "this condition returns nothing. Leave out the braces, or write return.");
    }
    flows = frame.code.branch(frame, conditionFrom(value, body), syntax);
    return UNDEFINED;
  });
  return flows;
}

export function conditionFrom(value: Term, syntax: Syntax): Term {
  const kind = thingOf(value)?.kind;
  if (kind && kind !== "record") refuse(syntax, `this condition is ${describe(value)}, which always counts as true.`);
  return truthy(value);
}
