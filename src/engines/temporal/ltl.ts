import { type Edge, FALSE } from "../../bdd/edge";
import { fairnessFor } from "../../model/fairness";
import { replayLasso } from "../../traces/lasso";
import type { TemporalProperty } from "../../model/types";
import type { Answer } from "../engine";
import type { FairGraph } from "./fair-hull";
import { findLoop, lassoOf } from "./fair-loop";
import { regionsFrom } from "./graph";
import { negationOf } from "./normal-form";
import { encodeAutomaton, type Observer, tableauOf } from "./observer";
import type { PathJob } from "./path-system";
import { Product } from "./product";
import { shortened } from "./shorten";
import { Walker } from "./walker";

/** The states of a product that lead to fair cycles, and its fair hull. The hull is empty if the observer accepts no path. */
export interface Cycles {
  readonly reached: Edge;
  readonly hull: Edge;
}

/** A way to find them, which may not be able to tell. */
export type CycleSearch = (job: PathJob, product: Product, fair: FairGraph) => Cycles | Answer;

/** Decides an LTL formula or an automaton: it fails if the product with an observer has a reachable fair cycle. */
export function decideLinear(job: PathJob, property: TemporalProperty, search: CycleSearch): Answer {
  const { paths } = job;
  const { bdd } = paths;
  const model = { ...paths.model, fairness: fairnessFor(paths.model, job.kind) };
  for (const observe of observersOf(job, property)) {
    const answer = bdd.briefly((): Answer | undefined => {
      const product = new Product(bdd, observe());
      try {
        const fair = product.with(paths.fairGraph(job.kind));
        const cycles = search(job, product, fair);
        if ("verdict" in cycles) return cycles;
        if (cycles.hull === FALSE) return undefined;

        job.phase("finding a lasso");
        const walker = new Walker(paths, fair.graph, product.observer.bits);
        const start = bdd.and(paths.system.initial, product.observer.initial);
        const found = lassoOf(walker, findLoop(walker, fair, start, cycles.reached, cycles.hull));
        const lasso = shortened(model, property, found);
        replayLasso(model, property, lasso);
        return { verdict: "fail", ...lasso };
      } finally {
        product.discard();
      }
    });
    if (answer) return answer;
  }
  return { verdict: "pass" };
}

/** Looks for fair cycles among all the reachable states of the product. */
export const searchGlobally: CycleSearch = (job, product, fair) => {
  const { bdd, system } = job.paths;
  job.phase("exploring");
  let cycles = { reached: FALSE, hull: FALSE };
  for (const reached of regionsFrom(fair.graph, bdd.and(system.initial, product.observer.initial))) {
    job.phase("looking for fair cycles");
    cycles = { reached, hull: product.hull(fair, reached) };
    if (cycles.hull !== FALSE) break;
  }
  return cycles;
};

/** One for each way to break the property, so that a conjunction is checked part by part. */
function observersOf({ paths }: PathJob, property: TemporalProperty): (() => Observer)[] {
  if (property.kind === "never") return [() => encodeAutomaton(paths, property.automaton)];
  if (property.kind !== "ltl") throw new TypeError(`${property.name} is not a linear property`);
  const broken = negationOf(paths, paths.overStates(property.formula));
  return (broken.op === "or" ? broken.args : [broken]).map((way) => () => tableauOf(paths, way));
}
