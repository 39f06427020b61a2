import { valueAt } from "../../model/domain";
import { ExpressionTable } from "../../model/expression-table";
import { holds, toCondition } from "../../model/formulas";
import { NOBODY, withOwners } from "../../passes/owners";
import type { Assignment, Formula, Model, Process, Variable } from "../../model/types";

/**
 * Gives a model a variable for each statement about a step (who moves, the inputs, the next state), which every step
 * sets to whether the statement was true of it. The engines then need only conditions on states.
 */
export class Recorders {
  readonly table: ExpressionTable;
  private readonly recorded = new Map<string, { formula: Formula; variable: number }>();

  constructor(private readonly original: Model) {
    this.table = new ExpressionTable(original.expressions);
  }

  /** The condition that the step into a state satisfied the propositional formula. It is false at first. */
  record(formula: Formula): Formula {
    const key = JSON.stringify(formula);
    const variable = this.recorded.get(key)?.variable ?? this.original.variables.length + this.recorded.size;
    this.recorded.set(key, { formula, variable });
    return holds(this.table.variable(variable));
  }

  /** With `rests`, and something to record, a last process does the recording at a dead end, and has no guard yet. */
  model(rests: boolean): Model {
    const { original, table } = this;
    if (this.recorded.size === 0) return { ...original, expressions: table.nodes };
    const recorded = [...this.recorded.values()];
    const recording = (process: number, step: number): Assignment[] =>
      recorded.map(({ formula, variable }) => ({
        variable,
        value: toCondition(table, formula, (who, which = step) => who === process && which === step),
      }));
    const processes = original.processes.map((process, at): Process => ({
      ...process,
      steps: process.steps.map((step, k) => ({ ...step, assignments: [...step.assignments, ...recording(at, k)] })),
    }));
    if (rests) {
      const constraints = original.inputs.map(({ domain }, input) =>
        table.apply("eq", [table.add({ op: "input", input }), table.constant(valueAt(domain, 0))]),
      );
      const step = { name: "rest", guard: table.constant(true), assignments: recording(-1, -1), constraints };
      processes.push({ name: "(nobody)", steps: [step] });
    }
    const added = recorded.map((_, at): Variable => ({
      name: `(step condition ${at + 1})`,
      domain: { kind: "bool" },
      init: table.constant(false),
    }));
    // A local that a recorder reads is now mentioned by every process.
    const variables = [...original.variables, ...added];
    const asGlobals = variables.map((variable) => ({ ...variable, owner: undefined }));
    const owners = variables.map(({ owner = NOBODY }) => owner);
    return withOwners({ ...original, expressions: table.nodes, variables: asGlobals, processes }, owners);
  }
}
