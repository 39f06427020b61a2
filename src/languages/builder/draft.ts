import { ModelError } from "../../support/errors";
import { ExpressionTable } from "../../model/expression-table";
import { didYouMean } from "../../support/suggest";
import type { ExprId, ExprNode, Input, Variable } from "../../model/types";
import { asCondition } from "./expr";
import { Growth } from "./growth";
import { show } from "./operands";
import { Session } from "./session";
import { fromAnotherSystem, type Origin, type Formulation } from "./formulation";

/** `where` names the part of the model at fault, such as `process p1, step try`. */
export function fail(where: string, mistake: string): never {
  throw new ModelError(`${where}: ${mistake}`);
}

export function checkName(where: string, what: string, name: unknown): asserts name is string {
  if (typeof name !== "string" || name === "") fail(where, `${what} needs a name first, but got ${show(name)}.`);
}

export function checkChoice<const T>(where: string, value: unknown, choices: readonly T[]): asserts value is T {
  if (!choices.includes(value as T)) fail(where, `expected ${choices.map(show).join(" or ")}, but got ${show(value)}.`);
}

/** Checks that `options` is a plain object with no keys but these, so that a misspelt one is not ignored. */
export function checkOptions(where: string, options: unknown, keys: readonly string[]): Record<string, unknown> {
  if (Object.prototype.toString.call(options) !== "[object Object]" || "used" in (options as object)) {
    fail(where, `expected { ${keys.join(", ")} }, but got ${show(options)}.`);
  }
  for (const key in options as object) {
    if (!keys.includes(key)) fail(where, `"${key}" is not one of ${keys.join(", ")}.${didYouMean(key, keys)}`);
  }
  return options as Record<string, unknown>;
}

/** The variables and expressions of a model that is being built or extended. */
export class Draft implements Origin {
  readonly table: ExpressionTable;
  readonly session = new Session();
  readonly growth = new Growth(this);
  readonly warnings: string[] = [];
  finished = false;
  private readonly names = new Set<string>();

  constructor(
    readonly name: string,
    readonly variables: Variable[] = [],
    readonly inputs: readonly Input[] = [],
    readonly expressions: readonly ExprNode[] = [],
  ) {
    this.table = new ExpressionTable(expressions);
  }

  checkOpen(where: string): void {
    if (this.finished) fail(where, `the system "${this.name}" is already built, and a model never changes.`);
  }

  /** Variables, arrays, processes and definitions share their names. */
  claim(where: string, name: string): void {
    this.checkOpen(where);
    if (this.names.has(name)) fail(where, `the name ${name} is declared twice.`);
    this.names.add(name);
  }

  /** Throws the term's mistake, if it has one. With a `process`, it may read no other's locals. */
  check(where: string, term: Formulation, process?: number, access = "read"): void {
    if (term.mistake) fail(where, term.mistake);
    if (term.origin && term.origin !== this) fail(where, fromAnotherSystem(term));
    term.used = true;
    const local = process === undefined ? undefined : term.localOutside(process);
    if (local)
      fail(where, `cannot ${access} ${show(local)}, a local of another process. Make it a global to share it.`);
  }

  addCondition(where: string, condition: unknown, process?: number): ExprId {
    this.checkOpen(where);
    const term = asCondition(condition);
    this.check(where, term, process);
    const id = term.addTo(this.table);
    this.session.looseTerms = 0;
    return id;
  }

  /** Adds what a property claims, with a warning if that does not depend on the state. */
  addClaim(where: string, condition: unknown): ExprId {
    const id = this.addCondition(where, condition);
    const value = this.table.constantOf(id);
    if (value !== undefined) this.warnings.push(`In ${where}: the condition is ${value} whatever the state.`);
    return id;
  }

  /** Throws a mistake that no step or invariant has come across. */
  checkLeftovers(where: string): void {
    if (this.session.mistake) fail(where, this.session.mistake);
  }
}
