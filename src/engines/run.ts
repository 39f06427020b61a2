import { Manager } from "../bdd/manager";
import type { ManagerOptions } from "../bdd/memory";
import { LimitError } from "../support/errors";
import type { EngineHooks, EngineOptions } from "./types";

const REPORT_EVERY_MS = 100;

/** One run's manager and clock. It reports progress and enforces the time limit from inside the BDD operations. */
export class Run {
  bdd: Manager;
  readonly reorders: boolean;
  private readonly startedAt = performance.now();
  private reportedAt = this.startedAt;
  private readonly earlier = { peakNodes: 0, operations: 0 };
  private description = "encoding";

  constructor(
    private readonly options: EngineOptions,
    private readonly hooks: EngineHooks,
    private readonly stress: ManagerOptions["stress"],
  ) {
    this.reorders = options.reorder ?? options.order === undefined;
    this.bdd = this.manager(this.reorders);
  }

  /** Over all the managers of the run, like `operations`. */
  get peakNodes(): number {
    return Math.max(this.earlier.peakNodes, this.bdd.peakNodes);
  }

  get operations(): number {
    return this.earlier.operations + this.bdd.operations;
  }

  /** Goes on with an empty manager. */
  restart(): void {
    this.account(this.bdd);
    this.bdd = this.manager(this.reorders);
  }

  /** Does some work in a manager of its own, under the run's limits. */
  aside<T>(work: (bdd: Manager) => T, reorder = this.reorders): T {
    const bdd = this.manager(reorder);
    try {
      return work(bdd);
    } finally {
      this.account(bdd);
    }
  }

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  phase(description: string): void {
    this.description = description;
    this.tick();
  }

  private manager(reorder: boolean): Manager {
    return new Manager({ memoryMb: this.options.memoryMb, reorder, onTick: () => this.tick(), stress: this.stress });
  }

  private account({ peakNodes, operations }: Manager): void {
    this.earlier.peakNodes = Math.max(this.earlier.peakNodes, peakNodes);
    this.earlier.operations += operations;
  }

  private tick(): void {
    const now = performance.now();
    const seconds = (now - this.startedAt) / 1000;
    const { timeout = Infinity } = this.options;
    if (seconds > timeout) throw new LimitError("time", `no answer within ${timeout} s (${this.description})`);
    if (now - this.reportedAt < REPORT_EVERY_MS) return;
    this.reportedAt = now;
    this.hooks.onProgress?.({ phase: this.description, seconds, nodes: this.bdd.nodes, peakNodes: this.peakNodes });
  }
}
