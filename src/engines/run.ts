import { Manager } from "../bdd/manager";
import type { ManagerOptions } from "../bdd/memory";
import { LimitError } from "../support/errors";
import type { EngineHooks, EngineOptions } from "./types";

const REPORT_EVERY_MS = 100;

/** Thrown to have an engine start again, on the model encoded afresh. */
export class Restart {}

/** One run's managers and clock. It reports progress and enforces the time limit from inside the BDD operations. */
export class Run {
  bdd: Manager;
  readonly reorders: boolean;
  private readonly startedAt = performance.now();
  private reportedAt = this.startedAt;
  private readonly earlier = { peakNodes: 0, operations: 0 };
  private readonly managers = new Set<Manager>();
  private description = "encoding";

  constructor(
    private readonly options: EngineOptions,
    private readonly hooks: EngineHooks,
    private readonly stress: ManagerOptions["stress"],
  ) {
    this.reorders = options.reorder ?? options.order === undefined;
    this.bdd = this.helper();
  }

  /** Over all the managers of the run, like `operations`. */
  get peakNodes(): number {
    return Math.max(this.earlier.peakNodes, ...[...this.managers].map((bdd) => bdd.peakNodes));
  }

  get operations(): number {
    return [...this.managers].reduce((sum, bdd) => sum + bdd.operations, this.earlier.operations);
  }

  /** Goes on with an empty manager. */
  restart(): void {
    for (const bdd of this.managers) this.retire(bdd);
    this.bdd = this.helper();
  }

  /** Another manager under the run's limits, which lasts until the next `restart`. */
  helper(): Manager {
    const { options, reorders, stress } = this;
    const bdd = new Manager({ memoryMb: options.memoryMb, reorder: reorders, onTick: () => this.tick(), stress });
    this.managers.add(bdd);
    return bdd;
  }

  /** Does some work in a manager of its own. */
  aside<T>(work: (bdd: Manager) => T): T {
    const bdd = this.helper();
    try {
      return work(bdd);
    } finally {
      this.retire(bdd);
    }
  }

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  phase(description: string): void {
    this.description = description;
    this.tick();
  }

  private retire(bdd: Manager): void {
    this.managers.delete(bdd);
    this.earlier.peakNodes = Math.max(this.earlier.peakNodes, bdd.peakNodes);
    this.earlier.operations += bdd.operations;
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
