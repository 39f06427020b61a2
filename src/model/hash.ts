import { createHash } from "node:crypto";
import { isRecord } from "../support/rules";
import { operandsOf } from "./graph";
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
  const nodes = new Numbering(model.expressions);
  const id = (old: ExprId | undefined): number | null => (old === undefined ? null : nodes.numberOf(old));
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
    ...pathsKey(model, (condition) => nodes.numberOf(condition)),
  ]);
  return `${structure}\n${[...nodes.numbers.keys()].join("\n")}`;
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

/** Numbers distinct expressions in the order in which they are first asked for, operands first. */
class Numbering {
  readonly numbers = new Map<string, number>();
  private readonly byId: Int32Array;

  constructor(private readonly expressions: readonly ExprNode[]) {
    this.byId = new Int32Array(expressions.length).fill(-1);
  }

  numberOf(root: ExprId): number {
    for (const pending = [root]; pending.length > 0;) {
      const id = pending[pending.length - 1];
      if (this.byId[id] < 0) {
        const unnumbered = operandsOf(this.expressions[id]).filter((operand) => this.byId[operand] < 0);
        for (const operand of unnumbered.reverse()) pending.push(operand);
        if (unnumbered.length > 0) continue;
        const text = this.textOf(this.expressions[id]);
        this.byId[id] = this.numbers.get(text) ?? this.numbers.size;
        this.numbers.set(text, this.byId[id]);
      }
      pending.pop();
    }
    return this.byId[root];
  }

  private textOf(node: ExprNode): string {
    switch (node.op) {
      case "const":
        return `const ${JSON.stringify(node.value)}`;
      case "var":
      case "next":
        return `${node.op} ${node.variable}`;
      case "input":
        return `input ${node.input}`;
      case "range":
        return `range ${node.min} ${node.max}`;
      case "fault":
        return `fault ${JSON.stringify(node.reason)}`;
      default:
        return `${node.op} ${node.args.map((operand) => this.byId[operand]).join()}`;
    }
  }
}
