import { ModelError } from "../support/errors";
import { domainSize } from "./domain";
import { CONNECTIVES } from "./formulas";
import { deepFreeze } from "./freeze";
import { spell } from "./paths";
import { modelSchema } from "./schema";
import { BOUNDED, FORMULA_ARITY } from "./temporal";
import type { ExprId, Input, Model, Path, Step, Formula, TemporalProperty } from "./types";
import { Trait, Typing, jointOwner, VALUES } from "./typing";

const VERSION = 1;

/**
 * Checks data from outside, such as parsed JSON, and returns it as a frozen model of its own. Throws a `ModelError`
 * unless the structure, references, types and scopes are all right.
 */
export function validateModel(data: unknown): Model {
  const { format, version } = (data ?? {}) as { format?: unknown; version?: unknown };
  if (format !== "tmmc-model") throw new ModelError('This is not a model: it lacks "format": "tmmc-model".');
  if (typeof version === "number" && version > VERSION) {
    throw new ModelError(`This model has format version ${version}, but this tmmc reads ${VERSION}. Upgrade tmmc.`);
  }
  try {
    const model = parse(data);
    checkDeclarations(model);
    checkUses(model, checkerOf(model));
    return deepFreeze(model);
  } catch (error) {
    throw error instanceof ModelError ? new ModelError(`Invalid model: ${error.reason}.`) : error;
  }
}

function parse(data: unknown): Model {
  const result = modelSchema.safeParse(data);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new ModelError(`${spell(path as Path) || "at the top level"}: ${message}`);
}

function refuse(reason: string): never {
  throw new ModelError(reason);
}

function checkDistinct(what: string, items: readonly (string | number | { readonly name: string })[]): void {
  const seen = new Set<string | number>();
  for (const key of items.map((item) => (typeof item === "object" ? item.name : item))) {
    if (seen.has(key)) refuse(`${what} ${key} occurs twice`);
    seen.add(key);
  }
}

function checkDeclarations(model: Model): void {
  const declared = [...model.variables, ...model.inputs];
  checkDistinct("the name", [...declared, ...(model.definitions ?? [])]);
  checkDistinct("the process", model.processes);
  checkDistinct("the invariant", model.invariants);
  checkDistinct("the property", [...model.invariants, ...(model.temporal ?? [])]);
  for (const { name, domain } of declared) {
    const size = domainSize(domain);
    if (size < 1 || !Number.isSafeInteger(size)) refuse(`the range of ${name} is empty or too large`);
    if (domain.kind === "enum") checkDistinct(`in the type of ${name}, the value`, domain.values);
  }
  for (const { name, path, owner = 0 } of model.variables) {
    if (path && (typeof path[0] !== "string" || spell(path) !== name)) refuse(`the path of ${name} is not its name`);
    if (owner >= model.processes.length) refuse(`the owner of ${name} is not a process`);
  }
  for (const [index, { name, steps, programCounter }] of model.processes.entries()) {
    checkDistinct(`in process ${name}, the step`, steps);
    if (programCounter !== undefined && model.variables[programCounter]?.owner !== index) {
      refuse(`the program counter of process ${name} is not one of its locals`);
    }
  }
}

/** `traits` is what an expression may be and read there, and `process` the only one whose locals it may read. */
type Use = (what: string, id: ExprId | undefined, traits?: number, process?: number) => void;

function checkerOf(model: Model): Use {
  const typing = new Typing(model);
  return (what, id, traits = Trait.boolean, process) => {
    if (id === undefined) return;
    if (id >= model.expressions.length) refuse(`${what} names no expression`);
    if (!typing.fits(id, traits)) refuse(`${what} has the wrong type`);
    if (typing.traits[id] & Trait.readsStep & ~traits) refuse(`${what} reads an input or the next state`);
    if (process !== undefined && jointOwner(process, typing.owners[id]) !== process)
      refuse(`${what} reads a local of another process`);
  };
}

/** Checks each expression against the place where the model uses it. */
function checkUses(model: Model, use: Use): void {
  const { variables, initial, processes, invariants, definitions = [] } = model;
  for (const variable of variables) use(`the initial value of ${variable.name}`, variable.init, assignableTo(variable));
  for (const condition of initial) use("an initial condition", condition);
  for (const { name, condition } of invariants) use(`the invariant ${name}`, condition);
  for (const { when, process, quotes = [] } of invariants.flatMap(({ errors = [] }) => errors)) {
    use("the cause of an error", when);
    for (const quote of quotes) {
      use("the condition of a message", quote.when);
      for (const part of quote.parts) if (typeof part !== "string") use("a value in a message", part, VALUES);
    }
    if (process !== undefined && !processes[process]) refuse("the cause of an error names no process");
  }
  checkPaths(model, use);
  for (const { name, value, at } of definitions) {
    use(`the definition ${name}`, value, at ? Trait.boolean : VALUES | Trait.set | Trait.readsStep);
    if (at && !processes[at.process]) refuse(`the definition ${name} names no process`);
  }
  for (const [process, { steps }] of processes.entries())
    for (const step of steps) checkStep(model, process, step, use);
}

function checkStep({ processes, variables, sites }: Model, process: number, step: Step, use: Use): void {
  const { guard, assignments, constraints = [], site, visits = [] } = step;
  const where = `in process ${processes[process].name}, step ${step.name},`;
  const named = [site ?? [], ...visits.map((visit) => visit.site)].flat();
  if (named.some((each) => !sites?.[each])) refuse(`${where} a site is not in the model`);
  for (const { when } of visits) use(`${where} the condition of a visit`, when);
  use(`${where} the guard`, guard, Trait.boolean, process);
  for (const id of constraints) use(`${where} a constraint`, id, Trait.boolean | Trait.readsStep, process);
  const assigned = assignments.map(({ variable, value }) => {
    const target = variables[variable] ?? refuse(`${where} an assignment names no variable`);
    if ((target.owner ?? process) !== process) refuse(`${where} ${target.name} is a local of another process`);
    use(`${where} the value for ${target.name}`, value, assignableTo(target) | Trait.readsStep, process);
    return target;
  });
  checkDistinct(`${where} an assignment to`, assigned);
}

/** Checks what a model's temporal properties and fairness refer to, and that each operator is in its own logic. */
function checkPaths({ temporal = [], fairness, processes }: Model, use: Use): void {
  const checkMover = (what: string, process: number, step?: number): void => {
    if (!processes[process] || (step !== undefined && !processes[process].steps[step]))
      refuse(`${what} names a process or a step that is not in the model`);
  };
  const checkFormula = (what: string, formula: Formula, logic: "ltl" | "ctl" | "fairness"): void => {
    if (formula.op === "holds")
      return use(what, formula.condition, Trait.boolean | (logic === "ctl" ? 0 : Trait.readsStep));
    const own = formula.op === "moves" || formula.op.length === 1 ? "ltl" : "ctl";
    const fits = CONNECTIVES.has(formula.op) || own === logic || (formula.op === "moves" && logic === "fairness");
    if (!fits) refuse(`${what} cannot have the operator ${formula.op}`);
    if (formula.op === "moves") return checkMover(what, formula.process, formula.step);
    const { op, args, within } = formula;
    const isMisbounded = within && (!BOUNDED.has(op) || within[0] > within[1]);
    if (isMisbounded || args.length !== (FORMULA_ARITY[op] ?? args.length))
      refuse(`in ${what}, ${op} has the wrong operands or bounds`);
    for (const operand of args) checkFormula(what, operand, logic);
  };
  const checkProperty = (what: string, property: TemporalProperty): void => {
    if (property.kind === "compute")
      return [property.from, property.to].forEach((end) => checkFormula(what, end, "ctl"));
    if (property.kind !== "never") return checkFormula(what, property.formula, property.kind);
    const { states, initial, accepting, transitions } = property.automaton;
    const named = [initial, ...accepting, ...transitions.flatMap(({ from, to }) => [from, to])];
    if (named.some((state) => state >= states.length)) refuse(`${what} names a state that it lacks`);
    for (const { guard } of transitions) use(what, guard);
  };

  for (const property of temporal) checkProperty(`the property ${property.name}`, property);
  for (const { process, step } of fairness?.steps ?? []) checkMover("the fairness", process, step);
  for (const formula of [...(fairness?.justice ?? []), ...(fairness?.compassion ?? []).flat()]) {
    checkFormula("the fairness", formula, "fairness");
  }
}

/** A value that is merely outside the domain is a fault, which checking the model finds. */
function assignableTo({ domain }: Input): number {
  return Trait.set | (domain.kind === "bool" ? Trait.boolean : Trait.integer | Trait.symbol);
}
