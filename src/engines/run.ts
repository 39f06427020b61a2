import { Manager } from "../bdd/manager";
import type { ManagerOptions } from "../bdd/memory";
import { Clock } from "./clock";
import type { EngineHooks, EngineOptions } from "./types";

/** Thrown to have an engine start again, on the model encoded afresh. */
export class Restart {}

/** One run's managers and clock. It reports progress and enforces the time limit from inside the BDD operations. */
export class Run {
  bdd: Manager;
  readonly reorders: boolean;
  private readonly clock: Clock;
  private readonly earlier = { peakNodes: 0, operations: 0 };
  private readonly managers = new Set<Manager>();
  private description = "encoding";

  constructor(
    private readonly options: EngineOptions,
    hooks: EngineHooks,
    private readonly stress: ManagerOptions["stress"],
  ) {
    this.clock = new Clock(options, hooks, () => ({
      phase: this.description,
      nodes: this.bdd.nodes,
      peakNodes: this.peakNodes,
    }));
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
    const bdd = new Manager({ memoryMb: options.memoryMb, reorder: reorders, onTick: () => this.clock.tick(), stress });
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
    return this.clock.seconds;
  }

  phase(description: string): void {
    this.description = description;
    this.clock.tick();
  }

  private retire(bdd: Manager): void {
    this.managers.delete(bdd);
    this.earlier.peakNodes = Math.max(this.earlier.peakNodes, bdd.peakNodes);
    this.earlier.operations += bdd.operations;
  }
}
