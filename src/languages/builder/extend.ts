import { InputError } from "../../support/errors";
import { deadlockFreedom, DEADLOCK_FREE } from "../../passes/deadlock";
import { deepFreeze } from "../../model/freeze";
import { propertiesOf } from "../../model/properties";
import { changeVariants } from "../../model/recompile";
import type { ExprId, Invariant, Model, Value, TemporalProperty } from "../../model/types";
import { once } from "../../support/once";
import { strict } from "./arity";
import { Callbacks } from "./callbacks";
import { checkName, Draft, fail } from "./draft";
import type { BoolExpr, Comparable, EnumExpr, Int, IntExpr } from "./expression-types";
import { namesOf } from "./lookup";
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

export type Condition = (v: ModelNames) => BoolExpr;

/**
 * A copy of the model with one more invariant. `condition` is given the model's variables and definitions by name.
 *
 * @example withInvariant(model, "held", (v) => v.p1.l.ge(2).implies(v.x.not()));
 */
export const withInvariant = strict("withInvariant", (model: Model, name: string, condition: Condition): Model =>
  addProperty(model, "invariant", name, (it) => ({ name, condition: it.readClaim(condition) })),
);

/**
 * A copy of the model with the invariant that some process can take a step. Throws a `ModelError` for a model whose
 * steps have constraints (SMV's TRANS and INVAR), where guards alone do not decide that.
 */
export function withDeadlockFreedom(model: Model, name = DEADLOCK_FREE): Model {
  const condition = ({ table, model: { processes } }: Extension): ExprId => deadlockFreedom(table, processes);
  return addProperty(model, "invariant", name, (it) => ({ name, condition: condition(it) }));
}

/** The draft of a change to a finished model. `where` is what errors call the change. */
export class Extension extends Draft {
  readonly callbacks = new Callbacks(this, "names");
  private readonly modelNames = once(() => namesOf(this.model, this, this.where));

  constructor(
    readonly model: Model,
    readonly where: string,
  ) {
    super(model.name, model.variables.slice(), model.inputs, model.expressions);
  }

  /** Runs a user's function on the model's names and any further arguments, and gives its result. */
  read(callback: unknown, ...more: unknown[]): unknown {
    return this.callbacks.run(this.where, callback, this.modelNames(), ...more);
  }

  readClaim(callback: unknown): ExprId {
    return this.addClaim(this.where, this.read(callback));
  }
}

/**
 * A copy of the model with the fields that `change` gives, and with the expressions that it adds to the draft. When a
 * program is compiled again with wider ranges, `change` is made to that model too.
 */
export function extend(model: Model, where: string, change: (it: Extension) => Partial<Model>): Model {
  checkModel(model);
  return changeVariants(model, (variant) => {
    const it = new Extension(variant, where);
    const changes = inSession(it.session, () => change(it));
    it.checkLeftovers(where);
    const warnings = [...variant.warnings, ...it.callbacks.warnings([])];
    return deepFreeze({ ...variant, expressions: it.table.nodes, warnings, ...changes });
  });
}

type Property = Invariant | TemporalProperty;

/** `kind` is the word for it in errors. */
export function addProperty(model: Model, kind: string, name: string, make: (it: Extension) => Property): Model {
  checkModel(model);
  checkName(`model ${model.name}`, kind === "invariant" ? "an invariant" : "a property", name);
  const where = `${kind} ${name}`;
  if (propertiesOf(model).some((known) => known.name === name)) fail(where, "the model has one of this name.");
  return extend(model, where, (it) => {
    const property = make(it);
    const { invariants, temporal = [] } = it.model;
    if ("kind" in property) return { temporal: [...temporal, property] };
    // A program's `no errors` stays last.
    return { invariants: invariants.toSpliced(invariants.findLastIndex(({ errors }) => !errors) + 1, 0, property) };
  });
}

function checkModel(model: Model): void {
  if (model?.format !== "tmmc-model") throw new InputError(`Expected a model first, but got ${show(model)}.`);
}
