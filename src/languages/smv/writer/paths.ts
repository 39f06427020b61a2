import { ExpressionTable } from "../../../model/expression-table";
import { compound, holds } from "../../../model/formulas";
import { DEFAULT_FAIRNESS, mapConditions, mapFairnessConditions, mapPropertyConditions } from "../../../model/temporal";
import type { ExprId, Fairness, Formula, Model, Step } from "../../../model/types";
import { InputError } from "../../../support/errors";

const COUNTS_STEPS = new Set(["moves", "X", "Y", "Z", "EX", "AX"]);

const often = (formula: Formula): Formula => compound("G", compound("F", formula));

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
  const { temporal = [], invariants, processes, fairness = DEFAULT_FAIRNESS } = model;
  const isAsked = temporal.length > 0 || invariants.some(({ onFairPaths }) => onFairPaths);
  if (!isAsked && !fairness.justice && !fairness.compassion) {
    return { model: { ...model, fairness: undefined }, isExact: false, conditions: [] };
  }
  const table = new ExpressionTable(model.expressions);
  const enabled = (steps: readonly Step[]): ExprId => {
    if (!steps.some(({ constraints }) => constraints?.length)) return table.or(steps.map(({ guard }) => guard));
    throw new InputError(
      `SMV cannot state the fairness of ${model.name}: its guards do not say when a step is possible.`,
    );
  };
  const justice = [...(fairness.justice ?? [])];
  const strong: Formula[] = [];
  const fairParts = [
    ...processes.map(({ steps }, process) => ({ steps, moves: { process }, strength: fairness.processes })),
    ...(fairness.steps ?? []).map(({ strength, ...moves }) => ({
      steps: [processes[moves.process].steps[moves.step]],
      moves,
      strength,
    })),
  ];
  for (const { steps, moves, strength } of fairParts.filter((part) => part.strength !== "none")) {
    const condition = enabled(steps);
    const taken: Formula = { op: "moves", ...moves };
    justice.push(compound("or", taken, holds(table.not(condition))));
    if (strength === "strong") strong.push(compound("or", compound("not", often(holds(condition))), often(taken)));
  }

  const isExact = !ignoresRepeats(model, fairness);
  const stays = isExact && fairness.deadEnds === "stay";
  const stuck = stays ? table.not(table.or(processes.map(({ steps }) => enabled(steps)))) : undefined;
  const stated: Fairness = { processes: "none", justice, compassion: fairness.compassion, deadEnds: "discard" };
  const conditions = stuck === undefined ? [] : [stuck];
  const note = (condition: ExprId): ExprId => (conditions.push(condition), condition);
  mapFairnessConditions(stated, note);
  const premise = strong.length > 0 ? mapConditions(compound("and", ...strong), note) : undefined;
  for (const property of temporal) mapPropertyConditions(property, note);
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
