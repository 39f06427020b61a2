import { domainSize, valueAt } from "../../../model/domain";
import { operandsOf } from "../../../model/graph";
import { Typing, traitsOfDomain, VALUES } from "../../../model/typing";
import type { Domain, ExprId, Model, ExprNode } from "../../../model/types";
import { SEVERAL, usersOfExpressions } from "../../../passes/owners";
import { append } from "../../../support/collections";
import { remembered } from "../../../support/remembered";
import { Graph, INPUT, NEXT, STATE, variableOf } from "../graph";
import { MAIN, Names } from "./names";

/** An expression of at most this many nodes is repeated rather than named. */
const SMALL = 7;

/** What the writers of all modules need to know about a model. */
export class Plan {
  readonly names: Names;
  readonly graph: Graph;
  /** Symbols that the writers made up, and that must be declared. */
  readonly spareSymbols = new Set<string>();
  /** Variables by the module that declares them, and by the one that gives their initial value. */
  readonly declaredIn = new Map<number, number[]>();
  readonly initialisedIn = new Map<number, number[]>();
  readonly assigned: ReadonlySet<number>;
  /** Whether there are processes besides `main`, which each TRANS must leave alone. */
  readonly isInterleaved: boolean;
  readonly typing: Typing;
  private readonly sizes: number[] = [];
  private readonly users: Int32Array;
  private readonly withFixedValues: (id: ExprId) => ExprId;
  private readonly domainTypes = new Map<Domain, number>();
  private readonly titles: Map<ExprId, string>;

  constructor(readonly model: Model) {
    const { expressions } = model;
    this.names = new Names(model);
    this.graph = new Graph(expressions);
    this.withFixedValues = this.graph.substitution(STATE | NEXT | INPUT, (leaf) => {
      const { domain } = leaf.op === "input" ? model.inputs[leaf.input] : model.variables[variableOf(leaf)];
      return domainSize(domain) === 1 ? this.graph.constant(valueAt(domain, 0)) : this.graph.add(leaf);
    });
    this.typing = new Typing(model);
    this.titles = new Map(model.definitions?.map(({ name, value }) => [value, name]));
    const sizeOf = (node: ExprNode): number =>
      operandsOf(node).reduce((size, operand) => size + this.sizes[operand], 1);
    for (const node of expressions) this.sizes.push(Math.min(SMALL + 1, sizeOf(node)));
    this.users = usersOfExpressions(model);
    for (const [variable, { init }] of model.variables.entries()) {
      const home = this.names.homeOf(variable);
      append(this.declaredIn, home, variable);
      if (init !== undefined) append(this.initialisedIn, this.graph.has(init, STATE) ? MAIN : home, variable);
    }
    const assignments = model.processes.flatMap(({ steps }) => steps.flatMap((step) => step.assignments));
    this.assigned = new Set(assignments.map(({ variable }) => variable));
    this.isInterleaved = model.processes.some(({ name }) => name !== "main");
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
    return this.typing.traits[id] & VALUES;
  }

  typeOfDomain(domain: Domain): number {
    return remembered(this.domainTypes, domain, () => traitsOfDomain(domain));
  }

  /** The name for a DEFINE of this expression. */
  titleOf(id: ExprId): string {
    return this.titles.get(id) ?? "shared";
  }
}
