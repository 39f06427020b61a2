import type { ExprId, Model } from "./types";

/** `and` and `or` take any number of operands. */
export type Connective = "not" | "and" | "or" | "iff";

/** As in NuSMV: `V` is release, and `Y`, `Z`, `O`, `H`, `S` and `T` speak of the past. */
export type LinearOperator = "X" | "F" | "G" | "U" | "V" | "Y" | "Z" | "O" | "H" | "S" | "T";

export type BranchingOperator = "EX" | "EF" | "EG" | "EU" | "AX" | "AF" | "AG" | "AU";

/** How many operands each operator takes; undefined for any number. */
// prettier-ignore
export const FORMULA_ARITY: Readonly<Record<Connective | LinearOperator | BranchingOperator, number | undefined>> = {
  not: 1, and: undefined, or: undefined, iff: 2,
  X: 1, F: 1, G: 1, U: 2, V: 2, Y: 1, Z: 1, O: 1, H: 1, S: 2, T: 2,
  EX: 1, EF: 1, EG: 1, EU: 2, AX: 1, AF: 1, AG: 1, AU: 2,
};

/** The operators that may have bounds. */
export const BOUNDED = new Set(["F", "G", "O", "H", "EF", "EG", "EU", "AF", "AG", "AU"]);

/**
 * A temporal formula. Outside CTL it may speak of the step that leaves the present state: through `moves`, or through
 * a condition that reads inputs or `next`.
 */
export type Formula =
  | { readonly op: "holds"; readonly condition: ExprId }
  /** The step is taken by this process and, with `step`, is the one with that index. */
  | { readonly op: "moves"; readonly process: number; readonly step?: number }
  | {
      readonly op: Connective | LinearOperator | BranchingOperator;
      readonly args: readonly Formula[];
      /** The least and the most steps away that a bounded `F`, `G`, `O`, `H` or branching operator looks. */
      readonly within?: readonly [number, number];
    };

/** A Büchi automaton that takes one transition with each step of the system, reading the state before the step. */
export interface Automaton {
  readonly states: readonly string[];
  readonly initial: number;
  readonly accepting: readonly number[];
  readonly transitions: readonly { readonly from: number; readonly to: number; readonly guard: ExprId }[];
}

/** A question about paths. */
export type TemporalProperty = { readonly name: string } & (
  | {
      readonly kind: "ltl" | "ctl";
      readonly formula: Formula;
      /** Of CTL: it is enough that the formula holds in one fair initial state, and not in all. */
      readonly initially?: "some";
      /** Of LTL's `G p`: every reachable step must satisfy `p`, even one that lies on no fair path. */
      readonly finite?: true;
    }
  /** Fails if the automaton accepts some fair path. */
  | { readonly kind: "never"; readonly automaton: Automaton }
  /** The fewest or the most steps from a state where one CTL formula holds to one where the other does. */
  | { readonly kind: "compute"; readonly extreme: "min" | "max"; readonly from: Formula; readonly to: Formula }
);

/** `weak`: what can always move eventually does. `strong`: what can move again and again eventually does. */
export type Strength = "weak" | "strong" | "none";

/** Which infinite paths count. */
export interface Fairness {
  /** How fairly each process is scheduled. */
  readonly processes: Strength;
  /** Single steps, by index, that are fair on their own account. */
  readonly steps?: readonly { readonly process: number; readonly step: number; readonly strength: "weak" | "strong" }[];
  /** Each holds infinitely often. These formulas and those of `compassion` have no temporal operator. */
  readonly justice?: readonly Formula[];
  /** If the first holds infinitely often, so does the second. */
  readonly compassion?: readonly (readonly [Formula, Formula])[];
  /** A state in which nothing can move either repeats for ever or, as in NuSMV, lies on no path. */
  readonly deadEnds: "stay" | "discard";
}

export const DEFAULT_FAIRNESS: Fairness = { processes: "weak", deadEnds: "stay" };

/** Whenever `trigger` holds, `response` holds then or later. */
export function leadsToFormula(trigger: ExprId, response: ExprId): Formula {
  const untriggered: Formula = { op: "not", args: [{ op: "holds", condition: trigger }] };
  const answered: Formula = { op: "F", args: [{ op: "holds", condition: response }] };
  return { op: "G", args: [{ op: "or", args: [untriggered, answered] }] };
}

/** Whether any property of the model depends on which paths are fair. */
export function speaksOfPaths({ temporal = [], invariants }: Model): boolean {
  return temporal.length > 0 || invariants.some(({ onFairPaths }) => onFairPaths !== undefined);
}

type Replace = (condition: ExprId) => ExprId;

/** A copy of the formula with each of its conditions replaced. */
function mapConditions(formula: Formula, replace: Replace): Formula {
  if (formula.op === "holds") return { op: "holds", condition: replace(formula.condition) };
  if (formula.op === "moves") return formula;
  return { ...formula, args: formula.args.map((operand) => mapConditions(operand, replace)) };
}

export function mapPropertyConditions(property: TemporalProperty, replace: Replace): TemporalProperty {
  if (property.kind === "compute") {
    return { ...property, from: mapConditions(property.from, replace), to: mapConditions(property.to, replace) };
  }
  if (property.kind !== "never") return { ...property, formula: mapConditions(property.formula, replace) };
  const transitions = property.automaton.transitions.map((edge) => ({ ...edge, guard: replace(edge.guard) }));
  return { ...property, automaton: { ...property.automaton, transitions } };
}

export function mapFairnessConditions(fairness: Fairness, replace: Replace): Fairness {
  const map = (formula: Formula): Formula => mapConditions(formula, replace);
  const { justice, compassion } = fairness;
  return {
    ...fairness,
    ...(justice && { justice: justice.map(map) }),
    ...(compassion && { compassion: compassion.map(([often, then]) => [map(often), map(then)] as const) }),
  };
}
