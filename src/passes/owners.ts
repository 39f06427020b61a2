import { operandsOf, rootsOf } from "../model/graph";
import type { Model } from "../model/types";

export const NOBODY = -1;
const SEVERAL = -2;

/**
 * Makes each variable local to the process it is declared in, unless the steps of another mention it. One that is
 * declared in {@link NOBODY} becomes local if a single process mentions it.
 */
export function withOwners(model: Model, declaredIn: readonly number[]): Model {
  const { expressions } = model;
  const nodeUser = new Int32Array(expressions.length).fill(NOBODY);
  const variableUser = Int32Array.from(declaredIn);
  const use = (users: Int32Array, index: number, user: number): void => {
    users[index] = users[index] === NOBODY || users[index] === user ? user : SEVERAL;
  };
  model.processes.forEach(({ steps }, process) => {
    for (const step of steps) {
      for (const { variable } of step.assignments) use(variableUser, variable, process);
      for (const id of rootsOf(step)) use(nodeUser, id, process);
    }
  });
  for (let id = expressions.length - 1; id >= 0; id--) {
    if (nodeUser[id] === NOBODY) continue;
    const node = expressions[id];
    if ("variable" in node) use(variableUser, node.variable, nodeUser[id]);
    for (const operand of operandsOf(node)) use(nodeUser, operand, nodeUser[id]);
  }
  const variables = model.variables.map((variable, k) =>
    variableUser[k] < 0 ? variable : { ...variable, owner: variableUser[k] },
  );
  return { ...model, variables };
}
