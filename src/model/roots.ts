import { operandsOf } from "./graph";
import { mapFairnessConditions, mapPropertyConditions } from "./temporal";
import type { ErrorCause, ExprId, ExprNode, Model, Step } from "./types";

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

/** A copy of the model with every reference to an expression replaced. */
export function mapRoots(model: Model, map: (id: ExprId) => ExprId): Model {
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
    invariants: model.invariants.map((invariant) => ({
      ...invariant,
      condition: map(invariant.condition),
      ...(invariant.errors && { errors: invariant.errors.map((cause) => mapCause(cause, map)) }),
    })),
    ...(model.temporal && { temporal: model.temporal.map((property) => mapPropertyConditions(property, map)) }),
    ...(model.fairness && { fairness: mapFairnessConditions(model.fairness, map) }),
    ...(model.definitions && {
      definitions: model.definitions.map((definition) => ({ ...definition, value: map(definition.value) })),
    }),
  };
}

function mapCause(cause: ErrorCause, map: (id: ExprId) => ExprId): ErrorCause {
  const quotes = cause.quotes?.map((quote) => ({
    ...quote,
    when: map(quote.when),
    parts: quote.parts.map((part) => (typeof part === "string" ? part : map(part))),
  }));
  return { ...cause, when: map(cause.when), ...(quotes && { quotes }) };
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
    ...(step.visits && {
      visits: step.visits.map((visit) => (visit.when === undefined ? visit : { ...visit, when: map(visit.when) })),
    }),
  };
}
