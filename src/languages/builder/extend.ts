import { InputError } from "../../support/errors";
import { deadlockFreedom, DEADLOCK_FREE } from "../../model/deadlock";
import { deepFreeze } from "../../model/freeze";
import type { ExprId, Model, Value } from "../../model/types";
import { Callbacks } from "./callbacks";
import { checkName, Draft, fail } from "./draft";
import type { BoolExpr, Comparable, EnumExpr, Int, IntExpr } from "./expression-types";
import { Lookup } from "./lookup";
import { show } from "./operands";
import { inSession } from "./session";
import { unusedWarnings } from "./unused";

type Shared = "kind" | keyof Comparable<never, never>;

/** An expression whose type is known only when the code runs, so that it offers the methods of every type. */
export interface UntypedExpr
  extends Omit<BoolExpr, Shared>, Omit<IntExpr, Shared>, Comparable<Value, BoolExpr | IntExpr | EnumExpr> {
  readonly kind: never;
  /** The element of an array at an index that may depend on the state. */
  at(index: Int): UntypedExpr;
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
export function withInvariant(model: Model, name: string, condition: (v: ModelNames) => BoolExpr): Model {
  return extended(model, name, (draft, where, warnings) =>
    inSession(draft.session, () => {
      const callbacks = new Callbacks(draft, true);
      const id = draft.addCondition(where, callbacks.run(where, condition, new Lookup(model, draft, where).under("")));
      warnings.push(...unusedWarnings(draft.session.unused(), []));
      return id;
    }),
  );
}

/**
 * A copy of the model with the invariant that some process can take a step. Throws a `ModelError` for a model whose
 * steps have constraints (SMV's TRANS and INVAR), where guards alone do not decide that.
 */
export function withDeadlockFreedom(model: Model, name = DEADLOCK_FREE): Model {
  return extended(model, name, (draft) => deadlockFreedom(draft.table, model.processes));
}

function extended(model: Model, name: string, add: (draft: Draft, where: string, warnings: string[]) => ExprId): Model {
  if (model?.format !== "tmmc-model") throw new InputError(`Expected a model first, but got ${show(model)}.`);
  checkName(`model ${model.name}`, "an invariant", name);
  const where = `invariant ${name}`;
  if (model.invariants.some((invariant) => invariant.name === name)) fail(where, "the model has one of this name.");
  const draft = new Draft(model.name, model.variables.slice(), model.inputs, model.expressions);
  const warnings = model.warnings.slice();
  const invariants = [...model.invariants, { name, condition: add(draft, where, warnings) }];
  return deepFreeze({ ...model, expressions: draft.table.nodes, invariants, warnings });
}
