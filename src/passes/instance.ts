// A protocol at one size, as a model.
import { domainSize, valueAt } from "../model/domain";
import { ExpressionTable } from "../model/expression-table";
import { deepFreeze } from "../model/freeze";
import { namedBy } from "../model/paths";
import { NOBODY, withOwners } from "./owners";
import {
  elementName,
  type Protocol,
  type ProtocolVariable,
  type Rule,
  type ProtocolTerm,
  tuples,
} from "../model/protocol";
import { withoutUnusedNodes } from "../model/roots";
import { checkSize } from "../model/size";
import { operandsOf } from "../model/terms";
import type { Assignment, Domain, ExprId, ExprNode, Model, Step, Variable, Process } from "../model/types";

export type Threads = Readonly<Record<string, number>>;

/** A model of `n` threads, and what in it stands for each element of a protocol. */
export interface Instance {
  readonly n: number;
  readonly model: Model;
  /** The model's, and more. */
  readonly expressions: readonly ExprNode[];
  /** By {@link elementKey}. With {@link KNOWN} before a name: where the model says what that element is. */
  readonly elements: Readonly<Record<string, ExprId>>;
}

export const KNOWN = "known ";

/** The number that stands for a symbol where it may be compared with ids. Symbols lie below all other numbers. */
export function symbolCode({ variables }: Protocol, symbol: string): number {
  const symbols = variables.flatMap(({ domain }) =>
    "values" in domain ? domain.values : "others" in domain ? domain.others : [],
  );
  return -1000 - symbols.indexOf(symbol);
}

export const elementKey = (variable: string, index: readonly number[]): string => `${variable} ${index}`;

/** Turns terms into expressions about `n` threads. */
export class Grounding {
  constructor(
    readonly table: ExpressionTable,
    private readonly n: number,
    private readonly element: (variable: string, index: readonly number[]) => ExprId,
  ) {}

  /** `any` is what the term `any` stands for. */
  ground(term: ProtocolTerm, threads: Threads = {}, any?: () => ExprId): ExprId {
    const { table, n } = this;
    const operands = (): ExprId[] => operandsOf(term).map((arg) => this.ground(arg, threads, any));
    switch (term.op) {
      case "const":
        return table.constant(term.value);
      case "size":
        return table.constant(n);
      case "any":
        return any!();
      case "bound":
        return table.constant(threads[term.name]);
      case "read":
        return this.select(term.variable, operands(), []);
      case "some":
      case "tally": {
        const each = tuples(n, 1).map(([id]) => this.ground(term.args[0], { ...threads, [term.name]: id }));
        checkSize("expressions", table.nodes.length);
        return table.apply(term.op === "some" ? "or" : "count", each);
      }
      default:
        return table.apply(term.op, operands());
    }
  }

  private select(variable: string, [first, ...rest]: ExprId[], known: number[]): ExprId {
    const { table, n } = this;
    if (first === undefined) return this.element(variable, known);
    const at = (id: number): ExprId => this.select(variable, rest, [...known, id]);
    const value = table.constantOf(first);
    if (value !== undefined) return at(typeof value === "number" && value >= 0 && value < n ? value : 0);
    const cases = tuples(n, 1).flatMap(([id]) => [table.apply("eq", [first, table.constant(id)]), at(id)]);
    return table.apply("case", [...cases, at(0)]);
  }
}

function domainAt({ domain }: ProtocolVariable, n: number): Domain {
  if (domain.kind !== "id") return domain;
  const { others, end } = domain;
  const min = Math.min(0, ...others.filter((value) => typeof value === "number"));
  const numbers: Domain = { kind: "int", min, max: end ? n : n - 1 };
  const symbols = others.filter((value) => typeof value === "string");
  if (symbols.length === 0) return numbers;
  return { kind: "enum", values: [...symbols, ...Array.from({ length: domainSize(numbers) }, (_, at) => min + at)] };
}

/** Thread i is the process `pi`. Rules without a parameter are the steps of one more process, `system`. */
export function instantiate(protocol: Protocol, n: number): Model {
  const { name, rules } = protocol;
  const total = (exponents: number[]): number => exponents.reduce((sum, exponent) => sum + n ** exponent, 0);
  checkSize("processes", n);
  checkSize("variables", total(protocol.variables.map(({ arity }) => arity)));
  checkSize("steps", total(rules.map(({ parameters }) => parameters.length)));
  checkSize("expressions", total(rules.flatMap(workExponents)));

  // Globals come first, then each thread's elements together.
  const elements = protocol.variables
    .flatMap((variable) => tuples(n, variable.arity).map((index) => ({ variable, index })))
    .sort((a, b) => (a.index[0] ?? NOBODY) - (b.index[0] ?? NOBODY));
  const variables = elements.map(({ variable, index }): Variable => ({
    ...(variable.notation === undefined ? namedBy([variable.name, ...index]) : { name: elementName(variable, index) }),
    domain: domainAt(variable, n),
  }));
  const slots = new Map(elements.map(({ variable, index }, slot) => [elementKey(variable.name, index), slot]));
  const slotOf = (variable: string, index: readonly number[]): number => slots.get(elementKey(variable, index))!;
  const table = new ExpressionTable();
  const grounding = new Grounding(table, n, (variable, index) => table.variable(slotOf(variable, index)));

  const assignmentsOf = ({ updates }: Rule, chosen: Threads): Assignment[] =>
    updates.flatMap(({ variable: array, index, value: term }) => {
      const free = index.filter((name) => !Object.hasOwn(chosen, name));
      return tuples(n, free.length).flatMap((ids) => {
        const threads = { ...chosen, ...bind(free, ids) };
        const position = index.map((name) => threads[name]);
        const variable = slotOf(array, position);
        if (term.op === "any") return { variable };
        const value = grounding.ground(term, threads, () => anyOf(table, variables[variable].domain));
        return value === table.variable(variable) ? [] : { variable, value };
      });
    });

  const steps = Array.from({ length: n + 1 }, (): Step[] => []);
  const sites = rules.flatMap(({ place }) => (place ? { place } : []));
  for (const [position, rule] of rules.entries()) {
    const site = sites.length === rules.length ? { site: position, visits: [{ site: position }] } : {};
    for (const ids of tuples(n, rule.parameters.length)) {
      const chosen = bind(rule.parameters, ids);
      const guard = grounding.ground(rule.guard, chosen);
      if (table.constantOf(guard) === false) continue;
      const name = ids.length > 1 ? `${rule.name}(${ids.join(", ")})` : rule.name;
      steps[ids[0] ?? n].push({ name, guard, assignments: assignmentsOf(rule, chosen), ...site });
    }
  }
  const processes: Process[] = steps.slice(0, n).map((own, id) => ({ name: `p${id}`, steps: own, group: "p" }));
  if (steps[n].length > 0) processes.push({ name: "system", steps: steps[n] });
  const initial = setInitialValues(table, grounding.ground(protocol.initial), variables);
  const invariants = protocol.properties.map(({ name, violation }) => ({
    name,
    condition: table.not(grounding.ground(violation)),
  }));
  const model: Model = {
    format: "tmmc-model",
    version: 1,
    name,
    expressions: table.nodes,
    variables,
    inputs: [],
    initial,
    processes,
    invariants,
    skipped: [],
    sites,
    warnings: [],
  };
  const declaredIn = elements.map(({ index }) => index[0] ?? NOBODY);
  return deepFreeze(withOwners(withoutUnusedNodes(model), declaredIn));
}

export function instanceOf(protocol: Protocol, n: number): Instance {
  const model = instantiate(protocol, n);
  const table = new ExpressionTable(model.expressions);
  const slots = new Map(model.variables.map(({ name }, slot) => [name, slot]));
  const elements = protocol.variables.flatMap((variable) =>
    tuples(n, variable.arity).map((index) => [
      elementKey(variable.name, index),
      table.variable(slots.get(elementName(variable, index))!),
    ]),
  );
  return { n, model, expressions: table.nodes, elements: Object.fromEntries(elements) };
}

export function bind(names: readonly string[], ids: readonly number[]): Threads {
  return Object.fromEntries(names.map((name, at) => [name, ids[at]]));
}

/** For each part of a rule, the power of N that grounding it costs. */
function workExponents({ parameters, guard, updates }: Rule): number[] {
  const depth = (term: ProtocolTerm): number =>
    Number(term.op === "some" || term.op === "tally") + Math.max(0, ...operandsOf(term).map(depth));
  const ranging = updates.map(
    ({ index, value }) => index.filter((name) => !parameters.includes(name)).length + depth(value),
  );
  return [depth(guard), ...ranging].map((exponent) => exponent + parameters.length);
}

function anyOf(table: ExpressionTable, domain: Domain): ExprId {
  const values = Array.from({ length: domainSize(domain) }, (_, at) => table.constant(valueAt(domain, at)));
  return table.apply("set", values);
}

/** Makes each conjunct of the form `x = constant` the initial value of x, and returns the other conjuncts. */
function setInitialValues(table: ExpressionTable, condition: ExprId, variables: Variable[]): ExprId[] {
  const node = table.nodes[condition];
  if (node.op === "and") return node.args.flatMap((arg) => setInitialValues(table, arg, variables));
  const inner = node.op === "not" ? table.nodes[node.args[0]] : undefined;
  if (inner?.op === "or") return inner.args.flatMap((arg) => setInitialValues(table, table.not(arg), variables));
  if (node.op !== "eq") return table.constantOf(condition) === true ? [] : [condition];
  const [target, init] = [table.nodes[node.args[0]], node.args[1]];
  if (target.op !== "var" || table.constantOf(init) === undefined) return [condition];
  const variable = variables[target.variable];
  if ((variable.init ?? init) !== init) return [condition];
  variables[target.variable] = { ...variable, init };
  return [];
}
