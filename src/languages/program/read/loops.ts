// Loops. One that is only compile-time work is done here, and any other stays a loop.
import { Cell } from "../../../cfg/heap";
import { assigns, isFunction, nodesIn, refuse, textOf, type Syntax, type SyntaxOf } from "../syntax";
import { initialise, peek, perform, pin } from "./cells";
import type { Flow } from "./code";
import { readCounted } from "./counted";
import { forEachElement, type Visit } from "./elements";
import { test } from "./expressions";
import { type Exit, flowsTo, type Frame, Scope } from "./frame";
import { stayLoop } from "./repetition";
import { bind, withNames } from "./variables";

/** How many rounds are done at compile time: in a thread, inside `atomic`, and at the top of a program in all. */
const MOST_ROUNDS = { thread: 1024, atomic: 20_000, top: 1_000_000 };

type Loop = SyntaxOf<"ForStatement" | "WhileStatement" | "DoWhileStatement">;

/** Reads a loop's body, and goes on from its `continue`s too. */
function runBody(frame: Frame, body: Syntax, names: readonly string[], leaving: Exit): void {
  const continuing: Exit = { kind: "continue", names: [undefined, ...names], labels: frame.labels, arrivals: [] };
  frame.with({ exits: [...frame.exits, leaving, continuing] }).execute([body]);
  frame.code.join(frame, flowsTo(continuing));
}

const exitFrom = ({ labels }: Frame): Exit => ({ kind: "break", names: [undefined], labels, arrivals: [] });

/** `names` are the loop's labels. The first part of a `for` has been read. */
export function readLoop(start: Frame, loop: Loop, names: readonly string[]): void {
  const { code } = start;
  const leaving = exitFrom(start);
  const ended: Flow[] = [];
  const capturesNames = loop.type === "ForStatement" && nodesIn(loop).some(isFunction);
  let { scope } = start;

  /** Reads one round, and says whether the test depended on the state. */
  const round = (base: Frame, isRolled: boolean): boolean => {
    let frame = base.with({ scope });
    let isOpen = false;
    const check = (): void => {
      if (!loop.test || !code.flow) return;
      const [yes, no] = test(loop.type === "DoWhileStatement" ? frame.with({ site: loop.test }) : frame, loop.test);
      isOpen = yes.length > 0 && no.length > 0;
      ended.push(...no);
      code.join(frame, yes);
    };
    if (loop.type !== "DoWhileStatement") check();
    runBody(frame, loop.body, names, leaving);
    if (loop.type === "DoWhileStatement") check();
    if (loop.type !== "ForStatement" || !code.flow) return isOpen;
    if (capturesNames && !isRolled) frame = frame.with({ scope: (scope = renewed(frame, loop)) });
    const { update } = loop;
    if (update) perform(frame, [], () => frame.evaluate(update));
    return isOpen;
  };

  if (loop.type === "ForStatement" && loop.init && nodesIn(loop.init).some(isFunction)) scope = renewed(start, loop);
  const body = (frame: Frame): void => runBody(frame, loop.body, names, leaving);
  if (loop.type !== "ForStatement" || !readCounted(start, loop, body)) readRounds(start, loop, round);
  code.join(start, [...ended, ...flowsTo(leaving)]);
}

/** Writes the rounds out for as long as they are compile-time work. */
function readRounds(start: Frame, loop: Loop, round: (frame: Frame, isRolled: boolean) => boolean): void {
  const { code, reading } = start;
  const facts = start.once(loop, "facts", () => ({ isRolled: false }));
  const isEndless = !loop.test || loop.test.type === "Literal";
  // An array can grow only in a loop that is written out.
  const buildsArray =
    !isEndless && nodesIn(loop).some((node) => node.type === "MemberExpression" && textOf(node.property) === "push");
  const foresee = reading.forecast(start.isImmediate ? roundsAhead(start, loop) : 0, loop);
  for (let count = 0; code.flow && !facts.isRolled; count++) {
    foresee(count);
    const { forks, events, progress } = code;
    const isOpen = round(start.round(loop, count), false);
    if (start.isImmediate) {
      if (++reading.rounds > MOST_ROUNDS.top)
        refuse(loop, "this loop, at the top of the program, does not seem to end.");
    } else if (code.flow) {
      const staysLoop =
        start.atomic || buildsArray
          ? isOpen || (isEndless && code.forks > forks) || count >= MOST_ROUNDS.atomic
          : code.forks > forks || code.events > events || count >= MOST_ROUNDS.thread;
      if (staysLoop || code.progress === progress) facts.isRolled = reading.isStale = true;
    }
  }
  if (code.flow) stayLoop(start, loop, (frame) => round(frame, true));
}

/** How many rounds `for (…; i < k; i++)` will take, if nothing can cut it short, or else 0. */
function roundsAhead(frame: Frame, loop: Loop): number {
  if (loop.type !== "ForStatement" || loop.update?.type !== "UpdateExpression") return 0;
  if (loop.test?.type !== "BinaryExpression") return 0;
  const sides = [loop.test.left, loop.test.right];
  const isSteady = (side: Syntax): boolean =>
    side.type === "Literal" || (side.type === "Identifier" && !assigns(loop.body, side.name));
  const mayJump = nodesIn(loop.body).some(({ type }) => /^(Break|Continue|Return|If)Statement$/.test(type));
  if (mayJump || !sides.every(isSteady)) return 0;
  const ends = sides.map((side) => frame.evaluate(side));
  const [from, to] = ends.map((term) => (term.op === "const" ? Number(term.value) : NaN));
  return Math.abs(to - from) || 0;
}

/** Each round of a `for` has its own variables, which a function made in that round keeps. */
function renewed(frame: Frame, loop: SyntaxOf<"ForStatement">): Scope {
  const scope = new Scope(frame.scope.parent, frame.ids);
  for (const [name, binding] of frame.scope.bindings) {
    const make = (): Cell => new Cell(name, binding.cell!.origin, frame.graph, frame.condition, frame.context);
    const cell = binding.cell && frame.once(loop, `next ${name}`, make);
    if (cell) initialise(frame, cell, peek(frame, binding.cell!, loop), loop);
    scope.bindings.set(name, { ...binding, cell });
  }
  return scope;
}

export function readForOf(start: Frame, loop: SyntaxOf<"ForOfStatement">, names: readonly string[]): void {
  const { code } = start;
  const { left, right } = loop;
  if (loop.await) refuse(loop, "a program cannot use for await.");
  const declarations = left.type === "VariableDeclaration" ? [left] : [];
  if (declarations[0]?.kind === "var") refuse(left, "a program cannot use var. Write let or const.");
  const pattern = declarations[0]?.declarations[0].id ?? left;
  const array = pin(start, withNames(start, declarations).evaluate(right), loop);
  const leaving = exitFrom(start);
  const round: Visit = (outer, read) => {
    const frame = withNames(outer, declarations);
    const value = pin(frame, read(), loop);
    bind(frame, pattern, () => value, declarations.length > 0);
    runBody(frame, loop.body, names, leaving);
  };
  forEachElement(start.round(loop, "of"), array, right, round, true);
  code.join(start, flowsTo(leaving));
}
