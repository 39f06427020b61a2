import type { Fairness, Strength } from "../../model/types";
import type { BoolExpr } from "./expression-types";
import type { ModelNames } from "./extend";

/** A formula made with the operators that {@link withLtl} and {@link withCtl} hand to their function. */
export interface PathFormula {
  readonly isTemporal: true;
}

/** A formula, or a condition on one state. */
export type Claim = PathFormula | BoolExpr;

/** The least and the most steps away that an operator looks. */
export type Bounds = readonly [least: number, most: number];

export interface Connectives {
  readonly not: (claim: Claim) => PathFormula;
  readonly and: (...claims: (Claim | readonly Claim[])[]) => PathFormula;
  readonly or: (...claims: (Claim | readonly Claim[])[]) => PathFormula;
  readonly implies: (premise: Claim, conclusion: Claim) => PathFormula;
  readonly iff: (left: Claim, right: Claim) => PathFormula;
}

export interface StepOperators extends Connectives {
  /** The step that leaves the present state is one of this process or, with `step`, that very one. */
  readonly moves: (process: string, step?: string) => PathFormula;
}

export interface LtlOperators extends StepOperators {
  /** In the next state. */
  readonly X: (claim: Claim) => PathFormula;
  /** Now or later. */
  readonly F: (claim: Claim, within?: Bounds) => PathFormula;
  /** From now on. */
  readonly G: (claim: Claim, within?: Bounds) => PathFormula;
  /** `meanwhile` holds until `goal` does, which it must. */
  readonly U: (meanwhile: Claim, goal: Claim) => PathFormula;
  /** `meanwhile` holds until `goal` does, or for ever. */
  readonly W: (meanwhile: Claim, goal: Claim) => PathFormula;
  /** `claim` holds up to and including the first state where `release` does, or for ever. */
  readonly V: (release: Claim, claim: Claim) => PathFormula;
  /** In the state before; false in the first. */
  readonly Y: (claim: Claim) => PathFormula;
  /** In the state before; true in the first. */
  readonly Z: (claim: Claim) => PathFormula;
  /** Now or earlier. */
  readonly O: (claim: Claim, within?: Bounds) => PathFormula;
  /** So far. */
  readonly H: (claim: Claim, within?: Bounds) => PathFormula;
  /** `start` has held, and `since` in every state after that. */
  readonly S: (since: Claim, start: Claim) => PathFormula;
  /** `claim` holds back to and including the last state where `trigger` did, or back to the first. */
  readonly T: (trigger: Claim, claim: Claim) => PathFormula;
}

/** `E` is "on some fair path from here" and `A` "on every one"; the second letter is as in {@link LtlOperators}. */
export interface CtlOperators extends Connectives {
  readonly EX: (claim: Claim) => PathFormula;
  readonly AX: (claim: Claim) => PathFormula;
  readonly EF: (claim: Claim, within?: Bounds) => PathFormula;
  readonly AF: (claim: Claim, within?: Bounds) => PathFormula;
  readonly EG: (claim: Claim, within?: Bounds) => PathFormula;
  readonly AG: (claim: Claim, within?: Bounds) => PathFormula;
  readonly EU: (meanwhile: Claim, goal: Claim, within?: Bounds) => PathFormula;
  readonly AU: (meanwhile: Claim, goal: Claim, within?: Bounds) => PathFormula;
}

/** A condition on a state and the step that leaves it. */
export type FairnessCondition = (v: ModelNames, operators: StepOperators) => Claim;

/** Each field that is given replaces that part of the model's fairness. */
export interface FairnessOptions {
  /** `weak`: a process that can always move eventually does. `strong`: so does one that can move again and again. */
  readonly processes?: Strength;
  /** Steps that are fair on their own account: `"p1.request"`, or `"request"` for that step of every process. */
  readonly steps?: Readonly<Record<string, "weak" | "strong">>;
  /** Each holds infinitely often. */
  readonly justice?: readonly FairnessCondition[];
  /** If the first of a pair holds infinitely often, so does the second. */
  readonly compassion?: readonly (readonly [FairnessCondition, FairnessCondition])[];
  /** A state in which nothing can move either repeats for ever or, as in NuSMV, lies on no path. */
  readonly deadEnds?: Fairness["deadEnds"];
}
