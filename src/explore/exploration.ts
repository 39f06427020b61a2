import type { Edge } from "../bdd/edge";
import type { Manager } from "../bdd/manager";
import { staticJoin } from "../engines/refinement/join";
import { describePredicate } from "../engines/refinement/strategies";
import type { Predicate } from "../engines/types";
import { InputError } from "../support/errors";
import { positionOf } from "../model/domain";
import { didYouMean } from "../support/suggest";
import type { Model } from "../model/types";
import { AugmentedSystem, type LocalValue } from "../symbolic/augmented";
import { findCopies } from "../symbolic/copies";
import { essentialValues } from "../symbolic/essential";
import { Orbit } from "../symbolic/orbit";
import { withRangesThatHold } from "./guessed-ranges";
import { type LabelledAction, ProcessView } from "./process-view";
import { type Column, Space } from "./space";
import { StateSet } from "./state-set";

export interface ExploreOptions {
  /** Variable names from the top of the order down. */
  readonly order?: readonly string[];
  /** Growing beyond this throws a LimitError. Default: 2048. */
  readonly memoryMb?: number;
}

/** The paper's objects for a model: guarantees, components, joins, essential predicates. It works on this thread. */
export function explore(model: Model, options: ExploreOptions = {}): Exploration {
  if (model?.format !== "tmmc-model") throw new InputError("explore needs a model, such as system() returns");
  const space = new Space(withRangesThatHold(model, options.memoryMb), options);
  return new Exploration(space, new AugmentedSystem(space.system));
}

/** A system with some predicates exposed: none at first, and more after each {@link augment}. */
export class Exploration {
  readonly #space: Space;
  readonly #augmented: AugmentedSystem;

  /** @internal */
  constructor(space: Space, augmented: AugmentedSystem) {
    this.#space = space;
    this.#augmented = augmented;
  }

  /** The names of the processes. */
  get processes(): string[] {
    return this.#space.model.processes.map(({ name }) => name);
  }

  get exposed(): Predicate[] {
    return this.#augmented.exposed.map((predicate) => describePredicate(this.#space.model, predicate));
  }

  /** The process P alone or, once predicates are exposed, the augmented process A(P) of Definition 2. */
  process(name: string): ProcessView {
    const process = indexOf("process", name, this.processes);
    return this.#view(this.#title(process), process, () => this.#ownSteps(process));
  }

  /** G(P) of Definition 1: all that the process can do to the globals, from any state of its locals. */
  guarantee(name: string): ProcessView {
    const process = indexOf("process", name, this.processes);
    return this.#view(`G(${this.#title(process)})`, undefined, () =>
      this.#augmented.guarantee(process).map((action, step) => this.#labelled(process, step, action)),
    );
  }

  /** The process composed with the guarantees of all the others. Its reachable states are R̄ⱼ. */
  component(name: string): ProcessView {
    const process = indexOf("process", name, this.processes);
    const others = [...this.processes.keys()].filter((other) => other !== process);
    const labelOf = (other: number): string => `G(${this.#title(other)})`;
    const environment = others.length <= 3 ? others.map(labelOf) : [`G of ${others.length} others`];
    return this.#view([this.#title(process), ...environment].join(" ‖ "), process, () => [
      ...this.#ownSteps(process),
      ...others.flatMap((other) =>
        this.#augmented.guarantee(other).map((action) => ({ label: labelOf(other), environment: true, action })),
      ),
    ]);
  }

  /** R̄, the join of all components' reachable states, with the auxiliary variables. */
  join(): StateSet {
    const augmented = this.#augmented;
    const unobserved = { phase: () => undefined, component: () => undefined };
    return this.#set(
      this.#columns(() => true),
      () => staticJoin(augmented, Orbit.partition(augmented, findCopies(this.#space.model)), unobserved),
    );
  }

  /** The initial states, over the model's own variables. */
  initial(): StateSet {
    return this.#set(this.#space.columns, () => this.#space.system.initial);
  }

  /** The states that the whole system reaches, over the model's own variables. */
  reachable(): StateSet {
    const { system, columns } = this.#space;
    return this.#set(columns, () => system.transitions.closure(system.initial));
  }

  /** ⟦¬π⟧: the states that break the named invariant or, without a name, any invariant. */
  errors(property?: string): StateSet {
    const { system, columns, model } = this.#space;
    const names = model.invariants.map(({ name }) => name);
    const violations =
      property === undefined ? system.violations : [system.violations[indexOf("invariant", property, names)]];
    return this.#set(columns, (bdd) => bdd.and(bdd.any(violations), this.#space.everything(columns)));
  }

  /** The essential predicates of all locals with respect to a set; by default, the error states in the join. */
  essentialPredicates(states: StateSet = this.join().join(this.errors())): Predicate[] {
    const space = this.#space;
    const { columns, edge } = StateSet.open(space, states);
    const locals = columns.filter(({ isLocal }) => isLocal).map(({ variable }) => variable);
    const auxiliaries = columns.flatMap(({ exposes, bits }) => (exposes === undefined ? [] : bits));
    return space.handles
      .use((bdd) => essentialValues(space.system.encoding, bdd.exists(edge, bdd.cube(auxiliaries)), locals))
      .map((predicate) => describePredicate(space.model, predicate));
  }

  /** The same system with these predicates exposed as well. This exploration stays as it is. */
  augment(predicates: readonly Pick<Predicate, "variable" | "value">[]): Exploration {
    const { model, auxiliaries, handles, system } = this.#space;
    const indices = new Map(model.variables.map(({ name }, index) => [name, index]));
    const fresh = new Map<string, LocalValue>();
    for (const { variable: name, value } of predicates) {
      const variable = indices.get(name) ?? indexOf("variable", name, [...indices.keys()]);
      const { owner, domain } = model.variables[variable];
      if (owner === undefined) throw new InputError(`${name} is global already; only a local can be exposed`);
      if (positionOf(domain, value) < 0) throw new InputError(`${name} cannot have the value ${JSON.stringify(value)}`);
      if (!this.#augmented.exposes({ variable, value }))
        fresh.set(JSON.stringify([variable, value]), { variable, value });
    }
    const exposed = handles.use(() => auxiliaries.expose([...fresh.values()]));
    return new Exploration(this.#space, new AugmentedSystem(system, [...this.#augmented.exposed, ...exposed]));
  }

  #title(process: number): string {
    const { name } = this.#space.model.processes[process];
    return this.#augmented.exposed.length > 0 ? `A(${name})` : name;
  }

  #ownSteps(process: number): LabelledAction[] {
    return this.#augmented.actions(process).map((action, step) => this.#labelled(process, step, action));
  }

  #labelled(process: number, step: number, action: LabelledAction["action"]): LabelledAction {
    return { label: this.#space.model.processes[process].steps[step].name, environment: false, action };
  }

  /** The globals, the auxiliary variables, and the locals of the processes that pass the test. */
  #columns(includes: (process: number) => boolean): Column[] {
    const { columns, model } = this.#space;
    return [
      ...columns.filter(({ variable, isLocal }) => !isLocal || includes(model.variables[variable].owner!)),
      ...this.#augmented.exposed.map((predicate) => this.#space.auxiliaryColumn(predicate)),
    ];
  }

  #view(name: string, owner: number | undefined, actions: () => LabelledAction[]): ProcessView {
    const columns = this.#columns((process) => process === owner);
    const bits = columns.flatMap((column) => column.bits);
    const initial = this.#set(columns, (bdd) => bdd.project(this.#augmented.initial(), bdd.cube(bits)));
    return new ProcessView(this.#space, name, initial, actions);
  }

  #set(columns: readonly Column[], compute: (bdd: Manager) => Edge): StateSet {
    return this.#space.handles.use((bdd) => new StateSet(this.#space, columns, compute(bdd)));
  }
}

function indexOf(kind: string, name: string, names: readonly string[]): number {
  const index = names.indexOf(name);
  if (index < 0) throw new InputError(`the model has no ${kind} "${name}".${didYouMean(String(name), names)}`);
  return index;
}
