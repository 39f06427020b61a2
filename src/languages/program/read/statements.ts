import { namesIn, originOf, refuse, syntaxOf, textOf, type Label, type Syntax, type SyntaxOf } from "../syntax";
import { FALSE, UNDEFINED, type Term } from "../../../cfg/terms";
import { attempt, giving, pin } from "./cells";
import { UNREACHABLE } from "./code";
import { test } from "./expressions";
import { flowsTo, type Exit, type Frame } from "./frame";
import { closureOf, isSite } from "./functions";
import { readForOf, readLoop } from "./loops";
import { checkQuoting, messageIn, type Message } from "./messages";
import { binary } from "./operators";
import { bind, declare, withNames } from "./variables";

const ADVICE: Partial<Record<Syntax["type"], string>> = {
  ForInStatement: "a program cannot use for…in. Write for (const key of Object.keys(record)), or count.",
  TryStatement: "a program cannot use try: an error ends its thread, and fails `no errors`.",
  ClassDeclaration: "a program cannot use classes. Write a function that returns a record.",
};

export function execute(frame: Frame, statements: readonly Syntax[], names: readonly string[] = []): void {
  for (const syntax of statements) {
    if (!frame.code.flow) return;
    try {
      if (!isSite(syntax)) run(frame, syntax, names);
      else {
        const inner = frame.with({ site: syntax });
        frame.code.emit(inner, { op: "visit" }, syntax);
        run(inner, syntax, names);
      }
    } catch (error) {
      if (error !== UNREACHABLE) throw error;
    }
  }
}

/** `names` are the labels that stand directly before the statement. */
function run(frame: Frame, syntax: Syntax, names: readonly string[]): void {
  const { code } = frame;
  switch (syntax.type) {
    case "EmptyStatement":
      return;
    case "FunctionDeclaration":
      if (frame.scope.bindings.has(syntax.id!.name)) return;
      return refuse(syntax, "a function must be declared directly in a block.");
    case "ExpressionStatement":
      return void frame.evaluate(syntax.expression);
    case "BlockStatement":
      return execute(openBlock(frame, syntax.body), syntax.body);
    case "VariableDeclaration":
      if (syntax.kind !== "let" && syntax.kind !== "const") {
        refuse(syntax, `a program cannot use ${syntax.kind}, nor declare an enum. Write let or const, and strings.`);
      }
      for (const { id, init } of syntax.declarations) {
        const value = init ? frame.evaluate(init) : UNDEFINED;
        bind(frame, id, () => value, true);
      }
      return;
    case "IfStatement": {
      const [yes, no] = test(frame, syntax.test);
      code.join(frame, yes);
      execute(frame, [syntax.consequent]);
      const done = code.take();
      code.join(frame, no);
      if (syntax.alternate) execute(frame, [syntax.alternate]);
      return code.join(frame, done);
    }
    case "ForStatement": {
      const { init } = syntax;
      const inner = withNames(frame, init?.type === "VariableDeclaration" ? [init] : []);
      if (init?.type === "VariableDeclaration") run(inner, init, []);
      else if (init) inner.evaluate(init);
      return readLoop(inner, syntax, names);
    }
    case "WhileStatement":
    case "DoWhileStatement":
      return readLoop(frame, syntax, names);
    case "ForOfStatement":
      return readForOf(frame, syntax, names);
    case "SwitchStatement":
      return readSwitch(frame, syntax);
    case "LabeledStatement":
      return readLabelled(frame, syntax, names);
    case "BreakStatement":
      return jump(frame, "break", syntax.label?.name, UNDEFINED);
    case "ContinueStatement":
      return jump(frame, "continue", syntax.label?.name, UNDEFINED);
    case "ReturnStatement":
      return jump(frame, "return", undefined, syntax.argument ? frame.evaluate(syntax.argument) : UNDEFINED);
    case "ThrowStatement":
      return checkQuoting(frame, FALSE, thrownBy(syntax), syntax);
    default:
      refuse(syntax, ADVICE[syntax.type] ?? `a program cannot use ${textOf(syntax)}.`);
  }
}

/** A frame with the names that a block declares. Its functions exist from the start. */
function openBlock(outer: Frame, statements: readonly Syntax[]): Frame {
  const functions = statements.filter((syntax) => syntax.type === "FunctionDeclaration");
  const variables = statements.filter((syntax) => syntax.type === "VariableDeclaration");
  if (functions.length + variables.length === 0) return outer;
  const frame = withNames(outer, [...variables, ...functions.map(({ id }) => id!)]);
  for (const syntax of functions) declare(frame, syntax.id!, closureOf(frame, syntax));
  return frame;
}

function jump(frame: Frame, kind: Exit["kind"], name: string | undefined, value: Term): void {
  const exit = frame.exits.findLast((exit) => exit.kind === kind && exit.names.includes(name))!;
  if (exit.labels !== frame.labels) frame.code.emit(frame, { op: "leave" }, syntaxOf(frame.labels.at(-1)!));
  exit.arrivals.push(...giving(value, frame.code.take()));
}

function readLabelled(outer: Frame, syntax: Label, names: readonly string[]): void {
  const { code, reading } = outer;
  const exit: Exit = { kind: "break", names: [syntax.label.name], labels: outer.labels, arrivals: [] };
  const isSeen = !outer.isTop && !outer.atomic;
  const frame = outer.with({
    exits: [...outer.exits, exit],
    labels: isSeen ? [...outer.labels, originOf(syntax)] : outer.labels,
  });
  (isSeen ? reading.labels : reading.slips.unseenLabels).add(syntax.label.name);
  if (isSeen) {
    code.events++;
    code.emit(outer, { op: "enter" }, syntax);
  }
  execute(frame, [syntax.body], [...names, syntax.label.name]);
  if (isSeen && code.flow) code.emit(frame, { op: "leave" }, syntax);
  code.join(outer, flowsTo(exit));
}

function readSwitch(outer: Frame, { discriminant, cases }: SyntaxOf<"SwitchStatement">): void {
  const { code } = outer;
  const value = pin(outer, outer.evaluate(discriminant), discriminant);
  const exit: Exit = { kind: "break", names: [undefined], labels: outer.labels, arrivals: [] };
  const statements = cases.flatMap(({ consequent }) => consequent);
  const frame = openBlock(outer, statements).with({ exits: [...outer.exits, exit] });
  const matches = cases.map(({ test: expression }) => {
    if (!expression) return undefined;
    const [outcome] = attempt(frame, [], () => binary(frame, "===", value, frame.evaluate(expression), expression));
    if (!outcome) return [];
    code.flow = outcome.flow;
    const [yes, no] = code.branch(frame, outcome.value, expression);
    code.join(frame, no);
    return yes;
  });
  const unmatched = code.take();
  cases.forEach(({ consequent }, at) => {
    const arrivals = matches[at] ?? unmatched.splice(0);
    // A jump to this case passes by the declarations in those before it.
    for (const syntax of arrivals.length > 0 ? cases.slice(0, at).flatMap((earlier) => earlier.consequent) : []) {
      for (const name of namesIn(syntax))
        frame.scope.bindings.set(name, { isConstant: frame.scope.find(name)!.isConstant });
    }
    code.join(frame, arrivals);
    execute(frame, consequent);
  });
  code.join(frame, [...unmatched, ...flowsTo(exit)]);
}

function thrownBy({ argument }: SyntaxOf<"ThrowStatement">): Message {
  const message = argument.type === "NewExpression" ? argument.arguments[0] : argument;
  return (
    messageIn(message) ?? [[message?.type === "Literal" ? String(message.value) : `it throws ${textOf(argument)}`], []]
  );
}
