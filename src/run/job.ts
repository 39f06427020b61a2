import type { EngineOptions, Progress, PropertyResult, Strategy } from "../engines/types";
import { LimitError } from "../support/errors";
import { DEFAULT_MEMORY_MB, limitReached, type Limits, now, started, timerAt } from "../support/limits";
import { watchMemory, type MemoryWatch } from "./memory-watch";
import { acquire, noWorker, release } from "./pool";
import { reviveError, type Goal, type Reply, type Request, type Work } from "./protocol";
import { answerWith } from "./strategy";

/** How long after its time limit an engine may still stop by itself, which keeps its worker and its figures. */
const GRACE_SECONDS = 0.2;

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

/** Work other than one engine on one model. `module` is the full path of a `TaskModule`, and `input` must survive JSON. */
export function taskJob(module: string, input: unknown, properties: readonly string[], options: Limits): AnyJob {
  return { goal: "task", module, model: JSON.stringify(input), properties, options };
}

/** Runs a job in a worker. However the worker runs out of time or memory, every property gets a result. */
export async function runJob(job: AnyJob, listeners: JobListeners): Promise<PropertyResult[]> {
  try {
    return await runInWorker({ ...job, options: started(job.options) } as AnyJob, listeners);
  } catch (error) {
    if (!(error instanceof LimitError) || listeners.signal.aborted) throw error;
    return job.properties.map((property) => limitResult(property, error));
  }
}

function runInWorker(job: AnyJob, listeners: JobListeners): Promise<PropertyResult[]> {
  const { properties, choose, ...work } = job;
  const { signal } = listeners;
  const limits = job.options;
  const { deadline = Infinity, memoryMb = DEFAULT_MEMORY_MB } = limits;
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const worker = acquire(memoryMb);
    const results = new Map<string, PropertyResult>();
    const strategy = choose && answerWith(choose, fail);
    let startedAt = now();
    let peakNodes = 0;
    const timer = timerAt(deadline + GRACE_SECONDS, () => stopAt(limitReached("time", limits)));
    let memory: MemoryWatch | undefined;
    let ended = false;

    /** Without `bytes`, the worker is in no state to be used again. */
    function end(settle: () => void, bytes?: number): void {
      if (ended) return;
      ended = true;
      clearTimeout(timer);
      memory?.stop();
      strategy?.close();
      signal.removeEventListener("abort", onAbort);
      worker.off("message", onMessage).off("error", onCrash).off("exit", onExit);
      release(worker, bytes).then(settle, reject);
    }

    function fail(error: unknown): void {
      end(() => reject(error));
    }

    function stopAt(error: LimitError): void {
      const spent = { seconds: now() - startedAt, peakNodes };
      end(() => resolve(properties.map((property) => results.get(property) ?? limitResult(property, error, spent))));
    }

    function handle(reply: Reply): void {
      switch (reply.kind) {
        case "started":
          startedAt = now();
          memory = watchMemory(memoryMb, () => stopAt(limitReached("memory", limits)));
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
          return stopAt(new LimitError(reply.limit, reply.reason));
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
      if (error.code === "ERR_WORKER_OUT_OF_MEMORY")
        stopAt(new LimitError("memory", "the engine ran out of JavaScript heap"));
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

export function limitResult(
  property: string,
  { limit, message }: LimitError,
  spent = { seconds: 0, peakNodes: 0 },
): PropertyResult {
  return { property, verdict: "limit", ...spent, limit, reason: message };
}
