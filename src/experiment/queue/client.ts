import { Queue } from "bullmq";
import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../support/errors";
import { guessedStops } from "../../model/guesses";
import type { Measure, Measurement, Trial } from "../measure";
import { selectProperties } from "../../run/options";
import { reviveError } from "../../run/protocol";
import { withErrorTold } from "../../run/solve-program";
import { type StageCheck, withWiderRanges } from "../../run/widening";
import { briefly, RedisAddress, unlessAborted, type Connections } from "./connection";
import { LEASE_MS, leaseKey, QUEUE } from "./keys";
import { answers, packTrial, type JobData, type Outcome } from "./messages";
import { watchWorkers } from "./presence";

const POLL_MS = 100;
const RENEW_MS = 2000;
/** For the finished jobs of a sweep that died before it could remove them. */
const KEEP = { age: 3600 };

interface Link extends Connections {
  readonly queue: Queue<JobData, Outcome>;
}

/**
 * A sweep's end of the queue. It asks after each of its own jobs by id instead of following the queue's events, which
 * are trimmed and can be missed; so a job gives one result however often it was started, and only to its own sweep.
 */
export class QueueClient {
  private readonly address: RedisAddress;
  private readonly closing = new AbortController();
  /** Made for the first job, so that a sweep whose runs are all saved needs no Redis. */
  private link?: Promise<Link>;
  private bytesOnTheirWay = 0;

  /** `onBroken` hears of a failure of the queue itself, and must abort the runs. */
  constructor(
    url: string,
    private readonly onBroken: (error: Error) => void,
  ) {
    this.address = new RedisAddress(url);
    setMaxListeners(0, this.closing.signal);
  }

  /** A worker gets a model as data, which it cannot widen. So each wider one is sent in turn. */
  readonly measure: Measure = async (trial, signal, onPhase) => {
    const { model, options } = trial;
    const checkStage: StageCheck<Measurement> = (stage, properties, mostSeconds) => {
      const timeout = mostSeconds < (options.timeout ?? Infinity) ? mostSeconds : options.timeout;
      const part = { ...trial, model: stage, options: { ...options, properties, timeout } };
      return this.measureAsItIs(part, signal, onPhase);
    };
    const measurements = await (guessedStops(model).length > 0
      ? withWiderRanges(model, selectProperties(model, options.properties), checkStage, {})
      : this.measureAsItIs(trial, signal, onPhase));
    return withErrorTold(model, measurements);
  };

  private readonly measureAsItIs: Measure = async (trial, signal, onPhase) => {
    for (;;) {
      const outcome = await this.submit(trial, signal, onPhase).catch((error) => {
        signal.throwIfAborted();
        const problem =
          error instanceof InputError
            ? error.message
            : `The queue at ${this.address} failed: ${this.address.describe(error)}`;
        this.onBroken(new InputError(problem));
        throw signal.reason;
      });
      if (outcome.kind === "measured") return outcome.measurements;
      if (outcome.kind === "error") throw reviveError(outcome.error);
      // The lease ran out while this thread was busy, or Redis lost the job. It is still wanted.
    }
  };

  async close(): Promise<void> {
    this.closing.abort();
    const link = await this.link?.catch(() => undefined);
    if (!link) return;
    await briefly(link.queue.close());
    link.close();
  }

  private async connect(): Promise<Link> {
    const connections = await this.address.connect(this.closing.signal);
    const queue = new Queue<JobData, Outcome>(QUEUE.name, connections.bull);
    // A lasting loss of the connection is noticed by the watch below.
    queue.on("error", () => {});
    watchWorkers(connections.control, this.address, this.closing.signal, this.onBroken, () => this.bytesOnTheirWay);
    return { ...connections, queue };
  }

  private async submit(trial: Trial, signal: AbortSignal, onPhase: (phase: string) => void): Promise<Outcome> {
    onPhase("queued");
    const link = await unlessAborted((this.link ??= this.connect()), signal);
    const id = randomUUID();
    const work = this.follow(link, id, trial, signal, onPhase);
    const renewal = setInterval(() => void briefly(link.control.pexpire(leaseKey(id), LEASE_MS)), RENEW_MS);
    try {
      return await unlessAborted(work, signal);
    } finally {
      clearInterval(renewal);
      // The job may still be on its way in, and must not arrive after its removal.
      const withdraw = (): Promise<unknown> => link.queue.remove(id);
      await briefly(Promise.all([link.control.del(leaseKey(id)), work.then(withdraw, withdraw)]));
    }
  }

  private async follow(
    { control, queue }: Link,
    id: string,
    trial: Trial,
    signal: AbortSignal,
    onPhase: (phase: string) => void,
  ): Promise<Outcome> {
    const lease = leaseKey(id);
    let phase = "queued";
    await control.set(lease, phase, "PX", LEASE_MS);
    const data = packTrial(trial);
    const bytes = JSON.stringify(data).length;
    this.bytesOnTheirWay += bytes;
    await queue
      .add("run", data, { jobId: id, removeOnComplete: KEEP, removeOnFail: KEEP })
      .finally(() => (this.bytesOnTheirWay -= bytes));
    for (;;) {
      await sleep(POLL_MS, undefined, { signal });
      const [state, latest] = await Promise.all([queue.getJobState(id), control.get(lease)]);
      if (state === "unknown") return { kind: "withdrawn" };
      if (state === "completed" || state === "failed") return outcomeOf(trial, await queue.getJob(id));
      if (latest !== null && latest !== phase) onPhase((phase = latest));
    }
  }
}

function outcomeOf({ model, options }: Trial, job?: { failedReason?: string; returnvalue: Outcome | null }): Outcome {
  if (!job) return { kind: "withdrawn" };
  const outcome = job.returnvalue;
  const run = `${options.engine} on ${model.name}`;
  if (!outcome) throw new InputError(`The workers gave up on ${run}: ${job.failedReason}.`);
  if (outcome.kind === "withdrawn" || outcome.kind === "error") return outcome;
  if (answers(outcome.measurements, selectProperties(model, options.properties))) return outcome;
  throw new InputError(`A worker's answer for ${run} is malformed.`);
}
