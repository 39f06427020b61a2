// Calls. A function's body is read again at each one.
import { describe, type Cell } from "../../../cfg/heap";
import { closure, type Closure } from "./callables";
import { mayLeakClosure, nodesIn, originOf, refuse, textOf, unitOf, type FunctionSyntax, type Syntax } from "../syntax";
import { cellsOf, constant, equal, isSettled, isThing, kindsOf, partsOf, thingOf, UNDEFINED } from "../../../cfg/terms";
import type { Term } from "../../../cfg/terms";
import { attempt, giving, merge, pin } from "./cells";
import type { Exit, Frame, Outcome } from "./frame";
import { makeArray } from "./aggregates";
import { bind, withNames } from "./variables";

const MOST_DEPTH = 150;

export function closureOf(frame: Frame, syntax: FunctionSyntax): Term {
  const { scope, graph: home } = frame;
  const made = frame.once(syntax, "closure", () => closure(syntax, scope, home));
  made.scope = scope;
  made.isManifold = !!(frame.loop ?? (frame.reading.size && home));
  return constant(made);
}

export function call(frame: Frame, callee: Term, args: readonly Term[], syntax: Syntax, receiver?: Term): Term {
  if (callee.op !== "const") return dispatch(frame, pin(frame, callee, syntax), args, syntax, receiver);
  const thing = thingOf(callee);
  if (thing?.kind === "builtin" && thing.call) return thing.call(frame, args, syntax);
  if (thing?.kind !== "closure") refuse(syntax, `${textOf(syntax)} needs a function, but gets ${describe(callee)}.`);
  return enter(frame, thing, args, syntax, (inner, body) => inner.evaluate(body), receiver);
}

/** Calls whichever function `callee` is. */
function dispatch(frame: Frame, callee: Term, args: readonly Term[], syntax: Syntax, receiver?: Term): Term {
  const { code } = frame;
  const outcomes: Outcome[] = [];
  for (const thing of kindsOf(callee).filter(isThing)) {
    if (thing.kind !== "closure" || thing.home) {
      refuse(syntax, "which function this calls depends on the state, so each must be declared at the program's top.");
    }
    const [yes, no] = code.branch(frame, equal(callee, constant(thing)), syntax);
    const calling = (): Term => frame.round(syntax, thing).call(constant(thing), args, syntax, receiver);
    outcomes.push(...attempt(frame, yes, calling));
    code.join(frame, no);
  }
  const message = `${textOf(syntax)} calls what is no function`;
  attempt(frame, [], () => (code.check(frame, constant(false), message, syntax), UNDEFINED));
  return merge(frame, outcomes, syntax);
}

/** Reads a call. `evaluate` is for a body that is one expression. */
export function enter(
  caller: Frame,
  closure: Closure,
  args: readonly Term[],
  syntax: Syntax,
  evaluate: (frame: Frame, body: Syntax) => Term,
  receiver?: Term,
): Term {
  const fn = closure.syntax;
  if (fn.async || fn.generator)
    refuse(fn, "a program cannot use async functions or generators: its threads need neither.");
  if (caller.depth >= MOST_DEPTH) {
    refuse(
      syntax,
      "calls are written out at compile time, and this recursion does not end there. Write a loop instead.",
    );
  }
  caller.reading.countCall(caller.depth, syntax);
  if (caller.graph?.handles.length) noteStatements(caller, fn);
  const exit: Exit = { kind: "return", names: [undefined], labels: caller.labels, arrivals: [] };
  const outer = caller.round(syntax, fn).with({ scope: closure.scope, exits: [exit], depth: caller.depth + 1 });
  const frame = withNames(outer, fn.params);
  const { bindings } = frame.scope;
  if (fn.type === "FunctionExpression" && fn.id && !bindings.has(fn.id.name)) {
    bindings.set(fn.id.name, { isConstant: true, value: constant(closure) });
  }
  if (fn.type !== "ArrowFunctionExpression") {
    bindings.set("this", { isConstant: true, value: receiver && pin(frame, receiver, syntax) });
  }
  const checkBorrowed = bindParameters(frame, fn, args, syntax);
  try {
    if (fn.body.type !== "BlockStatement") return evaluate(frame, fn.body);
    frame.execute([fn.body]);
    return merge(caller, [...exit.arrivals, ...giving(UNDEFINED, frame.code.take())], syntax);
  } finally {
    checkBorrowed();
  }
}

/**
 * A parameter that is given a variable, or little more, borrows it, which saves a copy. The function that is returned
 * checks, after the call, that the variable did not change meanwhile.
 */
function bindParameters(frame: Frame, fn: FunctionSyntax, args: readonly Term[], syntax: Syntax): () => void {
  const facts = frame.once(fn, "facts", () => ({ mustCopy: false }));
  const isSimple = fn.params.every(({ type }) => type === "Identifier");
  const values = isSimple ? args : args.map((arg) => pin(frame, arg, syntax));
  const borrowed: (() => boolean)[] = [];
  fn.params.forEach((parameter, at) => {
    const value = values[at] ?? UNDEFINED;
    if (parameter.type === "RestElement") {
      return bind(frame, parameter.argument, () => makeArray(frame, values.slice(at), parameter), true);
    }
    const cells = cellsOf(value);
    const isSteady = (cell: Cell): boolean =>
      frame.atomic !== undefined ||
      (cell.name !== undefined && cell.home === frame.graph && cell.relyOn().users.size <= 1);
    const isFixed = parameter.type === "Identifier" && !unitOf(fn).assigned.has(parameter.name);
    const mayBorrow =
      !frame.isImmediate && !facts.mustCopy && cells.length > 0 && partsOf(value).size <= 4 && cells.every(isSteady);
    if (!isFixed || !mayBorrow || isSettled(value) || thingOf(value) || mayLeakClosure(fn))
      return bind(frame, parameter, () => value, true);
    for (const cell of cells) {
      const { version } = cell;
      borrowed.push(() => cell.version === version);
    }
    frame.scope.bindings.get(parameter.name)!.value = value;
  });
  return () => {
    if (!borrowed.every((isUnchanged) => isUnchanged())) facts.mustCopy = frame.reading.isStale = true;
  };
}

export function isSite({ type }: Syntax): boolean {
  return /(Statement|VariableDeclaration)$/.test(type) && type !== "BlockStatement" && type !== "EmptyStatement";
}

function noteStatements({ reading }: Frame, fn: FunctionSyntax): void {
  if (reading.functions.has(fn)) return;
  reading.functions.add(fn);
  const nodes = nodesIn(fn);
  const heads = new Set(
    nodes.map((node) => (node.type === "ForStatement" ? node.init : node.type === "ForOfStatement" && node.left)),
  );
  for (const node of nodes) if (isSite(node) && !heads.has(node as never)) reading.statements.add(originOf(node));
}
