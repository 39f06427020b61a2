import { createHash } from "node:crypto";
import { remembered } from "../support/remembered";
import { isRecord } from "../support/rules";
import { bottomUp } from "./graph";
import { DEFAULT_FAIRNESS, mapFairnessConditions, mapPropertyConditions } from "./temporal";
import type { Domain, ExprId, ExprNode, Model } from "./types";

const known = new WeakMap<Model, string>();

/**
 * A SHA-256 digest, in hexadecimal, of what a model says. Places, warnings, definitions, unused expressions and the way
 * expressions are numbered or shared make no difference to it.
 */
export function modelHash(model: Model): string {
  const hash = known.get(model) ?? createHash("sha256").update(canonicalText(model)).digest("hex");
  if (Object.isFrozen(model)) known.set(model, hash);
  return hash;
}

function canonicalText(model: Model): string {
  // Distinct expressions are numbered in the order in which they are first asked for, operands first.
  const numbers = new Map<string, number>();
  const numberOf = bottomUp<number>(model.expressions, (node, operands) =>
    remembered(numbers, textOf(node, operands), () => numbers.size),
  );
  const id = (old: ExprId | undefined): number | null => (old === undefined ? null : numberOf(old));
  const structure = JSON.stringify([
    model.version,
    model.name,
    model.variables.map(({ name, domain, owner, init }) => [name, domainKey(domain), owner, id(init)]),
    model.inputs.map(({ name, domain }) => [name, domainKey(domain)]),
    model.initial.map(id),
    model.processes.map(({ name, programCounter, steps }) => [
      name,
      programCounter,
      steps.map((step) => [
        step.name,
        id(step.guard),
        step.assignments.map(({ variable, value }) => [variable, id(value)]),
        (step.constraints ?? []).map(id),
      ]),
    ]),
    model.invariants.map(({ name, condition, caveat }) => [name, id(condition), caveat]),
    model.skipped.map(({ property, reason }) => [property, reason]),
    ...pathsKey(model, numberOf),
  ]);
  return `${structure}\n${[...numbers.keys()].join("\n")}`;
}

/** Empty for a model with invariants alone, to which fairness makes no difference. */
function pathsKey(model: Model, id: (condition: ExprId) => number): unknown[] {
  const { invariants, temporal = [], fairness = DEFAULT_FAIRNESS } = model;
  if (temporal.length === 0 && !invariants.some(({ onFairPaths }) => onFairPaths)) return [];
  const paths = [
    invariants.map(({ onFairPaths }) => onFairPaths),
    temporal.map((property) => mapPropertyConditions(property, id)),
    mapFairnessConditions(fairness, id),
  ];
  return [JSON.stringify(paths, (_, value: unknown) => (isRecord(value) ? sortedEntries(value) : value))];
}

function sortedEntries(record: Record<string, unknown>): unknown[] {
  const keys = Object.keys(record).filter((key) => record[key] !== undefined);
  return keys.sort().map((key) => [key, record[key]]);
}

function domainKey(domain: Domain): unknown[] {
  if (domain.kind === "int") return [domain.kind, domain.min, domain.max];
  return domain.kind === "enum" ? [domain.kind, domain.values] : [domain.kind];
}

function textOf(node: ExprNode, operands: readonly number[]): string {
  if ("args" in node) return `${node.op} ${operands.join()}`;
  if ("variable" in node) return `${node.op} ${node.variable}`;
  if (node.op === "input") return `input ${node.input}`;
  if (node.op === "range") return `range ${node.min} ${node.max}`;
  return `${node.op} ${JSON.stringify(node.op === "const" ? node.value : node.reason)}`;
}
