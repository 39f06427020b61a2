import { Evaluator } from "../../model/evaluator";
import { conditionsIn, speaksOfStep, subformulas } from "../../model/formulas";
import { nodesUnder, rootsOf } from "../../model/graph";
import type { ExprId, Formula, Model } from "../../model/types";
import { commute } from "./commute";
import { type Move, switchesIn, variablesIn } from "./moves";
import { rerun } from "./rerun";

/** The operators whose truth does not depend on how often a state repeats. */
const IGNORE_STUTTERING = new Set(["holds", "not", "and", "or", "iff", "F", "G", "U", "V", "O", "H", "S", "T"]);

/**
 * The same steps between the same two states, with as few switches of thread as can be found. The conditions go
 * through the same values in the same order, so that a property made of them says the same of both.
 */
export function reorder(model: Model, moves: readonly Move[], conditions: readonly ExprId[]): readonly Move[] {
  const fewest = new Set(moves.map(({ process }) => process)).size - 1;
  if (switchesIn(moves) <= Math.max(0, fewest)) return moves;
  const history = historyOf(model, moves, conditions);
  const agrees = (other: readonly Move[]): boolean => historyOf(model, other, conditions) === history;

  const free = commute(model, moves);
  const commuted = agrees(free) ? free : commute(model, moves, new Set(variablesIn(model, conditions)));
  const best = switchesIn(commuted) < switchesIn(moves) ? commuted : moves;
  const again = switchesIn(best) > fewest && arePlain(model, moves) ? rerun(model, best) : undefined;
  return again && agrees(again) ? again : best;
}

/** Reorders the stem and the loop apart, and only where the lasso is sure to stay fair and to break the formula. */
export function reorderLasso(model: Model, moves: readonly Move[], start: number, formula: Formula): readonly Move[] {
  const { justice = [], compassion = [], steps = [] } = model.fairness ?? {};
  const formulas = [formula, ...justice, ...compassion.flat()];
  const conditions = conditionsIn(formulas);
  const safe =
    subformulas(formulas).every((part) => IGNORE_STUTTERING.has(part.op) && !("within" in part && part.within)) &&
    !formulas.some((part) => speaksOfStep(model.expressions, part)) &&
    model.processes.every((process) => process.steps.every((step) => !step.constraints?.length));
  if (!safe) return moves;

  const loop = moves.slice(start);
  const running = new Set(loop.map(({ process }) => process));
  const guards = [
    ...model.processes.flatMap((process, at) => (running.has(at) ? [] : process.steps)),
    ...steps.map(({ process, step }) => model.processes[process].steps[step]),
  ].map(({ guard }) => guard);
  return [...reorder(model, moves.slice(0, start), conditions), ...reorder(model, loop, [...conditions, ...guards])];
}

/** The values of the conditions along the moves, without repeats. */
function historyOf(model: Model, moves: readonly Move[], conditions: readonly ExprId[]): string {
  const rows = [moves[0].before, ...moves.map(({ after }) => after)].map((state) => {
    const evaluator = new Evaluator(model, { state });
    const outcomes = conditions.map((condition) => evaluator.outcome(condition));
    return outcomes.map((outcome) => (typeof outcome === "boolean" ? Number(outcome) : "?")).join("");
  });
  return rows.filter((row, at) => row !== rows[at - 1]).join();
}

function arePlain(model: Model, moves: readonly Move[]): boolean {
  const steps = [...new Set(moves.map(({ step }) => step))];
  const nodes = [...nodesUnder(model.expressions, steps.flatMap(rootsOf))];
  return steps.every((step) => !step.constraints?.length) && nodes.every(({ op }) => op !== "next");
}
