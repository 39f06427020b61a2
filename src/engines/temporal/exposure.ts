import { domainSize } from "../../model/domain";
import { localsByProcess, variablesRead } from "../../model/graph";
import type { ExprId, Model } from "../../model/types";

/** Which locals the other processes are allowed to see. */
export class Exposure {
  /** How many statements `local = value` refinement has made visible. */
  predicates = 0;
  private readonly hidden: readonly Set<number>[];

  /** The variables that the property reads are visible from the start. */
  constructor(
    private readonly model: Model,
    observed: ReadonlySet<number>,
  ) {
    this.hidden = localsByProcess(model).map((locals) => new Set(locals.filter((local) => !observed.has(local))));
  }

  hiddenOf(process: number): number[] {
    return [...this.hidden[process]];
  }

  /** The processes whose hidden locals have a say in what they visibly do. The guarantee of any other is exact. */
  opaque(): number[] {
    return [...this.hidden.keys()].filter((process) => this.deciding(process).length > 0);
  }

  /** Exposes where these processes are in their programs or, failing that, the locals that decide what they do next. */
  refine(processes: readonly number[]): void {
    for (const process of processes) {
      const deciding = this.deciding(process);
      const counter = deciding.filter((local) => local === this.model.processes[process].programCounter);
      for (const local of counter.length > 0 ? counter : deciding) {
        this.hidden[process].delete(local);
        this.predicates += domainSize(this.model.variables[local].domain);
      }
    }
  }

  private deciding(process: number): number[] {
    const { processes } = this.model;
    const hidden = this.hidden[process];
    const found = new Set<number>();
    const roots: ExprId[] = [];
    for (const { guard, constraints = [], assignments } of hidden.size > 0 ? processes[process].steps : []) {
      roots.push(guard, ...constraints);
      for (const { variable, value } of assignments) {
        if (value === undefined) continue;
        // Values that depend on one another may have no solution, and then act as a guard.
        const readsNext = variablesRead(this.model, [value], "next").length > 0;
        if (readsNext) found.add(variable);
        if (readsNext || !hidden.has(variable)) roots.push(value);
      }
    }
    for (const variable of variablesRead(this.model, roots)) found.add(variable);
    return [...found].filter((variable) => hidden.has(variable));
  }
}
