import { operandsOf, rootsOf } from "../model/graph";
import type { Model } from "../model/types";

export const NOBODY = -1;
export const SEVERAL = -2;

function use(users: Int32Array, index: number, user: number): void {
  users[index] = users[index] === NOBODY || users[index] === user ? user : SEVERAL;
}

/** For each expression, the one process whose steps mention it, or else {@link NOBODY} or {@link SEVERAL}. */
export function usersOfExpressions({ expressions, processes }: Model): Int32Array {
  const users = new Int32Array(expressions.length).fill(NOBODY);
  processes.forEach(({ steps }, process) => steps.flatMap(rootsOf).forEach((id) => use(users, id, process)));
  for (let id = expressions.length - 1; id >= 0; id--) {
    if (users[id] !== NOBODY) for (const operand of operandsOf(expressions[id])) use(users, operand, users[id]);
  }
  return users;
}

/**
 * Makes each variable local to the process it is declared in, unless the steps of another mention it. One that is
 * declared in {@link NOBODY} becomes local if a single process mentions it.
 */
export function withOwners(model: Model, declaredIn: readonly number[]): Model {
  const owners = Int32Array.from(declaredIn);
  model.processes.forEach(({ steps }, process) => {
    for (const { assignments } of steps) for (const { variable } of assignments) use(owners, variable, process);
  });
  usersOfExpressions(model).forEach((user, id) => {
    const node = model.expressions[id];
    if (user !== NOBODY && "variable" in node) use(owners, node.variable, user);
  });
  const variables = model.variables.map((variable, k) =>
    owners[k] < 0 ? variable : { ...variable, owner: owners[k] },
  );
  return { ...model, variables };
}
