// Runs the top of a program, then reads its threads and conditions into graphs.
//
// The reader assumes the best: that a shared variable is never written, that a loop is compile-time work, that a cell
// holds only what it has been seen to. Whatever proves false is noted, and the threads are read again until nothing does.
import { ModelError } from "../../../support/errors";
import { refuse, type Unit } from "../syntax";
import { constant, FALSE, TRUE, UNDEFINED } from "../../../cfg/terms";
import { closure } from "./callables";
import { attempt, hold, merge } from "./cells";
import { Code } from "./code";
import { testCondition } from "./conditions";
import { evaluate } from "./expressions";
import { Context, Frame, Scope } from "./frame";
import { call } from "./functions";
import { checkLabels } from "./labels";
import { nameShared } from "./naming";
import { importValue } from "./outside";
import { NOT_COPIES, Reading, type Task } from "./reading";
import { execute } from "./statements";
import { toolbox } from "./tools";

const contexts = new WeakMap<Task, Context>();

export function readProgram(unit: Unit, n: number | undefined, params: unknown, sharesCode = true): Reading {
  const reading = new Reading({ evaluate, execute, call, readTasks }, sharesCode);
  runTop(reading, unit, n, params);
  try {
    readTasks(reading);
  } catch (error) {
    if (error !== NOT_COPIES) throw error;
    return readProgram(unit, n, params, false);
  }
  checkLabels(reading, unit.root);
  return reading;
}

function runTop(reading: Reading, { root }: Unit, n: number | undefined, params: unknown): void {
  const frame = new Frame(reading, new Code({ handles: [], nodes: [] }), new Context(), root).with({ isSetUp: true });
  frame.code.start(frame);
  const args = [toolbox(root.params[0] ?? root), constant(n), importValue(frame, params, root.params[2] ?? root)];
  frame.call(constant(closure(root, new Scope())), args, root);
  if (reading.handles.size === 0)
    refuse(root, "the program starts no thread. Use threads(name, count, body) or thread(name, body).");
  nameShared(reading.tasks[0].body.scope);
}

function readTasks(reading: Reading): void {
  let refusal: ModelError | undefined;
  do {
    reading.isStale = false;
    refusal = undefined;
    for (const task of reading.tasks) {
      try {
        readTask(reading, task);
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        refusal = error;
        break;
      }
    }
  } while (reading.isStale);
  if (refusal) throw refusal;
}

function readTask(reading: Reading, task: Task): void {
  const { graph, body, args, syntax } = task;
  if (!contexts.has(task)) contexts.set(task, new Context());
  const code = new Code(graph);
  const frame = new Frame(reading, code, contexts.get(task)!, body.syntax.body);
  code.start(frame);
  const finished = attempt(frame, [], () => {
    if (graph.handles.length > 0) return frame.call(constant(body), args, syntax);
    const inner = frame.with({ atomic: code.emit(frame, { op: "atomic", tool: "atomic" }, syntax) });
    const [yes, no] = testCondition(inner, body, syntax);
    const outcomes = [...yes.map((flow) => ({ flow, value: TRUE })), ...no.map((flow) => ({ flow, value: FALSE }))];
    const answer = hold(inner, merge(inner, outcomes, syntax), syntax);
    if (answer.op === "cell") graph.result = answer.cell;
    return UNDEFINED;
  });
  code.join(
    frame,
    finished.map(({ flow }) => flow),
  );
  if (code.flow) code.emit(frame, { op: "done" }, syntax);
  graph.nodes = code.nodes;
}
