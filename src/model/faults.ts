import { ModelError } from "../support/errors";
import { positionOf } from "./domain";
import { Evaluator, Fault, partsOf, type Environment, type Offer, type Single, type Valuation } from "./evaluator";
import { markAbove, idsUnder } from "./graph";
import { printDomain, printExpression } from "./print";
import { mapFairnessConditions, mapPropertyConditions } from "./temporal";
import type { Domain, ExprId, Invariant, Model, Place, Process, Step, Variable, Assignment } from "./types";

const MOST_EXAMPLES = 12;

type Found = ModelError | undefined;

/** A fault in the guard or, if the guard holds, in an assigned value or a constraint, or a value out of its domain. */
export function stepFault(model: Model, process: Process, step: Step, environment: Environment): Found {
  const where = `process ${process.name}, step ${step.name}`;
  const inspector = new Inspector(model, environment);
  const inGuard = inspector.condition(`${where}: in the guard`, step.guard);
  if (inGuard || !inspector.assume(step.guard)) return inGuard;
  const inValue = ({ variable, value, place }: Assignment): Found =>
    inspector.value(where, "become", model.variables[variable], value, place);
  const inConstraint = (id: ExprId): Found => inspector.condition(`${where}: in a constraint`, id);
  return first(step.assignments, inValue) ?? first(step.constraints ?? [], inConstraint);
}

/** A fault in an initial value or condition, or an initial value out of its domain. */
export function initialFault(model: Model, state: Valuation): Found {
  const inspector = new Inspector(model, { state });
  const inValue = (each: Variable): Found => inspector.value("initial state", "start at", each, each.init, each.place);
  const inCondition = (id: ExprId): Found => inspector.condition("initial state: in a condition", id);
  return first(model.variables, inValue) ?? first(model.initial, inCondition);
}

export function invariantFault(model: Model, { name, condition }: Invariant, state: Valuation): Found {
  return new Inspector(model, { state }).condition(`invariant ${name}: in the condition`, condition);
}

/** The first fault that a step or a property meets in this state, without inputs or a next state. */
export function faultAt(model: Model, state: Valuation): Found {
  const readsStep = markAbove(model.expressions, ({ op }) => op === "next" || op === "input");
  const inStep = (process: Process, step: Step): Found => {
    const assignments = step.assignments.filter(({ value }) => value !== undefined && !readsStep[value]);
    const constraints = step.constraints?.filter((id) => !readsStep[id]);
    return stepFault(model, process, { ...step, assignments, constraints }, { state });
  };
  const inProcess = (process: Process): Found => first(process.steps, (step) => inStep(process, step));
  const inProperty = ([where, id]: [string, ExprId]): Found =>
    readsStep[id] ? undefined : new Inspector(model, { state }).condition(`${where}: in the condition`, id);
  return first(model.processes, inProcess) ?? first(conditionsOfProperties(model), inProperty);
}

/** Each condition of the model's properties and of the fairness that they assume, after the name of where it stands. */
export function conditionsOfProperties({ invariants, temporal = [], fairness }: Model): [string, ExprId][] {
  const found = invariants.map(({ name, condition }): [string, ExprId] => [`invariant ${name}`, condition]);
  const noting = (where: string) => (id: ExprId) => (found.push([where, id]), id);
  for (const property of temporal) mapPropertyConditions(property, noting(`property ${property.name}`));
  if (fairness && temporal.length > 0) mapFairnessConditions(fairness, noting("fairness"));
  return found;
}

/** A value on offer that is not in the domain. */
export function strayValue(offer: Offer, domain: Domain): Single | undefined {
  for (const part of partsOf(offer)) {
    if (typeof part !== "object") {
      if (typeof part === "bigint" || positionOf(domain, part) < 0) return part;
    } else if (domain.kind === "int") {
      if (part.min < domain.min || part.max > domain.max) return part.min < domain.min ? part.min : part.max;
    } else {
      for (let value = part.min; value <= part.max; value++) if (positionOf(domain, value) < 0) return value;
    }
  }
  return undefined;
}

function first<T>(items: readonly T[], inspect: (item: T) => Found): Found {
  for (const item of items) {
    const error = inspect(item);
    if (error) return error;
  }
  return undefined;
}

/** Looks for faults in one environment, and explains them by the values that they rest on. */
class Inspector {
  private readonly evaluator: Evaluator;
  private readonly assumed: ExprId[] = [];

  constructor(
    private readonly model: Model,
    environment: Environment,
  ) {
    this.evaluator = new Evaluator(model, environment);
  }

  /** Whether the condition holds. Later examples show the values that make it hold. */
  assume(condition: ExprId): boolean {
    this.assumed.push(condition);
    return this.evaluator.outcome(condition) === true;
  }

  condition(where: string, id: ExprId): Found {
    const outcome = this.evaluator.outcome(id);
    return outcome instanceof Fault ? this.error(`${where}, ${outcome.reason}`, id, outcome.place) : undefined;
  }

  value(where: string, verb: string, { name, domain }: Variable, id?: ExprId, place?: Place): Found {
    if (id === undefined) return undefined;
    const outcome = this.evaluator.outcome(id);
    if (outcome instanceof Fault) {
      return this.error(`${where}: in the value for ${name}, ${outcome.reason}`, id, outcome.place ?? place);
    }
    const stray = strayValue(outcome, domain);
    if (stray === undefined) return undefined;
    return this.error(`${where}: ${name} would ${verb} ${stray}, outside ${printDomain(domain)},`, id, place);
  }

  private error(what: string, culprit: ExprId, place: Place | undefined): ModelError {
    const { model, evaluator } = this;
    const involved = [...idsUnder([culprit, ...this.assumed], (id) => evaluator.causes(id))];
    const example = (id: ExprId): string => `${printExpression(model, id, Infinity)} = ${evaluator.outcome(id)}`;
    const values = involved.filter((id) => /^(var|next|input)$/.test(model.expressions[id].op)).map(example);
    if (values.length > MOST_EXAMPLES) values.splice(MOST_EXAMPLES, Infinity, "…");
    return new ModelError(values.length > 0 ? `${what} when ${values.join(", ")}` : `${what} in every state`, place);
  }
}
