// Keep this file's imports to Node's own: the command loads it first, to start a worker while the rest loads.
import { join } from "node:path";
import { Worker } from "node:worker_threads";

export const DEFAULT_MEMORY_MB = 2048;

/** Recursion is as deep as the variable order is long. Only the pages that are touched cost memory. */
const STACK_MB = 512;
/** An idle worker collects no garbage, so one that holds more than this is ended instead of kept. */
const RETIRE_BYTES = 128 * 2 ** 20;
const MAX_IDLE = 4;

/** Most recently used last. All have the default heap. */
const idle: Worker[] = [];
const reusable = new WeakSet<Worker>();
let ended = 0;

function start(memoryMb: number): Worker {
  const worker = new Worker(join(__dirname, "worker.js"), {
    // Flags such as --input-type or --inspect are meant for the caller's own script.
    execArgv: [],
    // One large allocation at V8's own limit aborts the whole process, so ours must always be met first.
    resourceLimits: { stackSizeMb: STACK_MB, maxOldGenerationSizeMb: 2 * Math.max(memoryMb, DEFAULT_MEMORY_MB) },
  });
  if (memoryMb <= DEFAULT_MEMORY_MB) reusable.add(worker);
  const forget = (): void => {
    if (idle.includes(worker)) idle.splice(idle.indexOf(worker), 1);
  };
  return worker.on("error", forget).on("exit", forget);
}

/** A worker for one run: a warm one if there is any. Hand it back through {@link release}. */
export function acquire(memoryMb: number): Worker {
  const worker = (memoryMb <= DEFAULT_MEMORY_MB && idle.pop()) || start(memoryMb);
  worker.ref();
  return worker;
}

/** Keeps a worker that finished holding `bytes`, or ends it. Resolves once it has let go of its core and memory. */
export async function release(worker: Worker, bytes = Infinity): Promise<void> {
  if (bytes <= RETIRE_BYTES && reusable.has(worker) && idle.length < MAX_IDLE) {
    worker.unref();
    idle.push(worker);
  } else {
    ended++;
    await worker.terminate();
  }
}

/** How many workers have been ended so far. */
export function workersEnded(): number {
  return ended;
}

/** Starts a worker ahead of its first run. */
export function warmUp(): void {
  if (idle.length === 0) void release(start(DEFAULT_MEMORY_MB), 0);
}
