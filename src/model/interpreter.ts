import { InputError, ModelError } from "../support/errors";
import { positionOf } from "./domain";
import { Evaluator, Fault, offers, type Environment, type Valuation } from "./evaluator";
import { printDomain, printExpression } from "./print";
import { didYouMean } from "../support/suggest";
import type { ExprId, Input, Model, State, Step, Value } from "./types";

export type { Environment, Valuation } from "./evaluator";

/** Two states and the inputs between them. The inputs may be left out if the model has none. */
export interface Transition extends Environment {
  readonly next: Valuation;
}

/** The value of an expression that is not a set. Throws a `ModelError` on a fault. */
export function evaluate(model: Model, id: ExprId, environment: Environment): Value {
  const outcome = new Evaluator(model, environment).outcome(id);
  if (outcome instanceof Fault) throw new ModelError(outcome.reason, outcome.place);
  if (typeof outcome === "object") throw new ModelError(`${printExpression(model, id)} is a set, not one value`);
  if (typeof outcome === "bigint") throw new ModelError(`${printExpression(model, id)} is ${outcome}: too large`);
  return outcome;
}

/** Throws a `ModelError` if the answer depends on a fault. */
export function isInitial(model: Model, state: Valuation): boolean {
  const demands = model.variables.flatMap(({ init }, at): Demand[] => (init === undefined ? [] : [[init, state[at]]]));
  return allHold(new Evaluator(model, { state }), [...demands, ...model.initial.map(isTrue)]);
}

/** Whether the step can lead from `state` to `next`. Throws a `ModelError` if the answer depends on a fault. */
export function isStep(model: Model, step: Step, transition: Transition): boolean {
  const { state, next } = transition;
  const assigned = new Set(step.assignments.map(({ variable }) => variable));
  if (state.some((value, variable) => next[variable] !== value && !assigned.has(variable))) return false;
  const demands = [step.guard, ...(step.constraints ?? [])].map(isTrue);
  for (const { variable, value } of step.assignments) {
    if (positionOf(model.variables[variable].domain, next[variable]) < 0) return false;
    if (value !== undefined) demands.push([value, next[variable]]);
  }
  return allHold(new Evaluator(model, transition), demands);
}

export const toState = (model: Model, valuation: Valuation): State => byName(model.variables, valuation);
export const toInputs = (model: Model, valuation: Valuation): State => byName(model.inputs, valuation);

/** Throws an `InputError` unless the state gives each variable, and nothing else, a value of its domain. */
export const fromState = (model: Model, state: State): Valuation => byIndex(model.variables, state, "variable");
export const fromInputs = (model: Model, inputs: State = {}): Valuation => byIndex(model.inputs, inputs, "input");

/** That an expression has a value, or offers it. */
type Demand = readonly [ExprId, Value];

const isTrue = (id: ExprId): Demand => [id, true];

function allHold(evaluator: Evaluator, demands: readonly Demand[]): boolean {
  let fault: Fault | undefined;
  for (const [id, value] of demands) {
    const outcome = evaluator.outcome(id);
    if (outcome instanceof Fault) fault ??= outcome;
    else if (!offers(outcome, value)) return false;
  }
  if (fault) throw new ModelError(fault.reason, fault.place);
  return true;
}

function byName(declared: readonly Input[], valuation: Valuation): State {
  // Unlike assignment, fromEntries treats __proto__ as any other key.
  return Object.fromEntries(declared.map(({ name }, at) => [name, valuation[at]]));
}

function byIndex(declared: readonly Input[], values: State, what: string): Valuation {
  const given = Object.keys(values);
  if (given.length !== declared.length || declared.some(({ name }) => !Object.hasOwn(values, name))) {
    const names = new Set(declared.map(({ name }) => name));
    const extra = given.find((name) => !names.has(name));
    if (extra !== undefined) throw new InputError(`There is no ${what} ${extra}.${didYouMean(extra, names)}`);
    throw new InputError(`The ${what} ${[...names].find((name) => !Object.hasOwn(values, name))} has no value.`);
  }
  return declared.map(({ name, domain }) => {
    const value = values[name];
    if (positionOf(domain, value) >= 0) return value;
    throw new InputError(`The ${what} ${name} cannot be ${JSON.stringify(value)}: its type is ${printDomain(domain)}.`);
  });
}
