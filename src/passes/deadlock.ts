import { ModelError } from "../support/errors";
import type { ExpressionTable } from "../model/expression-table";
import type { ExprId, Process } from "../model/types";

export const DEADLOCK_FREE = "deadlock-free";

/** The condition that some step can be taken. A guard alone decides that, unless the step has constraints. */
export function deadlockFreedom(table: ExpressionTable, processes: readonly Process[]): ExprId {
  const constrained = processes.find(({ steps }) => steps.some((step) => step.constraints?.length));
  if (constrained) {
    throw new ModelError(
      `deadlock freedom cannot be stated for this model: the steps of process ${constrained.name} have constraints ` +
        "(TRANS or INVAR in SMV), so whether one can be taken is not a condition on the current state alone.",
    );
  }
  return table.or(processes.flatMap(({ steps }) => steps.map((step) => step.guard)));
}
