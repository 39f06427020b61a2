import * as t from "../../../model/terms";
import { isFunction, nodesIn, type Syntax, type SyntaxOf, unitOf } from "../syntax";
import { forEach } from "./arrays";
import { type Flow, Graph } from "./code";
import { countedScan, writesTo } from "./counted";
import { type Exit, type Frame, Scope } from "./frame";
import { memberOf } from "./members";
import { binary } from "./operators";
import { christen, type Closure, is, isTerm, outside, primitive, UNDEFINED, type Value } from "./values";

const MOST_ROUNDS = 1000;
const MOST_DEPTH = 40;

type Loop = SyntaxOf<"ForStatement" | "WhileStatement" | "DoWhileStatement">;

const inScope = (frame: Frame): Frame => frame.with({ scope: new Scope(frame.scope) });
const flowsTo = ({ arrivals }: Exit): Flow[] => arrivals.map(({ flow }) => flow);

/** `names` are the labels that stand directly before the statement. */
function execute(frame: Frame, syntax: Syntax, names: readonly string[] = []): void {
  const { code } = frame;
  if (!code.flow) return;
  switch (syntax.type) {
    case "EmptyStatement":
    case "FunctionDeclaration":
      return;
    case "ExpressionStatement":
      return discard(frame, syntax.expression);
    case "BlockStatement": {
      const inner = openBlock(frame, syntax.body);
      return syntax.body.forEach((statement) => execute(inner, statement));
    }
    case "VariableDeclaration":
      for (const { id, init } of syntax.declarations)
        declare(frame, id, init ? frame.evaluate(init) : UNDEFINED, syntax.kind === "const");
      return;
    case "IfStatement": {
      const [yes, no] = test(frame, syntax.test);
      frame.join(yes, syntax);
      execute(frame, syntax.consequent);
      const done = code.take();
      frame.join(no, syntax);
      if (syntax.alternate) execute(frame, syntax.alternate);
      return frame.join(done, syntax);
    }
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return breakable(inScope(frame), [undefined], syntax, (inner) => loop(inner, syntax, names));
    case "ForOfStatement":
      return breakable(frame, [undefined], syntax, (inner) => forOf(inner, syntax, names));
    case "SwitchStatement":
      return breakable(frame, [undefined], syntax, (inner) => cases(inner, syntax));
    case "LabeledStatement":
      return breakable(frame, [syntax.label.name], syntax, (outer) => {
        const inner = code instanceof Graph ? outer.with({ labels: [...outer.labels, syntax] }) : outer;
        if (code instanceof Graph) code.emit({ op: "enter" }, outer.at(syntax));
        execute(inner, syntax.body, [...names, syntax.label.name]);
        if (code instanceof Graph) code.emit({ op: "leave" }, inner.at(syntax));
      });
    case "BreakStatement":
    case "ContinueStatement":
      return jump(frame, syntax.type === "BreakStatement" ? "break" : "continue", syntax.label?.name, UNDEFINED);
    case "ReturnStatement":
      return jump(frame, "return", undefined, syntax.argument ? frame.evaluate(syntax.argument) : UNDEFINED);
    case "ThrowStatement":
      return code.check(t.FALSE, frame.at(syntax));
    default:
      outside(syntax);
  }
}

function discard(frame: Frame, expression: Syntax): void {
  if (expression.type === "SequenceExpression") return expression.expressions.forEach((part) => discard(frame, part));
  if (expression.type !== "LogicalExpression" || expression.operator === "??") return void frame.evaluate(expression);
  frame.join(test(frame, expression).flat(), expression);
}

/** Ends the present flow in those where the expression is truthy and where it is not. */
export function test(frame: Frame, syntax: Syntax): [yes: Flow[], no: Flow[]] {
  if (!frame.code.flow) return [[], []];
  if (syntax.type === "UnaryExpression" && syntax.operator === "!") {
    const [yes, no] = test(frame, syntax.argument);
    return [no, yes];
  }
  if (syntax.type !== "LogicalExpression" || syntax.operator === "??")
    return frame.branch(frame.evaluate(syntax), syntax);
  const [yes, no] = test(frame, syntax.left);
  frame.join(syntax.operator === "&&" ? yes : no, syntax);
  const [alsoYes, alsoNo] = test(frame, syntax.right);
  return syntax.operator === "&&" ? [alsoYes, [...no, ...alsoNo]] : [[...yes, ...alsoYes], alsoNo];
}

function openBlock(outer: Frame, statements: readonly Syntax[]): Frame {
  const frame = inScope(outer);
  for (const syntax of statements) {
    if (syntax.type === "FunctionDeclaration")
      declare(frame, syntax.id!, { kind: "closure", syntax, scope: frame.scope }, true);
  }
  return frame;
}

function declare(frame: Frame, pattern: Syntax, value: Value, isConstant: boolean): void {
  if (pattern.type === "Identifier") {
    const { name } = pattern;
    const isFixed = isConstant || !unitOf(pattern).assigned.has(name);
    if (!isTerm(value)) christen(value, name);
    else if (value.op === "read" && isFixed) frame.reading.cells.get(value.variable)!.name ??= name;
    const isAlias = !isTerm(value) || (isFixed && frame.isStable(value));
    const held = is(value as never, "handle") ? frame.pin(value, pattern) : value;
    frame.scope.bindings.set(name, isAlias ? held : frame.store(value, pattern, { name, isFixed }));
  } else if (pattern.type === "AssignmentPattern") {
    if (isTerm(value) && value.op !== "const" && value.op !== "size" && value.op !== "bound") outside(pattern);
    declare(frame, pattern.left, value === UNDEFINED ? frame.evaluate(pattern.right) : value, isConstant);
  } else if (pattern.type === "ArrayPattern") {
    pattern.elements.forEach(
      (part, at) => part && declare(frame, part, memberOf(frame, value, t.constant(at), part), isConstant),
    );
  } else if (pattern.type === "ObjectPattern") {
    for (const part of pattern.properties) {
      if (part.type !== "Property" || part.computed || part.key.type !== "Identifier") outside(part);
      declare(frame, part.value, memberOf(frame, value, primitive(part.key.name, part), part), isConstant);
    }
  } else outside(pattern);
}

function jump(frame: Frame, kind: Exit["kind"], name: string | undefined, value: Value): void {
  const { code, labels } = frame;
  const exit = frame.exits.findLast((each) => each.kind === kind && each.names.includes(name))!;
  if (code instanceof Graph && exit.labels !== labels) code.emit({ op: "leave" }, frame.at(labels.at(-1)!));
  exit.arrivals.push(...code.take().map((flow) => ({ flow, value })));
}

function breakable(
  frame: Frame,
  names: Exit["names"],
  syntax: Syntax,
  body: (frame: Frame) => void,
  kind: Exit["kind"] = "break",
): void {
  const exit: Exit = { kind, names, labels: frame.labels, arrivals: [] };
  body(frame.with({ exits: [...frame.exits, exit] }));
  frame.join(flowsTo(exit), syntax);
}

function runBody(frame: Frame, body: Syntax, names: readonly string[]): void {
  breakable(frame, [undefined, ...names], body, (inner) => execute(inner, body), "continue");
}

function loop(frame: Frame, syntax: Loop, names: readonly string[]): void {
  const { code } = frame;
  if (syntax.type === "ForStatement" && syntax.init) {
    if (syntax.init.type === "VariableDeclaration") execute(frame, syntax.init);
    else discard(frame, syntax.init);
  }
  if (
    !(code instanceof Graph) &&
    syntax.type === "ForStatement" &&
    countedScan(frame, syntax, (inner) => runBody(inner, syntax.body, names))
  )
    return;
  const ended: Flow[] = [];
  const check = (): void => {
    if (!syntax.test) return;
    const [yes, no] = test(frame, syntax.test);
    if (!(code instanceof Graph) && yes.length > 0 && no.length > 0)
      outside(syntax, "how often this loop runs depends on the state or on n, within one step");
    ended.push(...no);
    frame.join(yes, syntax);
  };
  const round = (): void => {
    if (syntax.type !== "DoWhileStatement") check();
    runBody(frame.isSetUp ? withCountersFixed(frame, syntax) : frame, syntax.body, names);
    if (syntax.type === "DoWhileStatement") check();
    if (syntax.type === "ForStatement" && syntax.update && code.flow) discard(frame, syntax.update);
  };
  if (code instanceof Graph) {
    const head = code.emit({ op: "loop" }, frame.at(syntax));
    round();
    for (const { tail } of code.take()) tail!.next = head;
  }
  for (let rounds = 0; code.flow; rounds++) {
    if (rounds > MOST_ROUNDS) outside(syntax, "this loop runs too often for one step");
    round();
  }
  frame.join(ended, syntax);
}

/** Each round of a `for` has its own variables, which the threads that it starts keep. */
function withCountersFixed(outer: Frame, syntax: Loop): Frame {
  const frame = inScope(outer);
  if (!nodesIn(syntax.body).some(isFunction)) return frame;
  for (const [name, member] of outer.scope.bindings) {
    if (writesTo(syntax.body, name)) outside(syntax);
    frame.scope.bindings.set(name, outer.peek(member));
  }
  return frame;
}

function forOf(frame: Frame, { left, right, body }: SyntaxOf<"ForOfStatement">, names: readonly string[]): void {
  if (left.type !== "VariableDeclaration") outside(left);
  const round = (outer: Frame, value: Value): void => {
    const inner = inScope(outer);
    declare(inner, left.declarations[0].id, value, left.kind === "const");
    runBody(inner, body, names);
  };
  forEach(frame, frame.evaluate(right), round, right);
}

function cases(outer: Frame, syntax: SyntaxOf<"SwitchStatement">): void {
  const value = outer.pin(outer.evaluate(syntax.discriminant), syntax.discriminant);
  const frame = openBlock(
    outer,
    syntax.cases.flatMap(({ consequent }) => consequent),
  );
  const matches = syntax.cases.map(({ test: label }) => {
    if (!label) return undefined;
    const [yes, no] = frame.branch(binary(frame, "===", value, frame.evaluate(label), label), label);
    frame.join(no, label);
    return yes;
  });
  const unmatched = frame.code.take();
  syntax.cases.forEach(({ consequent }, at) => {
    frame.join(matches[at] ?? unmatched.splice(0), syntax);
    for (const statement of consequent) execute(frame, statement);
  });
  frame.join(unmatched, syntax);
}

/** A function's body is read again at each call. A parameter borrows what it is given, which must then not change. */
export function enter(
  caller: Frame,
  { syntax: fn, scope }: Closure,
  args: readonly Value[],
  syntax: Syntax,
  receiver?: Value,
): Value {
  if (caller.depth > MOST_DEPTH) outside(syntax, "this recursion does not end before n is known");
  const exit: Exit = { kind: "return", names: [undefined], labels: caller.labels, arrivals: [] };
  const frame = caller.with({ scope: new Scope(scope), exits: [exit], depth: caller.depth + 1 });
  if (fn.type !== "ArrowFunctionExpression") frame.scope.bindings.set("this", receiver ?? UNDEFINED);
  const borrowed = new Map<{ writes: number }, number>();
  fn.params.forEach((parameter, at) => {
    const value = args[at] ?? UNDEFINED;
    if (parameter.type !== "Identifier" || !isTerm(value) || writesTo(fn.body, parameter.name))
      return declare(frame, parameter, value, false);
    if (!frame.isStable(value)) for (const cell of frame.cellsIn(value)) borrowed.set(cell, cell.writes);
    frame.scope.bindings.set(parameter.name, value);
  });
  let last: Value = UNDEFINED;
  if (fn.body.type === "BlockStatement") execute(frame, fn.body);
  else last = frame.evaluate(fn.body);
  const result = caller.merge([...exit.arrivals, ...frame.code.take().map((flow) => ({ flow, value: last }))], syntax);
  if ([...borrowed].some(([cell, writes]) => cell.writes !== writes || !isTerm(result))) {
    outside(syntax, "a variable is passed to a function that changes it or keeps it");
  }
  return result;
}
