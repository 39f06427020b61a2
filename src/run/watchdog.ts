// A thread that watches the limits of work on the main thread, which may be too busy to do so itself.
import { setTimeout as sleep } from "node:timers/promises";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { breakOffMainThread } from "../support/break-off";
import type { LimitError } from "../support/errors";
import { now } from "../support/limits";

const POLL_MS = 20;
/** How long the main thread has to answer before it is broken off. */
const PATIENCE_MS = 60;
const [WATCHING, BREAKING, DISMISSED] = [0, 1, 2];

interface Orders {
  readonly deadline: number;
  /** For the whole process. */
  readonly mostBytes: number;
}

/**
 * Calls `onLimit`, on a free stack, again and again until it is dismissed. The function that it returns does that, or
 * gives false if the main thread is about to be broken off, when the caller must begin nothing.
 */
export function startWatchdog(orders: Orders, onLimit: (limit: LimitError["limit"]) => void): () => boolean {
  const state = new Int32Array(new SharedArrayBuffer(4));
  // Under a ulimit, what a thread reserves counts.
  const resourceLimits = { codeRangeSizeMb: 8, maxYoungGenerationSizeMb: 3 };
  const thread = new Worker(__filename, { workerData: { orders, state }, execArgv: [], resourceLimits });
  // The work is no worse off without it.
  thread.on("message", onLimit).on("error", () => {});
  thread.unref();
  return () => {
    if (Atomics.compareExchange(state, 0, WATCHING, DISMISSED) === BREAKING) return false;
    void thread.off("message", onLimit).terminate();
    return true;
  };
}

async function watch({ deadline, mostBytes }: Orders, state: Int32Array): Promise<void> {
  while (now() < deadline && process.memoryUsage.rss() < mostBytes) await sleep(POLL_MS);
  const limit = now() < deadline ? "memory" : "time";
  // Waiting for the inspector does not keep a thread alive.
  parentPort!.ref();
  for (;;) {
    parentPort!.postMessage(limit);
    await sleep(PATIENCE_MS);
    if (Atomics.compareExchange(state, 0, WATCHING, BREAKING) !== WATCHING) return;
    await breakOffMainThread().finally(() => Atomics.store(state, 0, WATCHING));
  }
}

if (!isMainThread && require.main === module) void watch(workerData.orders, workerData.state);
