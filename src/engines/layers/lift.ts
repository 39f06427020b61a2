// Between the terms of a model and those of its simplified form.
import type { Certificate } from "../../certificate/types";
import type { Simplified } from "../../passes/simplify";
import type { Model, State } from "../../model/types";
import { defaultOrder } from "../../symbolic/default-order";
import type { EngineOptions, PropertyResult } from "../types";

/** An absent variable has no bits for an order to name. */
export function loweredOptions(model: Model, { absent }: Simplified, options: EngineOptions): EngineOptions {
  if (!options.order) return options;
  const gone = namesOf(model, absent);
  const names = new Set(model.variables.map(({ name }) => name));
  const order = options.order.filter((name) => names.has(name) || !gone.has(name.replace(/\.\d+$/, "")));
  return { ...options, order };
}

/** All but the trace. `hidden` is how many of the absent variables were hidden rather than left out. */
export function lifted(model: Model, simplified: Simplified, hidden: number, result: PropertyResult): PropertyResult {
  const { absent, reset, keepsCoverage } = simplified;
  const { certificate, coverage, rounds } = result;
  const leftOut = absent.size - hidden;
  const gone = namesOf(model, rounds ? absent : new Set());
  const visible = (state: State): State =>
    Object.fromEntries(Object.entries(state).filter(([name]) => !gone.has(name)));
  return {
    ...result,
    simplified: { ...(reset > 0 && { reset }), ...(leftOut > 0 && { leftOut }), ...(hidden > 0 && { hidden }) },
    ...(certificate && { certificate: withAllBits(model, absent, certificate) }),
    ...(coverage && !keepsCoverage && { coverage: { ...coverage, exact: false } }),
    ...(rounds && {
      rounds: rounds.map((round) => (round.spurious ? { ...round, spurious: visible(round.spurious) } : round)),
    }),
  };
}

export function namesOf(model: Model, variables: Iterable<number>): Set<string> {
  return new Set(Array.from(variables, (variable) => model.variables[variable].name));
}

/** The set is inductive whatever values the absent variables have, so their bits go at the bottom, unused. */
function withAllBits(model: Model, absent: ReadonlySet<number>, certificate: Certificate): Certificate {
  const missing = defaultOrder(model).bits.filter(({ slot }) => absent.has(slot));
  const bits = missing.map(({ slot, bit }) => [model.variables[slot].name, bit] as const);
  return { ...certificate, bits: [...certificate.bits, ...bits] };
}
