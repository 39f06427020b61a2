import type { Model } from "../../model/types";
import type { Checker } from "./layer";
import type { EngineHooks, EngineOptions, PropertyResult } from "../types";

/** A way to decide properties that keeps its own clock and its own counts. */
export type Solver = (model: Model, options: EngineOptions, hooks: EngineHooks) => PropertyResult[];

/** One clock, one time limit and one account of work for a job that may take several runs. */
export class Ledger {
  private readonly startedAt = performance.now();
  private peakNodes = 0;
  private operations = 0;

  constructor(
    private readonly timeout: number | undefined,
    private readonly hooks: EngineHooks,
  ) {}

  /** Gives the solver the time that is left, and its results the figures of the job so far. */
  charge(solve: Solver): Checker {
    return (model, options, report) => {
      const before = this.operations;
      const timeout = this.timeLeft();
      const onResult = (result: PropertyResult): void => {
        this.peakNodes = Math.max(this.peakNodes, result.peakNodes);
        this.operations = Math.max(this.operations, before + (result.operations ?? 0));
        // The run knew only its share of the time.
        const reason = result.limit === "time" && result.reason?.replace(`${timeout} s`, `${this.timeout} s`);
        report(this.stamp(reason ? { ...result, reason } : result));
      };
      solve(model, { ...options, timeout }, { ...this.hooks, onResult, onProgress: this.onProgress });
    };
  }

  stamp(result: PropertyResult): PropertyResult {
    return { ...result, seconds: this.seconds(), peakNodes: this.peakNodes, operations: this.operations };
  }

  timeLeft(): number | undefined {
    return this.timeout === undefined ? undefined : Math.max(0, this.timeout - this.seconds());
  }

  private seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  private readonly onProgress: EngineHooks["onProgress"] = (progress) => {
    const peakNodes = Math.max(this.peakNodes, progress.peakNodes);
    this.hooks.onProgress?.({ ...progress, seconds: this.seconds(), peakNodes });
  };
}
