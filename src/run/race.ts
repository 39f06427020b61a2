import { availableParallelism } from "node:os";
import type { Algorithm, EngineOptions, Progress, PropertyResult } from "../engines/types";
import { DEFAULT_MEMORY_MB, limitReached, type Limits, now, secondsLeft } from "../support/limits";
import { limitResult, runJob, type Job } from "./job";

/** Starting rivals costs the leader about half of this, and most models are answered within it. */
const HEAD_START_MS = 300;
const HEAD_START_PART_OF_TIMEOUT = 0.1;
/**
 * With fewer cores than contenders the leader keeps one, and its rivals take turns of these lengths, since a rival that
 * wins mostly does so at once. After that they all run together.
 */
const TURNS_MS = [700, 3000];
/** The part of the memory limit that racers divide. The rest is for the calling thread and their copies of the model. */
const SHARED_PART = 0.85;

export interface Race extends Pick<Job, "goal" | "model" | "properties"> {
  /** Best first. */
  readonly contenders: readonly EngineOptions[];
  /** For all of them together, with the clock running. */
  readonly limits: Limits;
  readonly signal: AbortSignal;
  readonly onProgress?: (progress: Progress, engine: Algorithm) => void;
  /** Hears of each `pass` and `fail` as it comes. */
  readonly onResult?: (result: PropertyResult) => void;
}

interface Racer {
  /** What it has yet to answer. */
  readonly pending: Set<string>;
  readonly memoryMb: number;
  readonly stopper: AbortController;
}

/** Gives each property the first `pass` or `fail` that any contender finds. */
export function race(plan: Race): Promise<PropertyResult[]> {
  return new Referee(plan).run();
}

class Referee {
  private lanes = Math.max(2, availableParallelism());
  private readonly turnsTaken = new Map<EngineOptions, number>();
  private readonly waiting: EngineOptions[];
  /** Contenders that outgrew their share of memory. They get all of it, one at a time, if nobody else answers. */
  private readonly cramped: EngineOptions[] = [];
  private readonly racers = new Set<Racer>();
  private readonly open: Set<string>;
  private readonly results = new Map<string, PropertyResult>();
  private readonly memoryMb: number;
  private startedAt?: number;
  private headStart?: NodeJS.Timeout;
  private crowded = false;
  private failure?: { error: unknown };
  private finish = (): void => {};

  constructor(private readonly plan: Race) {
    this.waiting = [...plan.contenders];
    this.open = new Set(plan.properties);
    this.memoryMb = plan.limits.memoryMb ?? DEFAULT_MEMORY_MB;
  }

  async run(): Promise<PropertyResult[]> {
    const { signal, properties } = this.plan;
    signal.throwIfAborted();
    const onAbort = (): void => this.abandon(signal.reason);
    signal.addEventListener("abort", onAbort);
    await new Promise<void>((resolve) => {
      this.finish = resolve;
      this.startWaiting(1);
    });
    clearTimeout(this.headStart);
    signal.removeEventListener("abort", onAbort);
    if (this.failure) throw this.failure.error;
    return properties.map((property) =>
      this.open.has(property) ? this.undecided(property) : this.results.get(property)!,
    );
  }

  private elapsed(): number {
    return this.startedAt === undefined ? 0 : now() - this.startedAt;
  }

  private timeLeft(): number {
    return secondsLeft(this.plan.limits);
  }

  /** Starts up to `count` contenders, each with an even share of the memory that nobody holds. */
  private startWaiting(count: number): void {
    const seats = Math.min(this.lanes - this.racers.size, this.waiting.length);
    const held = [...this.racers].reduce((sum, racer) => sum + racer.memoryMb, 0);
    const alone = seats === 1 && this.racers.size === 0;
    const share = alone ? this.memoryMb : (this.memoryMb * SHARED_PART - held) / seats;
    for (const options of this.waiting.splice(0, Math.min(count, seats))) void this.start(options, share);
  }

  /** Fills the free lanes, or ends the race if nobody is running and nobody is left to try. */
  private advance(): void {
    if (!this.failure && this.open.size > 0 && this.timeLeft() > 0) {
      if (this.racers.size === 0 && this.waiting.length === 0) this.waiting.push(...this.cramped.splice(0, 1));
      if (this.turnsTaken.get(this.waiting[0]) === TURNS_MS.length) this.lanes = Infinity;
      this.startWaiting(this.crowded ? Infinity : 1);
    }
    if (this.racers.size === 0) this.finish();
  }

  private async start(contender: EngineOptions, memoryMb: number): Promise<void> {
    const { goal, model, limits, onProgress } = this.plan;
    const properties = [...this.open];
    const racer: Racer = { pending: new Set(properties), memoryMb, stopper: new AbortController() };
    const options: EngineOptions = {
      ...contender,
      properties: goal === "check" && properties.length > 0 ? properties : undefined,
      ...limits,
      memoryMb,
    };
    let delay = 0;
    let phase: string | undefined;
    let turn: NodeJS.Timeout | undefined;
    // A result's time counts from the start of the race, so that `auto` is not credited with the time it spent waiting.
    const record = (result: PropertyResult): void => {
      racer.pending.delete(result.property);
      this.record({ ...result, seconds: result.seconds + delay, answeredBy: contender.engine });
    };
    this.racers.add(racer);
    try {
      const results = await runJob(
        { goal, model, properties, options },
        {
          signal: racer.stopper.signal,
          onStart: () => {
            delay = this.elapsed();
            this.startClock();
            turn = this.limitTurn(contender, racer);
          },
          onProgress: (progress) => {
            phase = progress.phase;
            onProgress?.({ ...progress, seconds: progress.seconds + delay }, contender.engine);
          },
          onEarlyResult: record,
        },
      );
      results.forEach(record);
      const outgrew = results.some((result) => result.limit === "memory");
      if (outgrew && memoryMb < this.memoryMb) this.cramped.push(contender);
      // The others would encode the same model, and end in the same place.
      else if (outgrew && phase === "encoding") this.cramped.length = 0;
    } catch (error) {
      if (!racer.stopper.signal.aborted) this.abandon(error);
    }
    clearTimeout(turn);
    this.racers.delete(racer);
    this.advance();
  }

  /** Sends a rival to the back of the queue after its turn, if another is waiting. */
  private limitTurn(contender: EngineOptions, racer: Racer): NodeJS.Timeout | undefined {
    const taken = this.turnsTaken.get(contender) ?? 0;
    if (contender === this.plan.contenders[0] || taken === TURNS_MS.length) return undefined;
    return setTimeout(() => {
      if (this.waiting.length === 0) return;
      this.turnsTaken.set(contender, taken + 1);
      this.waiting.push(contender);
      racer.stopper.abort();
    }, TURNS_MS[taken]);
  }

  private startClock(): void {
    if (this.startedAt !== undefined) return;
    this.startedAt = now();
    const wait = Math.min(HEAD_START_MS, this.timeLeft() * 1000 * HEAD_START_PART_OF_TIMEOUT);
    this.headStart = setTimeout(
      () => {
        this.crowded = true;
        this.advance();
      },
      Math.max(0, wait),
    );
  }

  private record(result: PropertyResult): void {
    const { property, verdict } = result;
    if (!this.open.has(property)) return;
    if (verdict !== "unknown" || !this.results.has(property)) this.results.set(property, result);
    if (verdict === "pass" || verdict === "fail") this.open.delete(property);
    for (const { pending, stopper } of this.racers) {
      if (!this.open.has(property)) pending.delete(property);
      if (pending.size === 0) stopper.abort();
    }
    if (!this.open.has(property)) this.plan.onResult?.(result);
  }

  private abandon(error: unknown): void {
    this.failure ??= { error };
    this.stopAll();
  }

  private stopAll(): void {
    for (const racer of this.racers) racer.stopper.abort();
  }

  /** A racer knows only its own share of the memory, so the reason is given afresh. */
  private undecided(property: string): PropertyResult {
    // There is none if time ran out just as a turn ended.
    const last = this.results.get(property);
    const outOfTime = last?.limit === "time" || this.timeLeft() <= 0;
    if (last?.verdict === "unknown" && !outOfTime) return last;
    const spent = { seconds: this.elapsed(), peakNodes: last?.peakNodes ?? 0 };
    return limitResult(property, limitReached(outOfTime ? "time" : "memory", this.plan.limits), spent);
  }
}
