import { ExpressionTable } from "../../../model/expression-table";
import { fairMovers } from "../../../model/fairness";
import { compound, holds, formulasOf } from "../../../model/formulas";
import { DEFAULT_FAIRNESS, speaksOfPaths } from "../../../model/temporal";
import type { ExprId, Fairness, Formula, Model, Step } from "../../../model/types";
import { InputError } from "../../../support/errors";

const COUNTS_STEPS = new Set(["moves", "X", "Y", "Z", "EX", "AX"]);

const often = (formula: Formula): Formula => compound("G", compound("F", formula));

/** Its conditions, each as often as it stands there. */
const mentions = (formula: Formula): ExprId[] =>
  formula.op === "holds" ? [formula.condition] : "args" in formula ? formula.args.flatMap(mentions) : [];

/** A model whose fairness is all justice and compassion, and what else SMV needs to have the same paths. */
export interface Paths {
  readonly model: Model;
  /** Whether a process that takes no step must be kept from running, which repeats a state. */
  readonly isExact: boolean;
  /** Where the system repeats a state because nothing can move. Absent if such a state lies on no path. */
  readonly stuck?: ExprId;
  /** Strong fairness, as a premise for LTL: NuSMV's COMPASSION misses paths where it speaks of who runs. */
  readonly premise?: Formula;
  /** The conditions in its temporal properties and fairness. */
  readonly conditions: readonly ExprId[];
}

export function pathsOf(model: Model): Paths {
  const { temporal = [], processes, fairness = DEFAULT_FAIRNESS } = model;
  if (!speaksOfPaths(model) && !fairness.justice && !fairness.compassion)
    return { model: { ...model, fairness: undefined }, isExact: false, conditions: [] };
  const table = new ExpressionTable(model.expressions);
  const enabled = (steps: readonly Step[]): ExprId => {
    if (!steps.some(({ constraints }) => constraints?.length)) return table.or(steps.map(({ guard }) => guard));
    const reason = "its guards do not say when a step is possible";
    throw new InputError(`SMV cannot state the fairness of ${model.name}: ${reason}.`);
  };
  const justice = [...(fairness.justice ?? [])];
  const strong: Formula[] = [];
  for (const { strength, ...moves } of fairMovers(model, fairness)) {
    const condition = enabled(processes[moves.process].steps.filter((_, step) => step === (moves.step ?? step)));
    const taken: Formula = { op: "moves", ...moves };
    justice.push(compound("or", taken, holds(table.not(condition))));
    if (strength === "strong") strong.push(compound("or", compound("not", often(holds(condition))), often(taken)));
  }

  const isExact = !ignoresRepeats(model, fairness);
  const stays = isExact && fairness.deadEnds === "stay";
  const stuck = stays ? table.not(table.or(processes.map(({ steps }) => enabled(steps)))) : undefined;
  const stated: Fairness = { processes: "none", justice, compassion: fairness.compassion, deadEnds: "discard" };
  const premise = strong.length > 0 ? compound("and", ...strong) : undefined;
  const formulas = [...justice, ...(fairness.compassion ?? []).flat(), ...strong, ...temporal.flatMap(formulasOf)];
  const conditions = [stuck ?? [], ...formulas.map(mentions)].flat();
  return { model: { ...model, expressions: table.nodes, fairness: stated }, isExact, stuck, premise, conditions };
}

/** Fair processes cannot stand still for ever, and a formula that counts no steps cannot see them do so for a while. */
function ignoresRepeats({ temporal = [], inputs, expressions }: Model, fairness: Fairness): boolean {
  const isBlind = (formula: Formula): boolean =>
    !COUNTS_STEPS.has(formula.op) && (!("args" in formula) || (!formula.within && formula.args.every(isBlind)));
  return (
    fairness.processes !== "none" &&
    fairness.deadEnds === "stay" &&
    !fairness.justice?.length &&
    !fairness.compassion?.length &&
    inputs.length === 0 &&
    !expressions.some(({ op }) => op === "next") &&
    temporal.every((property) => "formula" in property && isBlind(property.formula))
  );
}
