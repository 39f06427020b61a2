import { limitReached, type Limits, now, started } from "../support/limits";
import type { EngineHooks, Progress } from "./types";

const REPORT_EVERY_SECONDS = 0.1;

/** The clock of one search. Ticked often, it enforces the time limit and reports progress. */
export class Clock {
  private readonly startedAt = now();
  private reportedAt = this.startedAt;
  private readonly limits: Limits;

  constructor(
    limits: Limits,
    private readonly hooks: EngineHooks,
    private readonly describe: () => Omit<Progress, "seconds">,
  ) {
    this.limits = started(limits, this.startedAt);
  }

  get seconds(): number {
    return now() - this.startedAt;
  }

  tick(): void {
    const time = now();
    if (time > (this.limits.deadline ?? Infinity)) throw limitReached("time", this.limits, this.describe().phase);
    if (time - this.reportedAt < REPORT_EVERY_SECONDS) return;
    this.reportedAt = time;
    this.hooks.onProgress?.({ ...this.describe(), seconds: time - this.startedAt });
  }
}
