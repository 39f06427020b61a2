import { pinnedVariables } from "../../passes/cone";
import { domainSize } from "../../model/domain";
import type { Divergence } from "../../traces/follow";
import { rootsOf, variablesRead } from "../../model/graph";
import { pathOf } from "../../model/paths";
import type { Invariant, Model, Trace } from "../../model/types";
import { wideData } from "../../passes/wide-data";
import type { EngineOptions } from "../types";

/** Variables that come back into view, and why. */
export interface Restoration {
  readonly variables: readonly number[];
  readonly reason: string;
}

/** Chooses what to hide at first, and what to bring back when hiding it gave a false alarm. */
export class HidingPolicy {
  private readonly costly: ReadonlySet<number>;
  private readonly hideable: readonly number[];

  constructor(
    private readonly model: Model,
    mode: EngineOptions["abstractGlobals"],
  ) {
    // In a single process there are no threads for the data to get in the way of.
    const isOn = mode === true || (mode === "wide" && model.processes.length > 1);
    this.costly = isOn ? wideData(model) : new Set();
    const globals =
      mode === true ? [...model.variables.keys()].filter((at) => model.variables[at].owner === undefined) : [];
    const candidates = [...new Set([...globals, ...this.costly])].sort((a, b) => a - b);
    const pinned = candidates.length > 0 ? pinnedVariables(model) : new Set();
    this.hideable = candidates.filter((variable) => !pinned.has(variable));
  }

  isCostly = (variable: number): boolean => this.costly.has(variable);

  /** All but the cheap globals that the invariant reads. One about errors reads too much to tell anything by. */
  atFirst({ condition, errors }: Invariant): Set<number> {
    const read =
      errors || this.hideable.every(this.isCostly) ? new Set() : new Set(variablesRead(this.model, [condition]));
    return new Set(this.hideable.filter((variable) => this.isCostly(variable) || !read.has(variable)));
  }

  /** What to bring back when a counterexample does not replay. Costly data comes last, as it may not be the only cause. */
  afterDivergence(hidden: ReadonlySet<number>, trace: Trace, { blockedAt, culprits }: Divergence): Restoration {
    const guilty = culprits.filter((variable) => hidden.has(variable));
    const { process, step } = trace[blockedAt ?? 0];
    const symptom =
      blockedAt === undefined
        ? "a counterexample does not break the invariant"
        : `step ${blockedAt} of a counterexample (${step} of ${process}) cannot be taken`;
    const reason =
      guilty.length > 0 ? `${symptom} with the real ${this.valuesOf(guilty)}` : `${symptom} in the full model`;
    const isCheap = (variable: number): boolean => hidden.has(variable) && !this.isCostly(variable);
    if (guilty.some(isCheap)) return { variables: this.withKin(hidden, guilty.filter(isCheap)), reason };
    const onTheWay = [...this.readAlong(trace)].filter(isCheap);
    const instead = `${reason}; its steps also read these, which cost less`;
    if (onTheWay.length > 0) return { variables: this.withKin(hidden, onTheWay), reason: instead };
    return { variables: guilty.length > 0 ? this.withKin(hidden, guilty) : [...hidden], reason };
  }

  /** `tmmc` gives no counterexample to learn from. */
  afterUnknown(hidden: ReadonlySet<number>): Restoration {
    const cheap = [...hidden].filter((variable) => !this.isCostly(variable));
    return { variables: cheap.length > 0 ? cheap : [...hidden], reason: "without these the join holds an error state" };
  }

  /** An array comes back whole, and a local in every process, which keeps the symmetry and saves a round for each. */
  private withKin(hidden: ReadonlySet<number>, chosen: readonly number[]): number[] {
    const { model } = this;
    const writes = model.variables.map((): { process: string; step: string }[] => []);
    for (const { name: process, steps } of model.processes) {
      for (const { name: step, assignments } of steps)
        for (const { variable } of assignments) writes[variable].push({ process, step });
    }
    const kinOf = (variable: number): [kind: string, writers: string | undefined] => {
      const path = pathOf(model, variable);
      const type = `${domainSize(model.variables[variable].domain)} ${this.isCostly(variable)}`;
      if (path.length > 1) return [`${type} ${path.findLast((part) => typeof part === "string")}`, undefined];
      // Globals that stand alone, as forks do, are alike if other processes write them in steps of the same names.
      const steps = new Set(writes[variable].map(({ step }) => step).sort());
      return [JSON.stringify([type, ...steps]), String(writes[variable].map(({ process }) => process))];
    };
    const kinds = new Map(chosen.map(kinOf));
    const isKin = ([kind, writers]: ReturnType<typeof kinOf>): boolean =>
      kinds.has(kind) && (writers === undefined || writers !== kinds.get(kind));
    const named = new Set(chosen);
    return [...hidden].filter((variable) => named.has(variable) || isKin(kinOf(variable)));
  }

  private readAlong(trace: Trace): Set<number> {
    const taken = new Set(trace.map(({ process, step }) => JSON.stringify([process, step])));
    const steps = this.model.processes.flatMap(({ name, steps }) =>
      steps.filter((step) => taken.has(JSON.stringify([name, step.name]))),
    );
    return new Set(variablesRead(this.model, steps.flatMap(rootsOf)));
  }

  private valuesOf(variables: readonly number[]): string {
    const names = variables.map((variable) => this.model.variables[variable].name);
    const listed = names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names;
    return names.length === 1
      ? `value of ${names[0]}`
      : `values of ${listed.slice(0, -1).join(", ")} and ${listed.at(-1)}`;
  }
}
