import { Manager } from "../bdd/manager";
import type { ManagerOptions } from "../bdd/memory";
import { LimitError } from "../support/errors";
import type { EngineHooks, EngineOptions } from "./types";

const REPORT_EVERY_MS = 100;

/** One run's manager and clock. It reports progress and enforces the time limit from inside the BDD operations. */
export class Run {
  readonly bdd: Manager;
  readonly reorders: boolean;
  private readonly startedAt = performance.now();
  private reportedAt = this.startedAt;
  private description = "encoding";

  constructor(
    private readonly options: EngineOptions,
    private readonly hooks: EngineHooks,
    stress: ManagerOptions["stress"],
  ) {
    this.reorders = options.reorder ?? options.order === undefined;
    this.bdd = new Manager({ memoryMb: options.memoryMb, reorder: this.reorders, onTick: () => this.tick(), stress });
  }

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  phase(description: string): void {
    this.description = description;
    this.tick();
  }

  private tick(): void {
    const now = performance.now();
    const seconds = (now - this.startedAt) / 1000;
    const { timeout = Infinity } = this.options;
    if (seconds > timeout) throw new LimitError("time", `no answer within ${timeout} s (${this.description})`);
    if (now - this.reportedAt < REPORT_EVERY_MS) return;
    this.reportedAt = now;
    this.hooks.onProgress?.({ phase: this.description, seconds, nodes: this.bdd.nodes, peakNodes: this.bdd.peakNodes });
  }
}
