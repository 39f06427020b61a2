// A model is plain data, but while the object that a compiler returned is at hand, it can be had in other variants.
import { InputError } from "../support/errors";
import { modelHash } from "./hash";
import type { Widening } from "./source";
import type { Model } from "./types";

export interface Variant {
  readonly widening?: Widening;
  /** Keep the locals that only an error's message reads. The steps stay the same. */
  readonly keepsQuoted?: boolean;
}

type Compiler = (variant: Variant) => Model | undefined;

const compilers = new WeakMap<Model, Compiler>();

export function offerVariants(model: Model, compile: Compiler): Model {
  compilers.set(model, compile);
  return model;
}

export const hasVariants = (model: Model): boolean => compilers.has(model);

/** A changed model, whose variants are changed alike. */
export function changeVariants(model: Model, change: (model: Model) => Model): Model {
  const changed = change(model);
  if (!hasVariants(model)) return changed;
  return offerVariants(changed, (variant) => {
    // A user's callback may by now close over other values.
    const other = modelHash(change(model)) === modelHash(changed) ? recompile(model, variant) : undefined;
    return other && change(other);
  });
}

/** Nothing for a model that was saved or copied, or if the compiler refuses the variant. */
export function recompile(model: Model, variant: Variant): Model | undefined {
  try {
    return compilers.get(model)?.(variant);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The model that a trace or a certificate speaks of, as far as it can be had. */
export function widenedBy(model: Model, widening: Widening | undefined): Model {
  return (widening && recompile(model, { widening })) ?? model;
}
