import type { Edge } from "../../bdd/edge";
import { AugmentedSystem, Auxiliaries, type LocalValue } from "../../symbolic/augmented";
import { type Copy, findCopies } from "../../symbolic/copies";
import { Orbit } from "../../symbolic/orbit";
import type { Job } from "../engine";
import type { Approximation, JoinObserver } from "./join";
import type { Round } from "../types";

/** The system as it looks with some predicates exposed. */
export interface Abstraction {
  readonly augmented: AugmentedSystem;
  readonly orbits: readonly Orbit[];
  /** R̄ over the model's own variables. It is held. */
  readonly join: Edge;
  /** The size of each R̄ⱼ, when the job asks for explanations. */
  readonly components: Round["components"];
}

/** Makes a job's abstractions. The one with no predicates is made once, for all its goals. */
export class Abstractor {
  readonly coarsest: Abstraction;
  private readonly auxiliaries: Auxiliaries;
  private readonly copies: readonly (readonly Copy[])[];

  constructor(
    private readonly job: Job,
    private readonly approximate: Approximation,
    symmetry: boolean,
  ) {
    const plain = new AugmentedSystem(job.system);
    this.auxiliaries = new Auxiliaries(job.system);
    this.copies = symmetry
      ? findCopies(job.system.model)
      : plain.localsOf.map((locals, process) => [{ process, locals }]);
    this.coarsest = this.abstract(plain, 1);
  }

  refine({ augmented }: Abstraction, predicates: readonly LocalValue[], round: number): Abstraction {
    const exposed = [...augmented.exposed, ...this.auxiliaries.expose(predicates)];
    return this.abstract(new AugmentedSystem(this.job.system, exposed), round);
  }

  private abstract(augmented: AugmentedSystem, round: number): Abstraction {
    const { job } = this;
    const { bdd } = job;
    const { processes } = job.system.model;
    const orbits = Orbit.partition(augmented, this.copies);
    const globals = [...augmented.globalVariables(), ...augmented.auxiliaryVariables()];
    const components: Round["components"][number][] = [];
    const component: JoinObserver["component"] = (alike, set) => {
      if (!job.options.explain) return;
      const states = String(bdd.count(set, [...globals, ...augmented.localVariables(alike[0].process)]));
      for (const { process } of alike) components[process] = { process: processes[process].name, states };
    };
    const phase = (description: string): void => job.phase(`round ${round}, ${description}`);
    const join = bdd.scope(() => {
      const withAuxiliaries = this.approximate(augmented, orbits, { phase, component });
      return bdd.exists(withAuxiliaries, bdd.cube(augmented.auxiliaryVariables()));
    });
    return { augmented, orbits, join, components };
  }
}
