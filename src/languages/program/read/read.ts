// Reads the top of a program, then its threads and conditions, into graphs. It is the one reader of JavaScript: with n
// left open, n and ids are values like any that depend on the state, and an array of n elements is a kind of its own.
//
// The reader assumes the best: that a shared variable is never written, that a loop is compile-time work, that a cell
// holds only what it has been seen to. Whatever proves false is noted, and the threads are read again until nothing does.
import { constant, FALSE, TRUE, UNDEFINED, type Term } from "../../../cfg/terms";
import { Outside } from "../../../model/protocol";
import { ModelError } from "../../../support/errors";
import { outside, refuse, type Unit } from "../syntax";
import { closure } from "./callables";
import { attempt, giving, hold, merge, perform } from "./cells";
import { Code } from "./code";
import { testCondition } from "./conditions";
import { evaluate } from "./expressions";
import { Context, Frame, Scope } from "./frame";
import { call } from "./functions";
import { nameShared } from "./naming";
import { importValue } from "./imported";
import { NOT_COPIES, Reading, type Task } from "./reading";
import { openCell } from "./repetition";
import { execute } from "./statements";
import { toolbox } from "./tools";

/** In place of a size. */
export const OPEN = Symbol("open");

const INTERPRETER = { evaluate, execute, call, readTasks };
const contexts = new WeakMap<Task, Context>();

/** With n open, it throws `Outside` as well as `ModelError`. */
export function readProgram(
  unit: Unit,
  n: number | undefined | typeof OPEN,
  params: unknown,
  units = new Map<object, Unit>(),
  sharesCode = n !== OPEN,
): Reading {
  const size = n === OPEN ? openCell("size", "n", unit.root).term : constant(n);
  const reading = new Reading(INTERPRETER, sharesCode, units, n === OPEN ? size : undefined);
  readTop(reading, unit, size, params);
  try {
    readTasks(reading);
  } catch (error) {
    if (error !== NOT_COPIES) throw error;
    return readProgram(unit, n, params, units, false);
  }
  reading.slips.check(reading, unit.root, n, params);
  return reading;
}

const isRefusal = (error: unknown): error is ModelError | Outside =>
  error instanceof ModelError || error instanceof Outside;

/** A refusal stands only if nothing that was assumed on the way to it has proved false. */
function readUntilTrue(reading: Reading, read: () => void): void {
  do {
    reading.isStale = false;
    try {
      read();
    } catch (error) {
      if (!reading.isStale || !isRefusal(error)) throw error;
    }
  } while (reading.isStale);
}

function readTop(reading: Reading, { root }: Unit, size: Term, params: unknown): void {
  const context = new Context();
  const program = constant(closure(root, new Scope()));
  const tools = toolbox(root.params[0] ?? root);
  let code!: Code;
  const run = (): void => {
    reading.forgetTop();
    code = new Code(reading.top);
    const frame = new Frame({ reading, code, context, site: root, isTop: true });
    code.start(frame);
    const inner = reading.size
      ? frame.with({ atomic: code.emit(frame, { op: "atomic", tool: "atomic" }, root) })
      : frame;
    perform(inner, [], () =>
      inner.call(program, [tools, size, importValue(inner, params, root.params[2] ?? root)], root),
    );
    if (!code.flow) outside(root, "the top of the program fails");
    code.emit(frame, { op: "done" }, root);
  };
  if (reading.size) readUntilTrue(reading, run);
  else run();
  reading.top.nodes = code.nodes;
  for (const [cell, value] of code.here.known) cell.initial = value;
  if (reading.handles.size === 0)
    refuse(root, "the program starts no thread. Use threads(name, count, body) or thread(name, body).");
  nameShared(reading.tasks[0].body.scope);
}

function readTasks(reading: Reading): void {
  readUntilTrue(reading, () => {
    reading.unread.clear();
    for (const task of reading.tasks) {
      try {
        readTask(reading, task);
      } catch (error) {
        // Only its own property needs a condition.
        if (!reading.size || task.graph.handles.length > 0 || !isRefusal(error)) throw error;
        reading.unread.set(task.graph, Outside.from(error));
      }
    }
  });
}

function readTask(reading: Reading, task: Task): void {
  const { graph, body, args, exists, syntax } = task;
  if (!contexts.has(task)) contexts.set(task, new Context());
  const code = new Code(graph);
  const frame = new Frame({ reading, code, context: contexts.get(task)!, site: body.syntax.body });
  reading.calls = 0;
  code.start(frame);
  const [present, missing] = code.branch(frame, exists, syntax);
  const finished = attempt(frame, present, () => {
    if (graph.handles.length > 0) return frame.call(constant(body), args, syntax);
    const inner = frame.with({ atomic: code.emit(frame, { op: "atomic", tool: "atomic" }, syntax) });
    const [yes, no] = testCondition(inner, body, syntax);
    const answer = hold(inner, merge(inner, [...giving(TRUE, yes), ...giving(FALSE, no)], syntax), syntax);
    if (answer.op === "cell") graph.result = answer.cell;
    return UNDEFINED;
  });
  code.join(frame, [...finished.map(({ flow }) => flow), ...missing]);
  if (code.flow) code.emit(frame, { op: "done" }, syntax);
  graph.nodes = code.nodes;
}
