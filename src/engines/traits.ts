// The engines, a row each. Everything else asks for a trait, and never for a name.
import { afr } from "./algorithms/afr";
import { mono } from "./algorithms/mono";
import { saturation } from "./algorithms/saturation";
import { split } from "./algorithms/split";
import { tmmc } from "./algorithms/tmmc";
import { tmmcir } from "./algorithms/tmmcir";
import type { Engine } from "./engine";

export interface Traits {
  /** Decides invariants on BDDs. The engine without one visits states one at a time, and decides nothing else. */
  readonly algorithm?: () => Engine;
  /** It looks at one process at a time, and computes a join that holds the reachable states and maybe others. */
  readonly modular?: true;
  /** A process guarantees every step that it has, and not only those that it can reach. Copies are then alike. */
  readonly staticGuarantees?: true;
  /** It exposes predicates, which a strategy picks, until it knows. Its traces need not be shortest. */
  readonly refines?: true;
  /** A long run of it spends some work on a breadth-first look for a shallow bug. */
  readonly probes?: true;
  /** It takes one image after another, for temporal properties too, where the others saturate. */
  readonly breadthFirst?: true;
  /** It saturates the whole system, and so can prove ranges and try orders on the way. */
  readonly saturates?: true;
  /** It keeps every variable in binary, as NuSMV does. */
  readonly binary?: true;
}

const TRAITS = {
  tmmc: { algorithm: (): Engine => tmmc, modular: true, staticGuarantees: true },
  tmmcir: { algorithm: (): Engine => tmmcir, modular: true, staticGuarantees: true, refines: true, probes: true },
  afr: { algorithm: (): Engine => afr, breadthFirst: true },
  split: { algorithm: (): Engine => split, modular: true, refines: true },
  mono: { algorithm: (): Engine => mono, breadthFirst: true, binary: true },
  saturation: { algorithm: (): Engine => saturation, saturates: true },
  explicit: {},
} as const;

/** An engine that is one algorithm; `auto` races several of these. */
export type Algorithm = keyof typeof TRAITS;
export type EngineName = Algorithm | "auto";
/** An engine that computes the reachable states exactly. */
export type ExactEngine =
  { [Name in Algorithm]: (typeof TRAITS)[Name] extends { modular: true } ? never : Name }[Algorithm] | "auto";

export const ENGINES: readonly EngineName[] = [...(Object.keys(TRAITS) as Algorithm[]), "auto"];
export const EXACT_ENGINES = ENGINES.filter((engine) => !traitsOf(engine).modular);

/** `auto` has none of its own. */
export function traitsOf(engine: EngineName): Traits {
  return engine === "auto" ? {} : TRAITS[engine];
}
