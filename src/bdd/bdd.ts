import { InputError } from "../support/errors";
import { type Edge, FALSE, not, TRUE } from "./edge";
import type { BddGraph } from "./graph";
import type { Handle, Handles } from "./handles";
import type { Manager } from "./manager";
import type { Names } from "./names";
import type { Relation } from "./relation";
import { listNodes } from "./traverse";

/** @internal */
export interface Context {
  readonly handles: Handles;
  readonly names: Names;
}

/** Values by variable name. */
export type BddAssignment = Readonly<Record<string, boolean>>;

/** A Boolean function, made by a `BddManager`. It stays valid through every collection and change of order. */
export class Bdd {
  readonly #context: Context;
  readonly #handle: Handle;

  /** @internal */
  constructor(context: Context, edge: Edge) {
    this.#context = context;
    this.#handle = context.handles.handle(edge);
  }

  /** @internal */
  static edgeIn(context: Context, f: Bdd): Edge {
    if (!(f instanceof Bdd)) throw new InputError(`expected a Bdd, not ${String(f)}`);
    if (f.#context !== context) throw new InputError("these two diagrams belong to different managers");
    return context.handles.edgeOf(f.#handle);
  }

  get isTrue(): boolean {
    return this.#edge(this) === TRUE;
  }

  get isFalse(): boolean {
    return this.#edge(this) === FALSE;
  }

  /** Nodes in the diagram, with complement edges and the one terminal. */
  get size(): number {
    return this.#use((m, f) => m.size(f));
  }

  /** The variables that it depends on, from the top of the order down. */
  get support(): string[] {
    return this.#use((m, f) => m.support(f).map((variable) => this.#context.names.name(variable)));
  }

  /** Whether the two are the same function. It takes constant time. */
  equals(other: Bdd): boolean {
    return this.#edge(this) === this.#edge(other);
  }

  not(): Bdd {
    return this.#derive((_, f) => not(f));
  }

  and(other: Bdd): Bdd {
    return this.#derive((m, f) => m.and(f, this.#edge(other)));
  }

  or(other: Bdd): Bdd {
    return this.#derive((m, f) => m.or(f, this.#edge(other)));
  }

  xor(other: Bdd): Bdd {
    return this.#derive((m, f) => m.xor(f, this.#edge(other)));
  }

  iff(other: Bdd): Bdd {
    return this.#derive((m, f) => m.iff(f, this.#edge(other)));
  }

  implies(other: Bdd): Bdd {
    return this.#derive((m, f) => m.or(not(f), this.#edge(other)));
  }

  /** If this, then `whenTrue`, else `whenFalse`. */
  ite(whenTrue: Bdd, whenFalse: Bdd): Bdd {
    return this.#derive((m, f) => m.ite(f, this.#edge(whenTrue), this.#edge(whenFalse)));
  }

  exists(variables: readonly string[]): Bdd {
    return this.#derive((m, f) => m.exists(f, this.#cube(variables)));
  }

  forall(variables: readonly string[]): Bdd {
    return this.#derive((m, f) => not(m.exists(not(f), this.#cube(variables))));
  }

  /** `this.and(other).exists(variables)`, without building the conjunction. */
  andExists(other: Bdd, variables: readonly string[]): Bdd {
    return this.#derive((m, f) => m.andExists(f, this.#edge(other), this.#cube(variables)));
  }

  /** With values, the cofactor. With a function, one that agrees with this wherever that holds, and is often smaller. */
  restrict(care: Bdd | BddAssignment): Bdd {
    const { names } = this.#context;
    return this.#derive((m, f) => {
      if (care instanceof Bdd) return m.restrict(f, this.#edge(care));
      return m.restrict(
        f,
        m.minterm(Object.entries(care).map(([name, value]) => [names.variable(name), Boolean(value)])),
      );
    });
  }

  /** Replaces variables by variables, all at once: `{ x: "y", y: "x" }` exchanges two. */
  rename(renaming: Readonly<Record<string, string>>): Bdd {
    const { names } = this.#context;
    const pairs = Object.entries(renaming).map(([from, to]) => [names.variable(from), names.variable(to)] as const);
    return this.#derive((m, f) => m.rename(f, pairs));
  }

  /**
   * The successors of this set under a relation over `x` and `x'`. Only the `changing` variables change; by default,
   * those whose primed twin the relation depends on.
   */
  image(relation: Bdd, changing?: readonly string[]): Bdd {
    return this.#along(relation, changing, (m, set, steps) => m.image(set, steps));
  }

  /** The predecessors of this set; see {@link image}. */
  preimage(relation: Bdd, changing?: readonly string[]): Bdd {
    return this.#along(relation, changing, (m, set, steps) => m.preimage(set, steps));
  }

  /** How many assignments to the variables satisfy it; by default, to all unprimed ones and any primed ones it reads. */
  count(variables?: readonly string[]): bigint {
    const { names } = this.#context;
    return this.#use((m, f) => {
      const support = m.support(f);
      const counted = new Set(variables ? names.variables(variables) : [...m.order.map((bit) => bit * 2), ...support]);
      const missing = support.find((variable) => !counted.has(variable));
      if (missing !== undefined)
        throw new InputError(`the function depends on "${names.name(missing)}", which is not counted`);
      return m.count(f, [...counted]);
    });
  }

  /** Values for its support that satisfy it, if any do. */
  pick(): BddAssignment | undefined {
    return this.#use((m, f) => {
      if (f === FALSE) return undefined;
      const set = m.pick(f);
      return Object.fromEntries(
        m.support(f).map((variable) => [this.#context.names.name(variable), set.has(variable)]),
      );
    });
  }

  evaluate(values: BddAssignment): boolean {
    return this.#use((m, f) =>
      m.evaluate(f, (variable) => {
        const name = this.#context.names.name(variable);
        if (!Object.hasOwn(values, name)) throw new InputError(`no value was given for "${name}"`);
        return values[name];
      }),
    );
  }

  toGraph(): BddGraph {
    return this.#use((m, f) => {
      const { nodes, root } = listNodes(m.table, f);
      const nameAt = (level: number): string => this.#context.names.name(m.variableAt(level));
      return { format: "tmmc-bdd", nodes: nodes.map((node) => ({ variable: nameAt(node.level), ...node })), root };
    });
  }

  /**
   * Frees its nodes now. Otherwise that happens some time after it is unreachable, but never during synchronous
   * code, so this helps in long loops. Using it afterwards is an error.
   */
  dispose(): void {
    this.#context.handles.dispose(this.#handle);
  }

  #edge(f: Bdd): Edge {
    return Bdd.edgeIn(this.#context, f);
  }

  #cube(variables: readonly string[]): Edge {
    return this.#context.handles.manager.cube(this.#context.names.variables(variables));
  }

  #use<T>(body: (manager: Manager, f: Edge) => T): T {
    return this.#context.handles.use((manager) => body(manager, this.#edge(this)));
  }

  #derive(body: (manager: Manager, f: Edge) => Edge): Bdd {
    return this.#use((manager, f) => new Bdd(this.#context, body(manager, f)));
  }

  #along(
    relation: Bdd,
    changing: readonly string[] | undefined,
    take: (m: Manager, set: Edge, steps: Relation) => Edge,
  ): Bdd {
    const { names } = this.#context;
    return this.#derive((m, set) => {
      const primedIn = (f: Edge): number[] => m.support(f).filter((variable) => variable & 1);
      const [stray] = primedIn(set);
      if (stray !== undefined) throw new InputError(`a set of states cannot depend on "${names.name(stray)}"`);
      const written = changing ? names.variables(changing) : primedIn(this.#edge(relation));
      const steps = m.relation(this.#edge(relation), [...new Set(written.map((variable) => variable & -2))]);
      try {
        return take(m, set, steps);
      } finally {
        m.discard(steps);
      }
    });
  }
}
