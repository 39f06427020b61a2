import { type Edge, TRUE } from "../../bdd/edge";
import type { Manager } from "../../bdd/manager";
import type { Mover } from "../../model/fairness";
import { append } from "../../support/collections";
import { remembered } from "../../support/remembered";
import { type Action, compact, unclustered } from "../../symbolic/action";
import { Time } from "../../symbolic/encoding";
import type { Exposure } from "./exposure";
import type { FairGraph, Requirement } from "./fair-hull";
import { StepGraph } from "./graph";
import { actionsOf, type PathSystem } from "./path-system";

/** The component that is all guarantees. It answers for every process that hides nothing that matters. */
export const SHARED = -1;

/** The one process whose steps meet a requirement, if there is one. */
export function subjectOf({ movers }: Requirement): number {
  return movers.length > 0 && movers.every(({ process }) => process === movers[0].process) ? movers[0].process : SHARED;
}

/** Each process that hides something, beside what the others guarantee: G(P₁) ‖ … ‖ Pⱼ ‖ … ‖ G(Pₙ). Its sets are held. */
export class Components {
  /** The processes that have a component of their own. */
  readonly opaque: readonly number[];
  private readonly bdd: Manager;
  /** By process, the BDD variables of its hidden locals and where they have values. */
  private readonly hidden: readonly { readonly bits: readonly number[]; readonly valid: Edge }[];
  private readonly allHidden: { readonly bits: readonly number[]; readonly valid: Edge };
  private readonly requirements = new Map<number, Requirement[]>();

  constructor(
    private readonly paths: PathSystem,
    exposure: Exposure,
    requirements: readonly Requirement[],
  ) {
    const { bdd, encoding } = paths.system;
    this.bdd = bdd;
    this.opaque = exposure.opaque();
    const encoded = (locals: readonly number[]): typeof this.allHidden => ({
      bits: locals.flatMap((local) => encoding.variablesOf[local]),
      valid: bdd.all(locals.map((local) => encoding.valid(local, Time.Now))),
    });
    const locals = paths.model.processes.map((_, process) => exposure.hiddenOf(process));
    this.hidden = locals.map(encoded);
    this.allHidden = encoded(locals.flat());
    for (const component of [SHARED, ...this.opaque]) this.requirements.set(component, []);
    for (const requirement of requirements) {
      const subject = subjectOf(requirement);
      const { request, states } = requirement;
      if (this.requirements.has(subject)) append(this.requirements, subject, requirement);
      else {
        const seen = { request: this.visible(subject, request), states: this.visible(subject, states) };
        append(this.requirements, SHARED, { ...requirement, ...seen });
      }
    }
  }

  /** A component's set as the others see it. */
  visible(component: number, set: Edge): Edge {
    const { bdd } = this;
    const { bits, valid } = this.hidden[component] ?? this.allHidden;
    return bdd.scope(() => bdd.andExists(set, valid, bdd.cube(bits)));
  }

  /** A set of the whole system as a component sees it. */
  seenBy(component: number, set: Edge): Edge {
    const { bdd } = this;
    const own = new Set(this.hidden[component]?.bits);
    return bdd.scope(() => bdd.exists(set, bdd.cube(this.allHidden.bits.filter((bit) => !own.has(bit)))));
  }

  /** Visits each component. To the others, a process does whatever it can from the states that `from` gives for it. */
  forEach(from: (process: number) => Edge, visit: (component: number, fair: FairGraph) => void): void {
    const { bdd, paths, opaque } = this;
    const { saturates } = paths;
    const made: StepGraph[] = [];
    const own = (graph: StepGraph): StepGraph => made[made.push(graph) - 1];
    const isOpaque = new Set(opaque);
    const guaranteed = paths.actions.map((actions, process) => {
      const source = isOpaque.has(process) ? from(process) : TRUE;
      return actions.map((action) => this.guarantee(process, action, source));
    });
    const graphOf = (actions: readonly Action[]): StepGraph => own(StepGraph.of(bdd, actions, saturates));
    const guarantees = guaranteed.map(graphOf);
    const within = (parts: StepGraph[], use: (union: StepGraph) => void): void => {
      const union = StepGraph.union(bdd, parts, saturates);
      use(union);
      union.discard();
    };
    const show = (component: number, graph: StepGraph): void => {
      const known = new Map<readonly Mover[], StepGraph>();
      const stepsOf = (movers: readonly Mover[]): StepGraph =>
        component === SHARED
          ? remembered(known, movers, () => graphOf(actionsOf(guaranteed, movers)))
          : paths.stepsOf(movers);
      bdd.briefly(() => visit(component, { graph, requirements: this.requirements.get(component)!, stepsOf }));
    };
    // Halving the list lets the components share their unions of guarantees.
    const descend = (some: readonly number[], environment: StepGraph): void => {
      if (some.length === 1)
        return within([environment, paths.stepsOf([{ process: some[0] }])], (graph) => show(some[0], graph));
      const halves = [some.slice(0, some.length >> 1), some.slice(some.length >> 1)];
      halves.forEach((half, at) =>
        within([environment, ...halves[1 - at].map((process) => guarantees[process])], (wider) => descend(half, wider)),
      );
    };

    const clear = guarantees.filter((_, process) => !isOpaque.has(process));
    const resting = paths.resting.map((part) => this.visible(SHARED, part));
    const base = own(StepGraph.union(bdd, clear, saturates, resting));
    within([base, ...opaque.map((process) => guarantees[process])], (graph) => show(SHARED, graph));
    if (opaque.length > 0) descend(opaque, base);
    for (const graph of made) graph.discard();
  }

  private guarantee(process: number, action: Action, from: Edge): Action {
    const { bdd } = this;
    // Recording at a dead end belongs to no process, and reads them all.
    const { bits, valid } = this.hidden[process] ?? this.allHidden;
    if (bits.length === 0) return action;
    const mark = bdd.mark();
    const hiding = {
      conjuncts: [bdd.and(from, valid), ...action.conjuncts],
      written: action.written.filter((bit) => !bits.includes(bit)),
      hidden: [...action.hidden, ...bits.flatMap((bit) => [bit, bit + Time.Next])],
    };
    const guarantee = unclustered(bdd, compact(bdd, hiding));
    bdd.release(mark, guarantee.conjuncts);
    return guarantee;
  }
}
