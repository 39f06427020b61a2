import { ModelError } from "../support/errors";
import { CONNECTIVES } from "./formulas";
import { FORMULA_ARITY, BOUNDED } from "./temporal";
import type { ExprId, Formula, Model, TemporalProperty } from "./types";

/** Checks a condition. With `inStep` it may read inputs and the next state. */
type Use = (what: string, condition: ExprId, inStep: boolean) => void;
type Logic = "ltl" | "ctl" | "fairness";

/** Checks what a model's temporal properties and fairness refer to, and that each operator is in its own logic. */
export function checkPaths({ temporal = [], fairness, processes }: Model, use: Use): void {
  const checkMover = (what: string, process: number, step?: number): void => {
    if (!processes[process] || (step !== undefined && !processes[process].steps[step])) {
      throw new ModelError(`${what} names a process or a step that is not in the model`);
    }
  };
  const checkFormula = (what: string, formula: Formula, logic: Logic): void => {
    if (formula.op === "holds") return use(what, formula.condition, logic !== "ctl");
    const own = formula.op === "moves" || formula.op.length === 1 ? "ltl" : "ctl";
    const fits = CONNECTIVES.has(formula.op) || own === logic || (formula.op === "moves" && logic === "fairness");
    if (!fits) throw new ModelError(`${what} cannot have the operator ${formula.op}`);
    if (formula.op === "moves") return checkMover(what, formula.process, formula.step);
    const { op, args, within } = formula;
    const isMisbounded = within && (!BOUNDED.has(op) || within[0] > within[1]);
    if (isMisbounded || args.length !== (FORMULA_ARITY[op] ?? args.length)) {
      throw new ModelError(`in ${what}, ${op} has the wrong operands or bounds`);
    }
    for (const operand of args) checkFormula(what, operand, logic);
  };
  const checkProperty = (what: string, property: TemporalProperty): void => {
    if (property.kind === "compute")
      return [property.from, property.to].forEach((end) => checkFormula(what, end, "ctl"));
    if (property.kind !== "never") return checkFormula(what, property.formula, property.kind);
    const { states, initial, accepting, transitions } = property.automaton;
    const named = [initial, ...accepting, ...transitions.flatMap(({ from, to }) => [from, to])];
    if (named.some((state) => state >= states.length)) throw new ModelError(`${what} names a state that it lacks`);
    for (const { guard } of transitions) use(what, guard, false);
  };

  for (const property of temporal) checkProperty(`the property ${property.name}`, property);
  for (const { process, step } of fairness?.steps ?? []) checkMover("the fairness", process, step);
  for (const formula of [...(fairness?.justice ?? []), ...(fairness?.compassion ?? []).flat()]) {
    checkFormula("the fairness", formula, "fairness");
  }
}
