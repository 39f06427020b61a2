import type { Model } from "../../model/types";
import { now } from "../../support/limits";
import type { Checker } from "./layer";
import type { EngineHooks, EngineOptions, PropertyResult } from "../types";

/** A way to decide properties that keeps its own clock and its own counts. */
export type Solver = (model: Model, options: EngineOptions, hooks: EngineHooks) => void;

/** The seconds, nodes and operations of a job that may take several runs. */
export class WorkTotals {
  private readonly startedAt = now();
  private peakNodes = 0;
  private operations = 0;

  constructor(private readonly hooks: EngineHooks) {}

  /** Counts the solver's work in, and gives its results the figures of the job so far. */
  including(solve: Solver): Checker {
    return (model, options, report) => {
      const before = this.operations;
      const onResult = (result: PropertyResult): void => {
        this.peakNodes = Math.max(this.peakNodes, result.peakNodes);
        this.operations = Math.max(this.operations, before + (result.operations ?? 0));
        report(this.stamp(result));
      };
      solve(model, options, { ...this.hooks, onResult, onProgress: this.onProgress });
    };
  }

  stamp(result: PropertyResult): PropertyResult {
    return { ...result, seconds: now() - this.startedAt, peakNodes: this.peakNodes, operations: this.operations };
  }

  private readonly onProgress: EngineHooks["onProgress"] = (progress) => {
    const peakNodes = Math.max(this.peakNodes, progress.peakNodes);
    this.hooks.onProgress?.({ ...progress, seconds: now() - this.startedAt, peakNodes });
  };
}
