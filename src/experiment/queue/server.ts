import { WaitingError, Worker, type Job } from "bullmq";
import type { Redis } from "ioredis";
import { once } from "node:events";
import { printable } from "../../support/printable";
import { VERSION } from "../../support/version";
import { forwardAbort } from "../../run/live";
import { measureHere } from "../measure";
import { flattenError } from "../../run/protocol";
import { wholeFrom } from "../../support/rules";
import { briefly, RedisAddress, unlessAborted } from "./connection";
import { leaseKey, QUEUE } from "./keys";
import { unpackTrial, type Outcome } from "./messages";
import { announceWorker } from "./presence";

/**
 * Engines run in threads, so this one is free to renew a job's lock however long the run takes. The lock can therefore
 * be short, and a killed worker's job goes to another within about 12 s. A job that outlives four workers is failed.
 */
const STALLING = { lockDuration: 10_000, lockRenewTime: 1000, stalledInterval: 2000, maxStalledCount: 3 };
const LEASE_CHECK_MS = 250;

export interface ServerOptions {
  readonly parallel: number;
  readonly signal: AbortSignal;
  readonly log: (line: string) => void;
}

/** Does the runs in a queue until `signal` fires, and then hands back any that are unfinished. */
export async function serveQueue(url: string, { parallel, signal, log }: ServerOptions): Promise<void> {
  wholeFrom(1)(parallel, "The option parallel");
  const address = new RedisAddress(url);
  const { control: redis, bull, close } = await address.connect(signal);
  const stopper = new AbortController();
  const unlink = forwardAbort(signal, stopper);
  const stopping = stopper.signal;
  const context = { redis, stopping, log: (line: string) => log(printable(line)) };
  const underway = new Set<Promise<Outcome>>();
  const worker = new Worker<unknown, Outcome>(
    QUEUE.name,
    (job, token, cancelled) => {
      const work = serveJob(job, token, cancelled, context);
      underway.add(work);
      return work.finally(() => underway.delete(work));
    },
    { ...bull, autorun: false, concurrency: parallel, ...STALLING },
  );

  let lastProblem: string | undefined;
  worker.on("error", (error) => {
    const problem = address.describe(error);
    // Waiting does not mend a forbidden command.
    if (/NOPERM|ACL failure|can't (run|access)|unknown command/i.test(problem)) stopper.abort(error);
    if (problem !== lastProblem && !stopping.aborted) context.log(`warning: ${(lastProblem = problem)}`);
  });
  redis.on("ready", () => (lastProblem = undefined));
  // Without its lock the job is another worker's by now.
  worker.on("lockRenewalFailed", (ids) => ids.forEach((id) => worker.cancelJob(id)));
  worker.on("completed", (job) => {
    void briefly(redis.exists(leaseKey(job.id!)).then((wanted) => (wanted ? undefined : job.remove())));
  });

  let stopAnnouncing: (() => void) | undefined;
  try {
    // A worker that runs without being ready spins, and hears no signal.
    await unlessAborted(worker.waitUntilReady(), stopping);
    stopAnnouncing = await unlessAborted(announceWorker(redis), stopping);
    worker.run().catch((error) => stopper.abort(error));
    log(`tmmc ${VERSION} is serving ${address}.`);
    if (!stopping.aborted) await once(stopping, "abort");
    stopping.throwIfAborted();
  } catch (error) {
    if (!signal.aborted) throw address.failure(error);
  } finally {
    unlink();
    stopAnnouncing?.();
    await briefly(worker.pause(true));
    await briefly(Promise.allSettled(underway));
    await briefly(worker.close(true));
    close();
  }
}

interface Context {
  readonly redis: Redis;
  readonly stopping: AbortSignal;
  readonly log: (line: string) => void;
}

async function serveJob(
  job: Job,
  token: string | undefined,
  cancelled: AbortSignal | undefined,
  { redis, stopping, log }: Context,
): Promise<Outcome> {
  const stopper = new AbortController();
  const unlink = [stopping, cancelled].map((source) => forwardAbort(source, stopper));
  let phase = "starting";
  let name = `job ${job.id}`;
  const checkLease = async (): Promise<void> => {
    if ((await redis.set(leaseKey(job.id!), phase, "KEEPTTL", "XX")) === null) stopper.abort();
  };
  const timer = setInterval(() => void (redis.status === "ready" && briefly(checkLease())), LEASE_CHECK_MS);
  try {
    await checkLease();
    stopper.signal.throwIfAborted();
    const trial = unpackTrial(job.data);
    name = `${trial.options.engine} on ${trial.model.name} (${trial.model.processes.length} processes)`;
    log(`Started ${name}.`);
    const measurements = await measureHere(trial, stopper.signal, (latest) => (phase = latest));
    log(`Finished ${name}: ${measurements.map((measurement) => measurement.verdict).join(", ")}.`);
    return { kind: "measured", measurements };
  } catch (error) {
    if (stopping.aborted) {
      await job.moveToWait(token);
      log(`Handed back ${name}.`);
      throw new WaitingError();
    }
    log(stopper.signal.aborted ? `Dropped ${name}: it was withdrawn.` : `Refused ${name}: ${(error as Error).message}`);
    return stopper.signal.aborted ? { kind: "withdrawn" } : { kind: "error", error: flattenError(error) };
  } finally {
    clearInterval(timer);
    for (const undo of unlink) undo();
  }
}
