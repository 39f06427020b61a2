// The entry point of a worker thread. It serves one request at a time.
import { getHeapStatistics } from "node:v8";
import { parentPort } from "node:worker_threads";
import { restock } from "../bdd/stock";
import { check, countStates } from "../engines/check";
import type { EngineHooks, PropertyResult } from "../engines/types";
import { asLimit } from "../support/errors";
import type { Limits } from "../support/limits";
import type { Model } from "../model/types";
import { flattenError, fromJsonLines, STATE_COUNT, type Reply, type Request } from "./protocol";
import { askThrough } from "./strategy";

/** What a task's module exports. */
interface TaskModule {
  run(input: unknown, limits: Limits, hooks: EngineHooks): PropertyResult[] | Promise<PropertyResult[]>;
}

const REHEARSAL: Model = {
  format: "tmmc-model",
  version: 1,
  name: "rehearsal",
  expressions: [
    { op: "var", variable: 0 },
    { op: "const", value: true },
  ],
  variables: [{ name: "x", domain: { kind: "bool" }, init: 1 }],
  inputs: [],
  initial: [],
  processes: [{ name: "p", steps: [{ name: "stay", guard: 0, assignments: [{ variable: 0, value: 1 }] }] }],
  invariants: [{ name: "x", condition: 0 }],
  skipped: [],
  warnings: [],
};

function reply(message: Reply): void {
  parentPort!.postMessage(message);
}

function bytesHeld(): number {
  const heap = getHeapStatistics();
  return heap.total_heap_size + heap.external_memory;
}

async function serve(request: Request): Promise<void> {
  const model = fromJsonLines<Model>(request.model);
  const reported = new Set<string>();
  const onResult = (result: PropertyResult): void => {
    if (reported.has(result.property)) return;
    reported.add(result.property);
    reply({ kind: "result", result });
  };
  const hooks: EngineHooks = {
    onProgress: (progress) => reply({ kind: "progress", progress, bytes: bytesHeld() }),
    onResult,
    choose: request.strategy && askThrough(request.strategy),
  };
  reply({ kind: "started" });
  if (request.goal === "task") {
    const task: TaskModule = require(request.module);
    return (await task.run(model, request.options, hooks)).forEach(onResult);
  }
  if (request.goal === "check") return check(model, request.options, hooks).forEach(onResult);
  const states = countStates(model, request.options, hooks);
  onResult({ property: STATE_COUNT, verdict: "pass", seconds: 0, peakNodes: 0, states });
}

function describeFailure(error: unknown): Reply {
  const reached = asLimit(error, "the engine");
  return reached
    ? { kind: "limit", limit: reached.limit, reason: reached.message }
    : { kind: "error", error: flattenError(error) };
}

// The engines load on first use. Using them now overlaps that with the caller's own start, and keeps it off the clock.
check(REHEARSAL, { engine: "saturation", simplify: true, abstractGlobals: "wide" });

parentPort!.on("message", async (request: Request) => {
  try {
    await serve(request);
    reply({ kind: "done", bytes: bytesHeld() });
    restock();
  } catch (error) {
    reply(describeFailure(error));
  }
});
