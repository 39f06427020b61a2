// Keep this file's imports few: the command loads it first, to start a worker while the rest loads.
import { join } from "node:path";
import { Worker, type ResourceLimits } from "node:worker_threads";
import { roomMb } from "../support/caps";
import { LimitError } from "../support/errors";
import { DEFAULT_MEMORY_MB } from "../support/limits";


/** Recursion is as deep as the variable order is long. Only the pages that are touched cost memory. */
const STACK_MB = 512;
/** An idle worker collects no garbage, so one that holds more than this is ended instead of kept. */
const RETIRE_BYTES = 128 * 2 ** 20;
const MAX_IDLE = 4;
/** A worker that V8 is compiling for, say, ends only after that, and the answer does not wait so long. */
const MOST_WAIT_MS = 150;
/** Under a ulimit: what a worker needs to start, and the part of the room left that the engines' tables may take. */
const LEAST_ROOM_MB = 48;
const TABLES_PART = 0.6;

/** Most recently used last. All have the default heap. */
const idle: Worker[] = [];
const reusable = new WeakSet<Worker>();
let ended = 0;

/** A memory limit that is met before the system's own, at which V8 would abort the process. */
export function affordable(memoryMb = DEFAULT_MEMORY_MB): number {
  return Math.min(memoryMb, Math.max(1, Math.floor((roomMb() - LEAST_ROOM_MB) * TABLES_PART)));
}

function resourcesFor(memoryMb: number): ResourceLimits {
  // One large allocation at V8's own limit aborts the whole process, so ours must always be met first.
  const heap = 2 * Math.max(memoryMb, DEFAULT_MEMORY_MB);
  const room = roomMb();
  if (room === Infinity) return { stackSizeMb: STACK_MB, maxOldGenerationSizeMb: heap };
  if (room < LEAST_ROOM_MB) throw new Error(`ulimit leaves ${Math.floor(room)} MB, and it needs ${LEAST_ROOM_MB}`);
  // A cap counts what is reserved, whether or not it is touched.
  const part = (share: number, least: number, most: number): number =>
    Math.min(most, Math.max(least, Math.floor(room * share)));
  return {
    stackSizeMb: part(1 / 32, 4, STACK_MB),
    codeRangeSizeMb: part(1 / 32, 8, 64),
    maxYoungGenerationSizeMb: part(1 / 32, 3, 48),
    maxOldGenerationSizeMb: part(1 / 3, 16, heap),
  };
}

export function noWorker(error: unknown): LimitError {
  return new LimitError("memory", `the system has no room for a worker thread (${(error as Error).message})`);
}

function start(memoryMb: number): Worker {
  let worker: Worker;
  try {
    // Flags such as --input-type or --inspect are meant for the caller's own script.
    worker = new Worker(join(__dirname, "worker.js"), { execArgv: [], resourceLimits: resourcesFor(memoryMb) });
  } catch (error) {
    throw noWorker(error);
  }
  if (memoryMb <= DEFAULT_MEMORY_MB) reusable.add(worker);
  const forget = (): void => {
    if (idle.includes(worker)) idle.splice(idle.indexOf(worker), 1);
  };
  return worker.on("error", forget).on("exit", forget);
}

/** A worker for one run: a warm one if there is any. Hand it back through {@link release}. Throws a limit. */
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
    await new Promise((resolve) => {
      void worker.terminate().then(resolve);
      setTimeout(resolve, MOST_WAIT_MS).unref();
    });
  }
}

/** How many workers have been ended so far. */
export function workersEnded(): number {
  return ended;
}

/** Starts a worker ahead of its first run. */
export function warmUp(): void {
  try {
    if (idle.length === 0) void release(start(DEFAULT_MEMORY_MB), 0);
  } catch {
    // The run itself will say so.
  }
}
