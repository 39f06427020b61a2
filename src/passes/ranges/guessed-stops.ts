// The questions that tell a program's own runs from those in which a thread has stopped at a guessed range.
import { ExpressionTable } from "../../model/expression-table";
import { fairnessFor, isFairEverywhere } from "../../model/fairness";
import { holds } from "../../model/formulas";
import { guessOf, withinGuesses } from "../../model/guesses";
import { DEFAULT_FAIRNESS } from "../../model/temporal";
import type { Invariant, Model, TemporalProperty } from "../../model/types";

export const WITHIN_GUESSES = "within the guessed ranges";

/** Its one property is that no thread ever stops at a guess. */
export function watchingGuesses(model: Model): Model {
  const table = new ExpressionTable(model.expressions);
  const errors = model.invariants.flatMap(({ errors = [] }) => errors).filter(guessOf);
  const invariants = [{ name: WITHIN_GUESSES, condition: withinGuesses(model, table), errors }];
  return { ...model, expressions: table.nodes, invariants, temporal: undefined, fairness: undefined };
}

/** Each invariant says so too, as its certificate must. */
export function provingGuesses(model: Model): Model {
  const table = new ExpressionTable(model.expressions);
  const within = withinGuesses(model, table);
  const invariants = model.invariants.map((each) => ({ ...each, condition: table.and([each.condition, within]) }));
  return { ...model, expressions: table.nodes, invariants };
}

/**
 * The properties that one run can settle, put so that no run with such a stop does: those that a finite run settles, and
 * those that take a lasso. Any other is left out.
 */
export function blindToGuesses(model: Model): [finite: Model, endless: Model] {
  const table = new ExpressionTable(model.expressions);
  const within = withinGuesses(model, table);
  const { temporal = [], fairness = DEFAULT_FAIRNESS } = model;
  const goesOn = isFairEverywhere(model, fairnessFor(model, "ltl"));
  const weakened = model.invariants.map((each) => ({
    ...each,
    condition: table.or([each.condition, table.not(within)]),
  }));
  const isFinite = ({ onFairPaths }: Invariant): boolean => goesOn || !onFairPaths;
  const reachable = temporal.flatMap((property): TemporalProperty | [] => {
    if (!goesOn || property.kind !== "ctl" || property.initially !== "some" || property.formula.op !== "EF") return [];
    const [goal] = property.formula.args;
    if (goal.op !== "holds") return [];
    return { ...property, formula: { op: "EF", args: [holds(table.and([goal.condition, within]))] } };
  });
  const common = { ...model, expressions: table.nodes };
  return [
    { ...common, invariants: weakened.filter(isFinite), temporal: reachable },
    {
      ...common,
      invariants: weakened.filter((each) => each.errors || !isFinite(each)),
      temporal: temporal.filter(({ kind }) => kind === "ltl" || kind === "never"),
      // A stop lasts, so a run that is within the guesses again and again is so always.
      fairness: { ...fairness, justice: [...(fairness.justice ?? []), holds(within)] },
    },
  ];
}
