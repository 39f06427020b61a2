import { type Edge, FALSE, TRUE } from "../../bdd/edge";
import type { Manager } from "../../bdd/manager";
import type { Relation } from "../../bdd/relation";
import { closureByLayers } from "../../symbolic/breadth-first";
import { type FairGraph, fairHull } from "./fair-hull";
import { type Graph, whereUnchanged } from "./graph";
import type { Observer } from "./observer";

/**
 * Runs graphs beside an observer. The two relations are never multiplied out: an observer may read every process, and
 * would leave no step local. While it keeps its state it only bounds where the system goes, so saturation still works.
 */
export class Product {
  private readonly relation: Relation;
  /** Where the observer can keep its state. */
  private readonly waits: Edge;

  constructor(
    private readonly bdd: Manager,
    readonly observer: Observer,
  ) {
    const { relation, bits } = observer;
    this.relation = bdd.relation(relation, bits);
    this.waits = whereUnchanged(bdd, relation, bits);
  }

  /** Its fair paths are those of the system that the observer accepts. */
  with({ graph, requirements, stepsOf }: FairGraph): FairGraph {
    return {
      graph: this.beside(graph),
      requirements: [...this.observer.acceptance, ...requirements],
      stepsOf: (movers) => this.beside(stepsOf(movers)),
    };
  }

  beside(system: Graph): Graph {
    const { bdd, relation, waits } = this;
    const image = (set: Edge): Edge => bdd.scope(() => system.image(bdd.image(set, relation)));
    const preimage = (set: Edge): Edge => bdd.scope(() => bdd.preimage(system.preimage(set), relation));
    const closure = (set: Edge, within: Edge, backwards = false): Edge => {
      const step = backwards ? preimage : image;
      if (!system.saturates || set === within) return closureByLayers(bdd, set, within, step);
      return bdd.scope(() => {
        const bound = bdd.and(within, waits);
        const mark = bdd.mark();
        for (let reached = set; ; bdd.release(mark, [reached])) {
          const saturated = bdd.or(reached, system.closure(bdd.and(reached, waits), bound, backwards));
          if (saturated === within) return within;
          reached = bdd.or(saturated, bdd.and(step(saturated), within));
          if (reached === saturated) return reached;
        }
      });
    };
    return { bdd, saturates: system.saturates, image, preimage, closure };
  }

  /** The fair hull of a product, without the states before the observer has begun to accept. */
  hull(fair: FairGraph, domain: Edge): Edge {
    const { bdd } = this;
    return bdd.scope(() => {
      for (const { request, states } of this.observer.acceptance) {
        if (request === TRUE && domain !== FALSE) domain = fair.graph.closure(bdd.and(domain, states), domain);
      }
      return fairHull(fair, domain);
    });
  }

  discard(): void {
    this.bdd.discard(this.relation);
  }
}
