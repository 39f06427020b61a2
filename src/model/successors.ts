import type { ModelError } from "../support/errors";
import { remembered } from "../support/remembered";
import { domainSize, valueAt } from "./domain";
import { Evaluator, Fault, partsOf, type Offer, type Valuation, type Environment } from "./evaluator";
import { initialFault, stepFault, strayValue } from "./faults";
import { variablesRead, operandsFirst } from "./graph";
import { isInitial, isStep } from "./interpreter";
import type { Assignment, Domain, Model, Process, Step, Value } from "./types";

export interface Successor {
  readonly process: Process;
  readonly step: Step;
  readonly inputs: Valuation;
  readonly state: Valuation;
}

/** Each initial state once. Throws a `ModelError` on meeting a fault. */
export function* initialStates(model: Model): Generator<Valuation> {
  const state = model.variables.map(({ domain }) => valueAt(domain, 0));
  const inits = model.variables.map(({ init }, variable) => ({ variable, value: init }));
  const filled = choices(model, { state }, inDependencyOrder(model, inits, "var"), () => initialFault(model, state));
  for (const candidate of filled) if (isInitial(model, candidate)) yield candidate;
}

/** Each way to go on from a state: by process, then step, then inputs. Throws a `ModelError` on meeting a fault. */
export function* successors(model: Model, state: Valuation): Generator<Successor> {
  const guards = new Evaluator(model, { state });
  for (const process of model.processes) {
    for (const step of process.steps) {
      const enabled = guards.outcome(step.guard);
      if (enabled instanceof Fault) throw stepFault(model, process, step, { state });
      if (enabled) yield* outcomesOf(model, process, step, state);
    }
  }
}

const assignmentOrders = new WeakMap<Step, readonly Assignment[]>();

function* outcomesOf(model: Model, process: Process, step: Step, state: Valuation): Generator<Successor> {
  const order = remembered(assignmentOrders, step, () => inDependencyOrder(model, step.assignments, "next"));
  const inputSlots = model.inputs.map(({ domain }, variable) => ({ variable, domain }));
  for (const inputs of fillings([], inputSlots, ({ domain }) => valuesOf(domain))) {
    const transition = { state, inputs, next: state.slice() };
    for (const next of choices(model, transition, order, () => stepFault(model, process, step, transition))) {
      if (isStep(model, step, { state, inputs, next })) yield { process, step, inputs, state: next };
    }
  }
}

/** Fills the slots of `valuation` in every way, in order and without recursion, and yields a copy of each. */
function* fillings<Slot extends { readonly variable: number }>(
  valuation: Value[],
  slots: readonly Slot[],
  valuesFor: (slot: Slot) => Iterator<Value>,
): Generator<Valuation> {
  const open: Iterator<Value>[] = [];
  do {
    if (open.length === slots.length) yield valuation.slice();
    else open.push(valuesFor(slots[open.length]));
    for (; open.length > 0; open.pop()) {
      const choice = open[open.length - 1].next();
      if (choice.done) continue;
      valuation[slots[open.length - 1].variable] = choice.value;
      break;
    }
  } while (open.length > 0);
}

/** Each way to make the assignments, in the next state if there is one. `error` explains a fault. */
function choices(
  model: Model,
  environment: Environment,
  assignments: readonly Assignment[],
  error: () => ModelError | undefined,
): Generator<Valuation> {
  return fillings((environment.next ?? environment.state) as Value[], assignments, ({ variable, value }) => {
    const { domain } = model.variables[variable];
    if (value === undefined) return valuesOf(domain);
    const outcome = new Evaluator(model, environment).outcome(value);
    if (outcome instanceof Fault || strayValue(outcome, domain) !== undefined) throw error();
    return distinctValues(outcome);
  });
}

function* valuesOf(domain: Domain): Generator<Value> {
  for (let position = 0; position < domainSize(domain); position++) yield valueAt(domain, position);
}

function* distinctValues(offer: Offer): Generator<Value> {
  const seen = new Set<Value>();
  for (const part of partsOf(offer)) {
    for (const value of typeof part === "object" ? valuesOf({ ...part, kind: "int" }) : [part as Value]) {
      if (!seen.has(value)) yield value;
      seen.add(value);
    }
  }
}

/**
 * Puts each assignment after those whose variables it reads. One that closes a cycle loses its value, so that its whole
 * domain is tried and the caller's final test decides.
 */
export function inDependencyOrder(
  model: Model,
  assignments: readonly Assignment[],
  reads: "var" | "next",
): Assignment[] {
  const byVariable = new Map(assignments.map((assignment) => [assignment.variable, assignment]));
  const needs = new Map<Assignment, Assignment[]>();
  const ordered = new Map<Assignment, Assignment>();
  const unvisitedNeeds = (assignment: Assignment): Assignment[] => {
    const read = (): number[] =>
      assignment.value === undefined ? [] : variablesRead(model, [assignment.value], reads);
    const needed = remembered(needs, assignment, () => read().flatMap((variable) => byVariable.get(variable) ?? []));
    return needed.filter((other) => !needs.has(other)).reverse();
  };
  const isPlaced = (assignment: Assignment): boolean => ordered.has(assignment);
  const place = (assignment: Assignment): unknown =>
    ordered.set(assignment, needs.get(assignment)!.every(isPlaced) ? assignment : { variable: assignment.variable });
  for (const root of assignments) operandsFirst(root, unvisitedNeeds, isPlaced, place);
  return [...ordered.values()];
}
