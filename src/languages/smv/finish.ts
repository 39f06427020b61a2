import { operandsOf } from "../../model/graph";
import type { ExprId, ExprNode, Model, Step } from "../../model/types";

const NOBODY = -1;
const SEVERAL = -2;

/** Makes each variable local to the process it is declared in, unless the steps of another mention it. */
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
      mapStep(step, (id) => (use(nodeUser, id, process), id));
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

/** Drops the nodes that only served on the way. */
export function withoutUnusedNodes(model: Model): Model {
  const isUsed = new Uint8Array(model.expressions.length);
  mapRoots(model, (id) => ((isUsed[id] = 1), id));
  for (let id = isUsed.length - 1; id >= 0; id--) {
    if (isUsed[id]) for (const operand of operandsOf(model.expressions[id])) isUsed[operand] = 1;
  }
  const renumbered = new Int32Array(isUsed.length);
  const renumber = (id: ExprId): ExprId => renumbered[id];
  const expressions: ExprNode[] = [];
  model.expressions.forEach((node, id) => {
    if (isUsed[id])
      renumbered[id] = expressions.push("args" in node ? { ...node, args: node.args.map(renumber) } : node) - 1;
  });
  return { ...mapRoots(model, renumber), expressions };
}

function mapRoots(model: Model, map: (id: ExprId) => ExprId): Model {
  return {
    ...model,
    variables: model.variables.map((variable) =>
      variable.init === undefined ? variable : { ...variable, init: map(variable.init) },
    ),
    initial: model.initial.map(map),
    processes: model.processes.map((process) => ({
      ...process,
      steps: process.steps.map((step) => mapStep(step, map)),
    })),
    invariants: model.invariants.map((invariant) => ({ ...invariant, condition: map(invariant.condition) })),
    definitions: model.definitions?.map(({ name, value }) => ({ name, value: map(value) })),
  };
}

function mapStep(step: Step, map: (id: ExprId) => ExprId): Step {
  const assignments = step.assignments.map((assignment) =>
    assignment.value === undefined ? assignment : { ...assignment, value: map(assignment.value) },
  );
  return {
    ...step,
    guard: map(step.guard),
    assignments,
    ...(step.constraints && { constraints: step.constraints.map(map) }),
  };
}
