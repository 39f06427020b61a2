import { domainSize } from "../../model/domain";
import { nodesUnder, rootsOf } from "../../model/graph";
import type { ExprId, Model, Process, Step } from "../../model/types";

/**
 * The variable that says where a process is: its program counter or, failing one, the variable it assigns and most
 * often tests against constants. Tests of its own locals count double, and larger domains break ties.
 */
export function controlVariable(model: Model, process: Process): number | undefined {
  if (process.programCounter !== undefined) return process.programCounter;
  const assigned = new Set(process.steps.flatMap((step) => step.assignments.map(({ variable }) => variable)));
  const tests = new Map<number, number>();
  for (const variable of process.steps.flatMap((step) => testedVariables(model, step)))
    if (assigned.has(variable)) tests.set(variable, (tests.get(variable) ?? 0) + 1);
  const isGlobal = (variable: number): number => Number(model.variables[variable].owner === undefined);
  const size = (variable: number): number => domainSize(model.variables[variable].domain);

  const weight = (variable: number): number => tests.get(variable)! * (isGlobal(variable) ? 1 : 2);
  return [...tests.keys()].sort((a, b) => weight(b) - weight(a) || isGlobal(a) - isGlobal(b) || size(b) - size(a))[0];
}

/** A variable for each comparison with a constant, and for each use of a boolean variable as a condition. */
function testedVariables({ expressions, variables }: Model, step: Step): number[] {
  const isConstant = (id: ExprId): boolean => ["const", "range", "set"].includes(expressions[id].op);
  return [...nodesUnder(expressions, rootsOf(step))].flatMap((node) => {
    if (node.op === "var") return variables[node.variable].domain.kind === "bool" ? [node.variable] : [];
    if ((node.op !== "eq" && node.op !== "in") || !node.args.some(isConstant)) return [];
    return node.args
      .map((operand) => expressions[operand])
      .flatMap((operand) => (operand.op === "var" ? [operand.variable] : []));
  });
}
