import { domainSize, valueAt } from "../../../model/domain";
import { operandsOf } from "../../../model/graph";
import { Trait, Typing } from "../../../model/typing";
import type { Domain, ExprId, Model } from "../../../model/types";
import { SEVERAL, usersOfExpressions } from "../../../passes/owners";
import { termOver } from "../entities";
import { Graph, INPUT, NEXT, STATE } from "../graph";
import { MAIN, Names } from "./names";

/** An expression of at most this many nodes is repeated rather than named. */
const SMALL = 7;
const TRAITS = {
  boolean: Trait.boolean,
  integer: Trait.integer,
  symbolic: Trait.symbol,
  mixed: Trait.integer | Trait.symbol,
};

/** What the writers of all modules need to know about a model. */
export class Plan {
  readonly names: Names;
  readonly graph: Graph;
  /** Symbols that the writers made up, and that must be declared. */
  readonly spareSymbols = new Set<string>();
  private readonly traits: Uint8Array;
  private readonly sizes: Uint8Array;
  private readonly users: Int32Array;
  private readonly withFixedValues: (id: ExprId) => ExprId;
  private readonly domainTypes = new Map<Domain, number>();
  private readonly titles: Map<ExprId, string>;

  constructor(readonly model: Model) {
    const { expressions } = model;
    this.names = new Names(model);
    this.graph = new Graph(expressions);
    this.withFixedValues = this.graph.substitution(STATE | NEXT | INPUT, (leaf) => {
      const { domain } =
        "variable" in leaf ? model.variables[leaf.variable] : model.inputs[(leaf as { input: number }).input];
      return domainSize(domain) === 1 ? this.graph.constant(valueAt(domain, 0)) : this.graph.add(leaf);
    });
    this.traits = new Typing(model).traits;
    this.titles = new Map(model.definitions?.map(({ name, value }) => [value, name]));
    this.sizes = new Uint8Array(expressions.length);
    expressions.forEach((node, id) => {
      this.sizes[id] = Math.min(
        SMALL + 1,
        operandsOf(node).reduce((size, operand) => size + this.sizes[operand], 1),
      );
    });
    this.users = usersOfExpressions(model);
  }

  /** NuSMV works out constants at once, and then stops at a zero divisor even where it is never reached. */
  isAlwaysZero(id: ExprId): boolean {
    return this.graph.constantOf(this.withFixedValues(id)) === 0;
  }

  isSmall(id: ExprId): boolean {
    return this.sizes[id] <= SMALL;
  }

  /** Whether `main` defines this expression once and hands it to the module as a parameter. */
  isImported(id: ExprId, module: number): boolean {
    return module !== MAIN && this.users[id] === SEVERAL && !this.isSmall(id) && this.typeOf(id) !== 0;
  }

  /** The kinds of value that an expression may have, as bits of `Trait`; none if it is always a fault. */
  typeOf(id: ExprId): number {
    return this.traits[id] & (Trait.boolean | Trait.integer | Trait.symbol);
  }

  typeOfDomain(domain: Domain): number {
    if (!this.domainTypes.has(domain)) this.domainTypes.set(domain, TRAITS[termOver(0, domain).type]);
    return this.domainTypes.get(domain)!;
  }

  isSet(id: ExprId): boolean {
    return (this.traits[id] & Trait.set) !== 0;
  }

  /** The name for a DEFINE of this expression. */
  titleOf(id: ExprId): string {
    return this.titles.get(id) ?? "shared";
  }
}
