import { type Edge, FALSE, TRUE } from "../../bdd/edge";
import { Components, SHARED, subjectOf } from "./components";
import { Exposure } from "./exposure";
import { fairHull } from "./fair-hull";
import type { Cycles, CycleSearch } from "./ltl";
import type { PathJob } from "./path-system";
import type { Product } from "./product";
import type { Traits } from "../traits";

const INCONCLUSIVE =
  "each process can go round a fair cycle beside what the others guarantee, though the system may not; the engine tmmcir refines until it knows";

/**
 * Thread-modular liveness, after Cohen and Namjoshi. A fair cycle of the system is one of every component, in which a
 * process runs under its own fairness beside the others' guarantees. If the components can agree on none, there is
 * none. Otherwise locals are exposed, until the guarantees are exact and the cycle is real.
 */
export function searchModularly({ refines, staticGuarantees }: Traits): CycleSearch {
  return (job, product) => {
    const { bdd, system } = job.paths;
    const { requirements } = job.paths.fairGraph(job.kind);
    const exposure = new Exposure(system.model, observedBy(job, product));
    const { refinements = 0, predicates = 0 } = job.details;
    const mark = bdd.mark();
    for (let round = 1; ; round++, bdd.release(mark)) {
      const counts = { refinements: refinements + round - 1, predicates: predicates + exposure.predicates };
      if (refines) Object.assign(job.details, counts);
      const components = new Components(job.paths, exposure, requirements);
      job.phase(`round ${round}, exploring`);
      const sets = explore(job, product, components, !staticGuarantees);
      job.phase(`round ${round}, looking for fair cycles`);
      const { cycles, active } = agreeOnCycles(job, product, components, sets);
      if (cycles.hull === FALSE) return cycles;
      if (!refines) return { verdict: "unknown", reason: INCONCLUSIVE };
      if (components.opaque.length === 0) return cycles;
      exposure.refine(active.length > 0 ? active : components.opaque);
    }
  };
}

/** The states of each component beside the observer. Split guarantees grow with those sets; static ones are given. */
function explore({ paths }: PathJob, product: Product, components: Components, isSplit: boolean): Map<number, Edge> {
  const { bdd, system } = paths;
  const start = (component: number): Edge =>
    bdd.scope(() => bdd.and(components.seenBy(component, system.initial), product.observer.initial));
  const sets = new Map([SHARED, ...components.opaque].map((component) => [component, start(component)]));
  const observer = bdd.cube(product.observer.bits);
  const from = (process: number): Edge => (isSplit ? bdd.exists(sets.get(process)!, observer) : TRUE);
  for (const mark = bdd.mark(); ;) {
    const grew = update(paths, sets, (write) =>
      components.forEach(from, (component, { graph }) =>
        write(component, product.beside(graph).closure(sets.get(component)!, TRUE)),
      ),
    );
    bdd.release(mark, [...sets.values()]);
    if (!grew || !isSplit) return sets;
  }
}

/**
 * Shrinks each component to its fair hull among the visible states that all the others have left, and each guarantee to
 * the steps that its process can take again and again, until nothing changes. The `active` processes still have some.
 */
function agreeOnCycles(
  { paths }: PathJob,
  product: Product,
  components: Components,
  sets: Map<number, Edge>,
): { cycles: Cycles; active: number[] } {
  const { bdd } = paths;
  const observer = bdd.cube(product.observer.bits);
  const reached = bdd.all([...sets].map(([component, set]) => components.visible(component, set)));
  const agreed = new Map([[SHARED, reached]]);
  const busy = new Map(sets);
  const from = (process: number): Edge => bdd.exists(busy.get(process)!, observer);
  for (const mark = bdd.mark(); ;) {
    const shrank = update(paths, sets, (write) =>
      components.forEach(from, (component, alone) => {
        const fair = product.with(alone);
        const hull = product.hull(fair, bdd.and(sets.get(component)!, agreed.get(SHARED)!));
        write(component, hull);
        write(SHARED, bdd.and(agreed.get(SHARED)!, components.visible(component, hull)), agreed);
        if (component === SHARED) return;
        const moving = { request: TRUE, states: FALSE, movers: [{ process: component }] };
        write(component, fairHull({ ...fair, requirements: [moving, ...fair.requirements] }, hull), busy);
      }),
    );
    bdd.release(mark, [...sets.values(), ...agreed.values(), ...busy.values()]);
    const hull = agreed.get(SHARED)!;
    if (shrank && hull !== FALSE && components.opaque.length > 0) continue;
    return { cycles: { reached, hull }, active: components.opaque.filter((process) => busy.get(process) !== FALSE) };
  }
}

type Write = (component: number, set: Edge, into?: Map<number, Edge>) => void;

/** Lets `body` replace sets, holds the new ones, and tells whether any differs. */
function update({ bdd }: PathJob["paths"], sets: Map<number, Edge>, body: (write: Write) => void): boolean {
  const written: Edge[] = [];
  body((component, set, into = sets) => {
    if (into.get(component) !== set) written.push(bdd.keep(set));
    into.set(component, set);
  });
  for (const set of written) bdd.drop(bdd.hold(set));
  return written.length > 0;
}

/** The variables that the observer reads, and those that a requirement reads of any process but its own. */
function observedBy({ paths, kind }: PathJob, { observer }: Product): Set<number> {
  const { bdd, encoding, model } = paths.system;
  const read = (set: Edge): number[] =>
    bdd.support(set).flatMap((variable) => encoding.bits[variable >> 1]?.slot ?? []);
  const requirements = [...observer.acceptance, ...paths.fairGraph(kind).requirements];
  const foreign = requirements.flatMap((requirement) => {
    const variables = [requirement.request, requirement.states].flatMap(read);
    return variables.filter((variable) => model.variables[variable].owner !== subjectOf(requirement));
  });
  return new Set([...read(observer.relation), ...foreign]);
}
