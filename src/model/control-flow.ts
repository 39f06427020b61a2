import { domainSize, positionOf } from "./domain";
import { conjunctsOf, idsUnder, isResult } from "./graph";
import type { ExprId, ExprNode, Model, Process, Step, Value } from "./types";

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

/** The variable and the value, if the condition says that one has the other. */
export function testIn(expressions: readonly ExprNode[], id: ExprId): { variable: number; value: Value } | undefined {
  const node = expressions[id];
  if (node.op !== "eq") return undefined;
  const [a, b] = node.args.map((arg) => expressions[arg]);
  const [left, right] = a.op === "const" ? [b, a] : [a, b];
  return left.op === "var" && right.op === "const" ? { variable: left.variable, value: right.value } : undefined;
}

/** The values and ranges that an offer is made of. */
export function choicesOf(expressions: readonly ExprNode[], offer: ExprId): ExprId[] {
  const parts = (id: ExprId): readonly ExprId[] => {
    const node = expressions[id];
    if (node.op === "case") return node.args.filter((_, at) => isResult(node.args, at));
    return node.op === "set" ? node.args : [];
  };
  return [...idsUnder([offer], parts)].filter((id) => parts(id).length === 0);
}

/** The process as a graph over its program counter or, if it names none, over a local that every guard tests. */
export function controlFlowOf(model: Model, process: Process): ControlFlow | undefined {
  const { expressions, variables } = model;
  const tests = process.steps.map(({ guard }) =>
    conjunctsOf(expressions, guard).flatMap((id) => testIn(expressions, id) ?? []),
  );
  const isTestedByAll = (variable: number): boolean =>
    variables[variable].owner !== undefined && tests.every((own) => own.some((test) => test.variable === variable));
  const counter = process.programCounter ?? tests[0]?.map(({ variable }) => variable).find(isTestedByAll);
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
