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

/** Calls `onLimit`, on a free stack, again and again until the function that this returns has dismissed it. */
export function startWatchdog(orders: Orders, onLimit: (limit: LimitError["limit"]) => void): () => void {
  const state = new Int32Array(new SharedArrayBuffer(4));
  // Under a ulimit, what a thread reserves counts.
  const resourceLimits = { codeRangeSizeMb: 8, maxYoungGenerationSizeMb: 3 };
  const thread = new Worker(__filename, { workerData: { orders, state }, execArgv: [], resourceLimits });
  // The work is no worse off without it.
  thread.on("message", onLimit).on("error", () => {});
  thread.unref();
  return () => {
    // A break that is already on its way must hit nothing but this.
    while (Atomics.compareExchange(state, 0, WATCHING, DISMISSED) === BREAKING)
      Atomics.wait(state, 0, BREAKING, POLL_MS);
    void thread.off("message", onLimit).terminate();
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
