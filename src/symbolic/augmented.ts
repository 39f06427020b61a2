import { type Edge, TRUE } from "../bdd/edge";
import type { Manager } from "../bdd/manager";
import { localsByProcess } from "../model/graph";
import type { Value } from "../model/types";
import { type Action, compact, flatten } from "./action";
import { Time } from "./encoding";
import type { SymbolicSystem } from "./system";

/** The predicate that a local variable has a value. */
export interface LocalValue {
  readonly variable: number;
  readonly value: Value;
}

/** An exposed predicate, and the BDD variable of its auxiliary global. */
export interface Exposed extends LocalValue {
  readonly auxiliary: number;
}

const keyOf = ({ variable, value }: LocalValue): string => `${variable} ${typeof value} ${value}`;

/** Hands out auxiliary bits, each placed just below the local it exposes, and each predicate the same one again. */
export class Auxiliaries {
  private readonly made = new Map<string, number>();

  constructor(readonly system: SymbolicSystem) {}

  expose(predicates: readonly LocalValue[]): Exposed[] {
    const { bdd, encoding } = this.system;
    const fresh = predicates.filter((predicate) => !this.made.has(keyOf(predicate)));
    const lowest = (a: number, b: number): number => (bdd.levelOf(a) > bdd.levelOf(b) ? a : b);
    const anchors = fresh.map(({ variable }) => {
      const bits = encoding.variablesOf[variable];
      return bits.length === 0 ? -1 : bits.reduce(lowest) >> 1;
    });
    const first = fresh.length === 0 ? 0 : bdd.insertBits(anchors);
    fresh.forEach((predicate, at) => this.made.set(keyOf(predicate), (first + at) * 2));
    return predicates.map((predicate) => ({ ...predicate, auxiliary: this.made.get(keyOf(predicate))! }));
  }
}

/** A system whose processes expose some predicates through auxiliary globals (the paper's Definition 2). */
export class AugmentedSystem {
  readonly bdd: Manager;
  /** Each process's locals, as indices of the model's variables. */
  readonly localsOf: readonly (readonly number[])[];
  /** Each process's predicates Ψⱼ. */
  readonly exposedBy: readonly (readonly Exposed[])[];
  private readonly keys: ReadonlySet<string>;

  constructor(
    readonly system: SymbolicSystem,
    readonly exposed: readonly Exposed[] = [],
  ) {
    const { model } = system;
    this.bdd = system.bdd;
    const exposedBy = model.processes.map((): Exposed[] => []);
    for (const predicate of exposed) exposedBy[model.variables[predicate.variable].owner!].push(predicate);
    this.localsOf = localsByProcess(model);
    this.exposedBy = exposedBy;
    this.keys = new Set(exposed.map(keyOf));
  }

  exposes(predicate: LocalValue): boolean {
    return this.keys.has(keyOf(predicate));
  }

  /** The BDD variables of the model's own globals. */
  globalVariables(): number[] {
    const { model, encoding } = this.system;
    return model.variables.flatMap(({ owner }, variable) =>
      owner === undefined ? encoding.variablesOf[variable] : [],
    );
  }

  auxiliaryVariables(process?: number): number[] {
    return (process === undefined ? this.exposed : this.exposedBy[process]).map(({ auxiliary }) => auxiliary);
  }

  localVariables(process: number): number[] {
    return this.localsOf[process].flatMap((variable) => this.system.encoding.variablesOf[variable]);
  }

  initial(): Edge {
    const { bdd } = this;
    return bdd.scope(() => bdd.and(this.system.initial, this.links(this.exposed, Time.Now)));
  }

  /** The steps of the augmented process A(Pⱼ). The conjuncts are held. */
  actions(process: number): Action[] {
    return this.extend(process, TRUE, []);
  }

  /**
   * The steps of the guarantee G(A(Pⱼ)): what the process can do to the globals from any state of its locals or, if
   * `from` is given, from those states. The conjuncts are held.
   */
  guarantee(process: number, from: Edge = TRUE): Action[] {
    const { bdd } = this;
    const inRange = this.localsOf[process].map((variable) => this.system.encoding.valid(variable, Time.Now));
    return this.extend(process, bdd.and(from, bdd.all(inRange)), this.localVariables(process));
  }

  private extend(process: number, from: Edge, hiddenLocals: readonly number[]): Action[] {
    const { bdd } = this;
    const { encoding, actions } = this.system;
    const own = this.exposedBy[process];
    const before = bdd.and(from, this.links(own, Time.Now));
    const isHidden = new Set(hiddenLocals);
    const hidden = hiddenLocals.flatMap((variable) => [variable, variable + Time.Next]);
    return actions[process].map((action) => {
      const updated = own.filter(({ variable }) => action.written.includes(encoding.variablesOf[variable][0]));
      const extended = {
        conjuncts: [before, this.links(updated, Time.Next), ...action.conjuncts],
        written: [...action.written.filter((variable) => !isHidden.has(variable)), ...updated.map((p) => p.auxiliary)],
        hidden: [...action.hidden, ...hidden],
      };
      return action.conjuncts.length === 1 ? flatten(bdd, extended) : compact(bdd, extended);
    });
  }

  /** u = χ for each of the predicates. */
  private links(predicates: readonly Exposed[], time: Time): Edge {
    const { bdd, encoding } = this.system;
    const link = ({ variable, value, auxiliary }: Exposed): Edge =>
      bdd.iff(bdd.variable(auxiliary + time), encoding.is(variable, time, value));
    return bdd.scope(() => bdd.all(predicates.map(link)));
  }
}
