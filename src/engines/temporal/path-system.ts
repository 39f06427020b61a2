import { type Edge, FALSE, not, TRUE } from "../../bdd/edge";
import type { Manager } from "../../bdd/manager";
import { fairMovers, fairnessFor, isFairEverywhere, type Mover } from "../../model/fairness";
import { compound, conditionsIn, formulasOf, speaksOfStep } from "../../model/formulas";
import type { PropertyKind } from "../../model/properties";
import type { ExprId, Fairness, Formula, Invariant, Model, TemporalProperty } from "../../model/types";
import { once } from "../../support/once";
import { remembered } from "../../support/remembered";
import { type Action, compact } from "../../symbolic/action";
import { defaultOrder, type Style } from "../../symbolic/default-order";
import { SymbolicSystem } from "../../symbolic/system";
import type { PropertyResult } from "../types";
import { type FairGraph, fairStates, type Requirement } from "./fair-hull";
import { fewer, type Intersection, StepGraph } from "./graph";
import { Recorders } from "./recorders";

/** A justice or compassion constraint, with nothing said of steps but in `movers`. */
interface Constraint {
  readonly request?: Formula;
  readonly states: Formula;
  readonly movers: readonly Mover[];
}

export interface PathOptions {
  readonly saturates: boolean;
  readonly order?: readonly string[];
  readonly style?: Style;
}

/** A model, its fairness and the conditions of some of its properties as diagrams. */
export class PathSystem {
  /** Of the model with its recorders. */
  readonly system: SymbolicSystem;
  readonly graph: StepGraph;
  readonly saturates: boolean;
  /** By process, with any that records at a dead end. */
  readonly actions: readonly (readonly Action[])[];
  /** The dead ends that repeat without any of those actions. */
  readonly resting: Intersection;
  readonly reachable = once(() => this.kept(() => this.graph.closure(this.system.initial, TRUE)));
  private readonly truths: ReadonlyMap<ExprId, Edge>;
  private readonly recorders: Recorders;
  private readonly constraints = new Map<unknown, Constraint>();
  private readonly graphs = new Map<string, StepGraph>();
  private readonly fairGraphs = new Map<number, FairGraph>();
  private readonly fairSets = new Map<FairGraph, Edge>();
  private readonly observerBits: number[] = [];

  constructor(
    readonly bdd: Manager,
    readonly model: Model,
    /** The model, or one with the same runs that is cheaper to encode. */
    narrowed: Model,
    properties: readonly TemporalProperty[],
    { saturates, order, style }: PathOptions,
  ) {
    const { deadEnds, justice = [], compassion = [] } = fairnessFor(model, "ltl");
    const recorders = (this.recorders = new Recorders(narrowed));
    const named = new Map<ExprId, Invariant>();
    const compile = (name: string, formulas: readonly Formula[]): void => {
      for (const condition of conditionsIn(formulas)) remembered(named, condition, () => ({ name, condition }));
    };
    for (const property of properties) compile(property.name, formulasOf(property).map(this.overStates));
    for (const given of [...justice, ...compassion]) {
      const constraint = "op" in given ? constraintOf(recorders, given) : constraintOf(recorders, given[1], given[0]);
      this.constraints.set(given, constraint);
      compile("(fairness)", [constraint.states, constraint.request ?? constraint.states]);
    }

    const recorded = recorders.model(deadEnds === "stay");
    this.system = new SymbolicSystem(bdd, recorded, [...named.values()], order ?? defaultOrder(recorded, style));
    this.truths = new Map([...named.keys()].map((condition, at) => [condition, not(this.system.violations[at])]));
    const actions = (this.actions = this.system.actions.slice());
    this.saturates = saturates && !actions.flat().every(({ conjuncts }) => conjuncts.length > 1);
    const dead = deadEnds === "stay" ? bdd.briefly(() => this.deadEnds()) : [FALSE];
    const nobody = model.processes.length;
    if (actions[nobody])
      actions[nobody] = actions[nobody].map((action) => bdd.briefly(() => this.guarded(action, dead)));
    this.resting = actions[nobody] ? [FALSE] : dead;
    const parts = actions.map((_, process) => this.stepsOf([{ process }]));
    this.graph = StepGraph.union(bdd, parts, this.saturates, this.resting);
  }

  /** A formula of one of the properties, with each statement about a step put as one about the next state. */
  readonly overStates = (formula: Formula): Formula => {
    if ("args" in formula) return { ...formula, args: formula.args.map(this.overStates) };
    return speaksOfStep(this.model.expressions, formula) ? compound("X", this.recorders.record(formula)) : formula;
  };

  /** Where a propositional formula over states holds. */
  truth(formula: Formula): Edge {
    const { bdd } = this;
    if (formula.op === "holds") return this.truths.get(formula.condition)!;
    const operands = "args" in formula ? formula.args.map((operand) => this.truth(operand)) : [];
    if (formula.op === "not") return not(operands[0]);
    if (formula.op === "iff") return bdd.iff(operands[0], operands[1]);
    return formula.op === "and" ? bdd.all(operands) : bdd.any(operands);
  }

  stepsOf(movers: readonly Mover[]): StepGraph {
    const key = movers.map(({ process, step }) => `${process}.${step}`).join();
    return remembered(this.graphs, key, () => StepGraph.of(this.bdd, actionsOf(this.actions, movers), this.saturates));
  }

  enabled(mover: Mover): Edge {
    return this.stepsOf([mover]).preimage(TRUE);
  }

  /** The graph with the fairness that this kind of property assumes. */
  fairGraph(kind: PropertyKind): FairGraph {
    const fairness = fairnessFor(this.model, kind);
    return remembered(this.fairGraphs, fairness.compassion?.length ?? 0, () => ({
      graph: this.graph,
      requirements: this.requirementsOf(fairness),
      stepsOf: (movers) => this.stepsOf(movers),
    }));
  }

  /** The reachable states that lie on a fair path. */
  fairStates(kind: PropertyKind): Edge {
    if (isFairEverywhere(this.model, fairnessFor(this.model, kind))) return this.reachable();
    const fair = this.fairGraph(kind);
    return remembered(this.fairSets, fair, () => this.kept(() => fairStates(fair, this.reachable())));
  }

  /** BDD variables above the model's, for an observer. Each observer in turn has the same ones. */
  spareBits(count: number): number[] {
    const missing = count - this.observerBits.length;
    const first = missing > 0 ? this.bdd.insertBits(new Array<number>(missing).fill(-1)) : 0;
    for (let bit = 0; bit < missing; bit++) this.observerBits.push((first + bit) * 2);
    return this.observerBits.slice(0, count);
  }

  private requirementsOf(fairness: Fairness): Requirement[] {
    const scheduled = fairMovers(this.model, fairness).map((mover) => {
      const enabled = this.kept(() => this.enabled(mover));
      const [request, states] = mover.strength === "weak" ? [TRUE, not(enabled)] : [enabled, FALSE];
      return { request, states, movers: [mover] };
    });
    const truth = (formula: Formula): Edge => this.kept(() => this.truth(formula));
    const stated = [...(fairness.justice ?? []), ...(fairness.compassion ?? [])].map((given) => {
      const { request, states, movers } = this.constraints.get(given)!;
      return { request: request ? truth(request) : TRUE, states: truth(states), movers };
    });
    return [...scheduled, ...stated];
  }

  private deadEnds(): Intersection {
    const enabled = this.model.processes.map((_, process) => this.enabled({ process }));
    return fewer(this.bdd, enabled).map((some) => this.bdd.keep(not(some)));
  }

  private guarded(action: Action, guard: Intersection): Action {
    const guarded = compact(this.bdd, { ...action, conjuncts: [...guard, ...action.conjuncts] });
    for (const conjunct of guarded.conjuncts) this.bdd.keep(conjunct);
    return guarded;
  }

  private kept(make: () => Edge): Edge {
    return this.bdd.keep(this.bdd.briefly(make));
  }
}

export function actionsOf(actions: readonly (readonly Action[])[], movers: readonly Mover[]): Action[] {
  return movers.flatMap(({ process, step }) => (step === undefined ? actions[process] : actions[process][step]));
}

/** "This process moves, or this holds" needs no recorder, which matters when there is one such for each process. */
function constraintOf(recorders: Recorders, response: Formula, request?: Formula): Constraint {
  const overStates = (formula: Formula): Formula =>
    speaksOfStep(recorders.table.nodes, formula) ? recorders.record(formula) : formula;
  const alternatives = (formula: Formula): Formula[] =>
    formula.op === "or" ? formula.args.flatMap(alternatives) : [formula];
  const parts = alternatives(response);
  return {
    request: request && overStates(request),
    states: overStates({ op: "or", args: parts.filter(({ op }) => op !== "moves") }),
    movers: parts.filter((part) => part.op === "moves"),
  };
}

/** What an algorithm is given to decide one temporal property. */
export interface PathJob {
  readonly paths: PathSystem;
  /** The kind that the property was written in, which decides its fairness. */
  readonly kind: PropertyKind;
  /** Fields of the result that the algorithm fills in as it goes, so that they survive a limit. */
  readonly details: Partial<PropertyResult>;
  phase(description: string): void;
}
