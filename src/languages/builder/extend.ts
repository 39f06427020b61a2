import { InputError } from "../../support/errors";
import { deadlockFreedom, DEADLOCK_FREE } from "../../passes/deadlock";
import { deepFreeze } from "../../model/freeze";
import { propertiesOf } from "../../model/properties";
import { changeVariants } from "../../model/recompile";
import type { ExprId, Invariant, Model, Value } from "../../model/types";
import { once } from "../../support/once";
import { checkArity } from "./arity";
import { Callbacks } from "./callbacks";
import { checkName, Draft, fail } from "./draft";
import type { BoolExpr, Comparable, EnumExpr, Int, IntExpr } from "./expression-types";
import { Lookup } from "./lookup";
import { show } from "./operands";
import { inSession } from "./session";

type Shared = "kind" | keyof Comparable<never, never>;

/** An expression whose type is known only when the code runs, so that it offers the methods of every type. */
export interface UntypedExpr
  extends Omit<BoolExpr, Shared>, Omit<IntExpr, Shared>, Comparable<Value, BoolExpr | IntExpr | EnumExpr> {
  readonly kind: never;
  /** The element of an array at an index that may depend on the state. */
  readonly at: ((index: Int) => UntypedExpr) & ModelNames;
}

/** A model's variables and definitions by name: `v.x`, `v.p1.l`, `v.flag[0]`, or the whole name as in `v["p1.l"]`. */
export interface ModelNames {
  readonly [name: string]: UntypedExpr & ModelNames;
}

/**
 * A copy of the model with one more invariant. `condition` is given the model's variables and definitions by name.
 *
 * @example withInvariant(model, "held", (v) => v.p1.l.ge(2).implies(v.x.not()));
 */
export function withInvariant(...args: [model: Model, name: string, condition: (v: ModelNames) => BoolExpr]): Model {
  checkArity("withInvariant", 3, args);
  const [model, name, condition] = args;
  return addInvariant(model, name, (draft, read) => draft.addClaim(`invariant ${name}`, read(condition)));
}

/**
 * A copy of the model with the invariant that some process can take a step. Throws a `ModelError` for a model whose
 * steps have constraints (SMV's TRANS and INVAR), where guards alone do not decide that.
 */
export function withDeadlockFreedom(model: Model, name = DEADLOCK_FREE): Model {
  return addInvariant(model, name, (draft, _, { processes }) => deadlockFreedom(draft.table, processes));
}

/** Runs a user's function on the model's names and any further arguments, and gives its result. */
export type Read = (callback: unknown, ...more: unknown[]) => unknown;

type Change<Result> = (draft: Draft, read: Read, model: Model) => Result;

/**
 * A copy of the model with the fields that `change` gives, and with the expressions that it adds to the draft. When a
 * program is compiled again with wider ranges, `change` is made to that model too.
 */
export function extend(model: Model, where: string, change: Change<Partial<Model>>): Model {
  checkModel(model);
  return changeVariants(model, (each) => changed(each, where, change));
}

function changed(model: Model, where: string, change: Change<Partial<Model>>): Model {
  const draft = new Draft(model.name, model.variables.slice(), model.inputs, model.expressions);
  const callbacks = new Callbacks(draft, "names");
  const names = once(() => new Lookup(model, draft, where).under(""));
  const read: Read = (callback, ...more) => callbacks.run(where, callback, names(), ...more);
  const changes = inSession(draft.session, () => change(draft, read, model));
  draft.checkLeftovers(where);
  const warnings = [...model.warnings, ...callbacks.warnings([])];
  return deepFreeze({ ...model, expressions: draft.table.nodes, warnings, ...changes });
}

/** Checks that a property of this name can be added to the model. `kind` is the word for it in errors. */
export function checkNewProperty(model: Model, kind: "invariant" | "property", name: unknown): asserts name is string {
  checkModel(model);
  checkName(`model ${model.name}`, kind === "invariant" ? "an invariant" : "a property", name);
  if (propertiesOf(model).some((known) => known.name === name))
    fail(`${kind} ${name}`, "the model has one of this name.");
}

function addInvariant(model: Model, name: string, add: Change<ExprId>): Model {
  checkNewProperty(model, "invariant", name);
  return extend(model, `invariant ${name}`, (draft, read, model) =>
    oneMore(model, { name, condition: add(draft, read, model) }),
  );
}

/** A program's `no errors` stays last. */
export function oneMore({ invariants }: Model, invariant: Invariant): Pick<Model, "invariants"> {
  return { invariants: invariants.toSpliced(invariants.findLastIndex(({ errors }) => !errors) + 1, 0, invariant) };
}

function checkModel(model: Model): void {
  if (model?.format !== "tmmc-model") throw new InputError(`Expected a model first, but got ${show(model)}.`);
}
