import type { Edge } from "../../bdd/edge";
import { conjoin } from "../../symbolic/clusters";
import { hasBit, Time } from "../../symbolic/encoding";
import { searchBreadthFirst } from "./breadth-first";
import type { Job } from "../engine";

/**
 * Breadth first with one monolithic relation, in which a selector at the top of the order says which process runs
 * and every variable that it leaves alone is stated to keep its value.
 */
export function mono(job: Job): void {
  const { bdd, system } = job;
  const { stateVariables } = system.encoding;
  job.phase("building the relation");
  const width = Math.ceil(Math.log2(Math.max(system.actions.length, 1)));
  const first = bdd.insertBits(new Array<number>(width).fill(-1));
  const selector = Array.from({ length: width }, (_, bit) => (first + bit) * 2);

  const unchanged = (variables: readonly number[]): Edge =>
    bdd.all(variables.map((variable) => bdd.iff(bdd.variable(variable), bdd.variable(variable + Time.Next))));
  const relation = bdd.scope(() => {
    const stutter = unchanged(stateVariables);
    const turns = system.actions.map((actions, process) =>
      bdd.scope(() => {
        const steps = actions.map((action) => {
          const changing = bdd.cube(action.written.map((variable) => variable + Time.Next));
          return bdd.and(conjoin(bdd, action), bdd.exists(stutter, changing));
        });
        return bdd.and(bdd.minterm(selector.map((variable, bit) => [variable, hasBit(process, bit)])), bdd.any(steps));
      }),
    );
    return bdd.any(turns);
  });

  const before = bdd.cube([...selector, ...stateVariables]);
  searchBreadthFirst(job, (set) => bdd.scope(() => bdd.unprime(bdd.andExists(set, relation, before))));
}
