import { domainSize, positionOf } from "../model/domain";
import { choicesOf, testsIn } from "../model/graph";
import type { ExprId, ExprNode, Model, Process, Step, Value } from "../model/types";

const MOST_LOCATIONS = 4096;

/** A step as an edge between locations, which are the positions of the program counter's values. */
export interface Edge {
  readonly step: Step;
  readonly from: readonly number[];
  readonly to: readonly number[];
  /** The program counter's new value, if the step gives it one. */
  readonly jump?: ExprId;
}

export interface ControlFlow {
  readonly counter: number;
  readonly locations: number;
  readonly edges: readonly Edge[];
}

/** The process as a graph over its program counter or, if it names none, over a local that every guard tests. */
export function controlFlowOf(model: Model, process: Process): ControlFlow | undefined {
  const { expressions, variables } = model;
  const tests = process.steps.map(({ guard }) => testsIn(expressions, guard));
  const isTestedByAll = (variable: number): boolean =>
    variables[variable].owner !== undefined && tests.every((own) => own.some((test) => test.variable === variable));
  const counter = process.programCounter ?? tests[0]?.find(({ variable }) => isTestedByAll(variable))?.variable;
  if (counter === undefined) return undefined;
  const { domain } = variables[counter];
  const locations = domainSize(domain);
  if (locations > MOST_LOCATIONS) return undefined;

  const anywhere = (): number[] => [...Array(locations).keys()];
  const among = (values: readonly (Value | undefined)[]): number[] =>
    values.includes(undefined) ? anywhere() : values.map((value) => positionOf(domain, value!)).filter((at) => at >= 0);
  const constantOf = (node: ExprNode): Value | undefined => (node.op === "const" ? node.value : undefined);
  const edges = process.steps.map((step, at): Edge => {
    const from = among([tests[at].find(({ variable }) => variable === counter)?.value]);
    const assignment = step.assignments.find(({ variable }) => variable === counter);
    if (assignment?.value === undefined) return { step, from, to: assignment ? anywhere() : from };
    const jump = assignment.value;
    return { step, from, jump, to: among(choicesOf(expressions, jump).map((id) => constantOf(expressions[id]))) };
  });
  return { counter, locations, edges };
}
