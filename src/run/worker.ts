// The entry point of a worker thread. It serves one request at a time.
import { getHeapStatistics } from "node:v8";
import { parentPort } from "node:worker_threads";
import { restock } from "../bdd/stock";
import { check, countStates } from "../engines/check";
import type { EngineHooks, PropertyResult } from "../engines/types";
import { LimitError } from "../support/errors";
import type { Model } from "../model/types";
import { flattenError, STATE_COUNT, type Reply, type Request } from "./protocol";
import type { TaskModule } from "./task";
import { lazy } from "../support/lazy";

const { askThrough } = lazy<typeof import("./strategy")>(() => require("./strategy"));

/** How V8 words running out of room for one object. */
const TOO_LARGE = /allocation failed|Invalid (typed array|array buffer|array|string) length|size exceeded/i;

function reply(message: Reply): void {
  parentPort!.postMessage(message);
}

function bytesHeld(): number {
  const heap = getHeapStatistics();
  return heap.total_heap_size + heap.external_memory;
}

async function serve(request: Request): Promise<void> {
  const model: Model = JSON.parse(request.model);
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
    const task: TaskModule<unknown> = require(request.module);
    return (await task.run(model, request.options, hooks)).forEach(onResult);
  }
  if (request.goal === "check") return check(model, request.options, hooks).forEach(onResult);
  const states = countStates(model, request.options, hooks);
  onResult({ property: STATE_COUNT, verdict: "pass", seconds: 0, peakNodes: 0, states });
}

function describeFailure(error: unknown): Reply {
  if (error instanceof LimitError) return { kind: "limit", limit: error.limit, reason: error.message };
  if (error instanceof RangeError && TOO_LARGE.test(error.message)) {
    const what = error.message.includes("call stack") ? "stack" : "memory";
    return { kind: "limit", limit: "memory", reason: `the engine ran out of ${what} (${error.message})` };
  }
  return { kind: "error", error: flattenError(error) };
}

parentPort!.on("message", async (request: Request) => {
  try {
    await serve(request);
    reply({ kind: "done", bytes: bytesHeld() });
    restock();
  } catch (error) {
    reply(describeFailure(error));
  }
});
