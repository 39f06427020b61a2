import type { EngineOptions, Progress, PropertyResult, Strategy } from "../engines/types";
import { isCapped } from "../support/caps";
import { LimitError } from "../support/errors";
import { watchMemory, type MemoryWatch } from "./memory-watch";
import { acquire, DEFAULT_MEMORY_MB, noWorker, release } from "./pool";
import { reviveError, type Goal, type Reply, type Request, type Work } from "./protocol";
import { lazy } from "../support/lazy";

const { answerWith } = lazy<typeof import("./strategy")>(() => require("./strategy"));

/** How long after its time limit an engine may still stop by itself, which keeps its worker and its figures. */
const GRACE_MS = 500;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** One algorithm on one model. */
export interface Job {
  readonly goal: Goal;
  /** As JSON. */
  readonly model: string;
  /** The properties to answer for. */
  readonly properties: readonly string[];
  readonly options: EngineOptions;
  readonly choose?: Strategy;
}

export interface JobListeners {
  readonly signal: AbortSignal;
  /** The worker is up and holds the model. */
  readonly onStart?: () => void;
  readonly onProgress?: (progress: Progress) => void;
  /** A result that came ahead of the others. The last one is only returned. */
  readonly onEarlyResult?: (result: PropertyResult) => void;
}

type AnyJob = Work & Pick<Job, "properties" | "choose">;

/** Runs a job in a worker. However the worker runs out of time or memory, every property gets a result. */
export async function runJob(job: AnyJob, listeners: JobListeners): Promise<PropertyResult[]> {
  try {
    return await runInWorker(job, listeners);
  } catch (error) {
    if (!(error instanceof LimitError) || listeners.signal.aborted) throw error;
    const { limit, message: reason } = error;
    return job.properties.map((property) => ({ property, verdict: "limit", seconds: 0, peakNodes: 0, limit, reason }));
  }
}

function runInWorker(job: AnyJob, listeners: JobListeners): Promise<PropertyResult[]> {
  const { properties, choose, ...work } = job;
  const { signal } = listeners;
  const { timeout, memoryMb = DEFAULT_MEMORY_MB } = job.options;
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const worker = acquire(memoryMb);
    const results = new Map<string, PropertyResult>();
    const strategy = choose && answerWith(choose, fail);
    let startedAt = performance.now();
    let peakNodes = 0;
    let deadline: NodeJS.Timeout | undefined;
    let memory: MemoryWatch | undefined;
    let ended = false;

    /** Without `bytes`, the worker is in no state to be used again. */
    function end(settle: () => void, bytes?: number): void {
      if (ended) return;
      ended = true;
      clearTimeout(deadline);
      memory?.stop();
      strategy?.close();
      signal.removeEventListener("abort", onAbort);
      worker.off("message", onMessage).off("error", onCrash).off("exit", onExit);
      release(worker, bytes).then(settle, reject);
    }

    function fail(error: unknown): void {
      end(() => reject(error));
    }

    function stopAt(limit: "time" | "memory", reason: string): void {
      const seconds = (performance.now() - startedAt) / 1000;
      const resultFor = (property: string): PropertyResult =>
        results.get(property) ?? { property, verdict: "limit", seconds, peakNodes, limit, reason };
      end(() => resolve(properties.map(resultFor)));
    }

    function startLimits(): void {
      startedAt = performance.now();
      memory = watchMemory(memoryMb, () => stopAt("memory", memoryReason(memoryMb)));
      if (timeout === undefined || timeout * 1000 + GRACE_MS > LONGEST_TIMER_MS) return;
      deadline = setTimeout(() => stopAt("time", timeReason(timeout)), timeout * 1000 + GRACE_MS);
    }

    function handle(reply: Reply): void {
      switch (reply.kind) {
        case "started":
          startLimits();
          return listeners.onStart?.();
        case "progress":
          peakNodes = reply.progress.peakNodes;
          memory?.report(reply.bytes);
          return listeners.onProgress?.(reply.progress);
        case "result":
          results.set(reply.result.property, reply.result);
          if (results.size < properties.length) listeners.onEarlyResult?.(reply.result);
          return;
        case "done":
          return end(() => resolve(properties.map((property) => results.get(property)!)), reply.bytes);
        case "limit":
          return stopAt(reply.limit, reply.reason);
        case "error":
          return fail(reviveError(reply.error));
      }
    }

    function onMessage(reply: Reply): void {
      try {
        handle(reply);
      } catch (error) {
        fail(error);
      }
    }

    function onCrash(error: NodeJS.ErrnoException): void {
      if (error.code === "ERR_WORKER_OUT_OF_MEMORY") stopAt("memory", "the engine ran out of JavaScript heap");
      else fail(error.code === "ERR_WORKER_INIT_FAILED" ? noWorker(error) : error);
    }

    function onExit(code: number): void {
      fail(new Error(`The worker ended unexpectedly, with code ${code}.`));
    }

    function onAbort(): void {
      fail(signal.reason);
    }

    signal.addEventListener("abort", onAbort);
    worker.on("message", onMessage).on("error", onCrash).on("exit", onExit);
    const request: Request = { ...work, strategy: strategy?.channel };
    worker.postMessage(request, strategy ? [strategy.channel.port] : []);
  });
}

export function timeReason(timeout: number): string {
  return `no answer within ${timeout} s`;
}

export function memoryReason(memoryMb: number): string {
  return `no answer within ${memoryMb} MB of memory${isCapped() ? ", under a ulimit" : ""}`;
}
