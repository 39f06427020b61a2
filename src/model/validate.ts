import { ModelError } from "../support/errors";
import { domainSize } from "./domain";
import { deepFreeze } from "./freeze";
import { spell } from "./paths";
import { modelSchema } from "./schema";
import type { ExprId, Input, Model, Path, Step } from "./types";
import { NO_OWNER, Trait, Typing } from "./typing";
import { checkPaths } from "./validate-paths";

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
    new UseChecker(model).check();
    return deepFreeze(model);
  } catch (error) {
    throw error instanceof ModelError ? new ModelError(`Invalid model: ${error.reason}.`) : error;
  }
}

function parse(data: unknown): Model {
  const result = modelSchema().safeParse(data);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new ModelError(`${spell(path as Path) || "at the top level"}: ${message}`);
}

function refuse(reason: string): never {
  throw new ModelError(reason);
}

function checkDistinct(what: string, keys: readonly (string | number)[]): void {
  const seen = new Set<string | number>();
  for (const key of keys) {
    if (seen.has(key)) refuse(`${what} ${key} occurs twice`);
    seen.add(key);
  }
}

function namesOf(named: readonly { readonly name: string }[]): string[] {
  return named.map(({ name }) => name);
}

function checkDeclarations(model: Model): void {
  const declared = [...model.variables, ...model.inputs];
  checkDistinct("the name", namesOf([...declared, ...(model.definitions ?? [])]));
  checkDistinct("the process", namesOf(model.processes));
  checkDistinct("the invariant", namesOf(model.invariants));
  checkDistinct("the property", namesOf([...model.invariants, ...(model.temporal ?? [])]));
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
    checkDistinct(`in process ${name}, the step`, namesOf(steps));
    if (programCounter !== undefined && model.variables[programCounter]?.owner !== index) {
      refuse(`the program counter of process ${name} is not one of its locals`);
    }
  }
}

/** What an expression may be and read where it stands. */
interface Role {
  readonly traits: number;
  /** Whether it may read the inputs and the next state. */
  readonly inStep?: boolean;
  /** The one process whose locals it may read; any, when absent. */
  readonly process?: number;
}

const CONDITION: Role = { traits: Trait.boolean };
const VALUE: Role = { traits: Trait.boolean | Trait.integer | Trait.symbol };
const ANYTHING: Role = { traits: Trait.boolean | Trait.integer | Trait.symbol | Trait.set, inStep: true };

/** Checks each expression against the place where the model uses it. */
class UseChecker {
  private readonly typing: Typing;

  constructor(private readonly model: Model) {
    this.typing = new Typing(model);
  }

  check(): void {
    const { variables, initial, processes, invariants, definitions = [] } = this.model;
    for (const variable of variables) {
      this.use(`the initial value of ${variable.name}`, variable.init, { traits: assignableTo(variable) });
    }
    for (const condition of initial) this.use("an initial condition", condition, CONDITION);
    for (const { name, condition } of invariants) this.use(`the invariant ${name}`, condition, CONDITION);
    for (const { when, process, quotes = [] } of invariants.flatMap(({ errors = [] }) => errors)) {
      this.use("the cause of an error", when, CONDITION);
      for (const quote of quotes) {
        this.use("the condition of a message", quote.when, CONDITION);
        for (const part of quote.parts) if (typeof part !== "string") this.use("a value in a message", part, VALUE);
      }
      if (process !== undefined && !processes[process]) refuse("the cause of an error names no process");
    }
    checkPaths(this.model, (what, id, inStep) => this.use(what, id, { ...CONDITION, inStep }));
    for (const { name, value, at } of definitions) {
      this.use(`the definition ${name}`, value, at ? CONDITION : ANYTHING);
      if (at && !processes[at.process]) refuse(`the definition ${name} names no process`);
    }
    for (const [process, { name, steps }] of processes.entries()) {
      for (const step of steps) this.checkStep(`in process ${name}, step ${step.name},`, step, process);
    }
  }

  private checkStep(where: string, step: Step, process: number): void {
    const { guard, assignments, constraints = [], site, visits = [] } = step;
    for (const each of [site ?? [], ...visits.map((visit) => visit.site)].flat()) {
      if (!this.model.sites?.[each]) refuse(`${where} a site is not in the model`);
    }
    for (const { when } of visits) this.use(`${where} the condition of a visit`, when, CONDITION);
    this.use(`${where} the guard`, guard, { traits: Trait.boolean, process });
    for (const id of constraints)
      this.use(`${where} a constraint`, id, { traits: Trait.boolean, inStep: true, process });
    const assigned = assignments.map(({ variable, value }) => {
      const target = this.model.variables[variable] ?? refuse(`${where} an assignment names no variable`);
      if ((target.owner ?? process) !== process) refuse(`${where} ${target.name} is a local of another process`);
      this.use(`${where} the value for ${target.name}`, value, { traits: assignableTo(target), inStep: true, process });
      return target.name;
    });
    checkDistinct(`${where} an assignment to`, assigned);
  }

  private use(what: string, id: ExprId | undefined, { traits, inStep, process }: Role): void {
    if (id === undefined) return;
    if (id >= this.model.expressions.length) refuse(`${what} names no expression`);
    if (!this.typing.fits(id, traits)) refuse(`${what} has the wrong type`);
    if (!inStep && this.typing.traits[id] & Trait.readsStep) refuse(`${what} reads an input or the next state`);
    const owner = this.typing.owners[id];
    if (process !== undefined && owner !== NO_OWNER && owner !== process) {
      refuse(`${what} reads a local of another process`);
    }
  }
}

/** A value that is merely outside the domain is a fault, which checking the model finds. */
function assignableTo({ domain }: Input): number {
  return Trait.set | (domain.kind === "bool" ? Trait.boolean : Trait.integer | Trait.symbol);
}
