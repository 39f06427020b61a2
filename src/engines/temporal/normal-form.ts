import { type Edge, FALSE, not, TRUE } from "../../bdd/edge";
import { type Compound, isPropositional, subformulas } from "../../model/formulas";
import type { Formula } from "../../model/types";
import { remembered } from "../../support/remembered";
import type { PathSystem } from "./path-system";

type Operator = "state" | "and" | "or" | "X" | "U" | "V" | "Y" | "Z" | "S" | "T";

/** An LTL formula whose negations are all inside its sets of states. Equal terms are one object. */
export interface NormalFormula {
  readonly id: number;
  readonly op: Operator;
  readonly args: readonly NormalFormula[];
  /** Of a `state`. */
  readonly states: Edge;
  readonly looksAhead: boolean;
}

// prettier-ignore
const DUAL: Readonly<Record<string, string>> = {
  and: "or", or: "and", X: "X", F: "G", G: "F", U: "V", V: "U", Y: "Z", Z: "Y", O: "H", H: "O", S: "T", T: "S",
};

/** Each as a binary operator with a constant on its left and, for its bounded form, as a chain of single steps. */
const UNARY = {
  F: { op: "U", left: TRUE, step: "X", join: "or" },
  G: { op: "V", left: FALSE, step: "X", join: "and" },
  O: { op: "S", left: TRUE, step: "Y", join: "or" },
  H: { op: "T", left: FALSE, step: "Z", join: "and" },
} as const;

/** A tableau has a bit for each step of a bound. */
export const LONGEST_BOUND = 2000;

export function hasShortBounds(formula: Formula): boolean {
  return subformulas([formula]).every((part) => !("args" in part) || (part.within?.[1] ?? 0) <= LONGEST_BOUND);
}

/** The negation of a formula over states, in normal form. Its sets are held. */
export function negationOf(paths: PathSystem, formula: Formula): NormalFormula {
  const terms = new Map<string, NormalFormula>();
  const make = (op: Operator, args: readonly NormalFormula[], states = FALSE): NormalFormula => {
    const key = `${op} ${states} ${args.map(({ id }) => id).join()}`;
    const looksAhead = op === "X" || op === "U" || op === "V" || args.some((arg) => arg.looksAhead);
    return remembered(terms, key, () => ({ id: terms.size, op, args, states, looksAhead }));
  };
  const join = (op: "and" | "or", args: readonly NormalFormula[]): NormalFormula =>
    make(op, [...new Set(args.flatMap((arg) => (arg.op === op ? arg.args : arg)))]);

  const known = [new Map<Formula, NormalFormula>(), new Map<Formula, NormalFormula>()];
  const termOf = (part: Formula, wanted: boolean): NormalFormula =>
    remembered(known[+wanted], part, () => translate(part, wanted));
  const translate = (part: Formula, wanted: boolean): NormalFormula => {
    if (isPropositional(part)) return make("state", [], wanted ? paths.truth(part) : not(paths.truth(part)));
    const { op: written, args, within } = part as Compound;
    if (written === "not") return termOf(args[0], !wanted);
    if (written === "iff") {
      const given = (left: boolean): NormalFormula =>
        join("and", [termOf(args[0], left), termOf(args[1], left === wanted)]);
      return join("or", [given(true), given(false)]);
    }
    const op = wanted ? written : DUAL[written];
    const operands = args.map((operand) => termOf(operand, wanted));
    if (op === "and" || op === "or") return join(op, operands);
    if (!(op in UNARY)) return make(op as Operator, operands);
    const form = UNARY[op as keyof typeof UNARY];
    if (!within) return make(form.op, [make("state", [], form.left), operands[0]]);
    if (within[0] > within[1]) return make("state", [], not(form.left));
    let chain = operands[0];
    for (let step = within[1]; step > 0; step--) {
      chain = make(form.step, [chain]);
      if (step > within[0]) chain = join(form.join, [operands[0], chain]);
    }
    return chain;
  };
  return termOf(formula, false);
}

/** The `p` of `G F p` or, with `outer` set to `U`, of `F G p`, if it is a set of states. */
export function inTheLimit(term: NormalFormula, outer: "U" | "V"): Edge | undefined {
  const bodyOf = (of: NormalFormula | undefined, op: "U" | "V"): NormalFormula | undefined =>
    of?.op === op && of.args[0].op === "state" && of.args[0].states === (op === "U" ? TRUE : FALSE)
      ? of.args[1]
      : undefined;
  const body = bodyOf(bodyOf(term, outer), outer === "U" ? "V" : "U");
  return body?.op === "state" ? body.states : undefined;
}
