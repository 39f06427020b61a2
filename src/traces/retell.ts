import { conditionsIn, formulasOf } from "../model/formulas";
import { Narrator } from "./retelling/annotate";
import { loopOf } from "./retelling/loop";
import { type Move, movesOf, valuationOf, variablesIn } from "./retelling/moves";
import { reorder, reorderLasso } from "./retelling/reorder";
import type { ExprId, Invariant, Model, TemporalProperty, Trace } from "../model/types";

type Property = Invariant | TemporalProperty;

/** As much of a result as retelling reads and writes. */
interface Answer {
  readonly property: string;
  readonly verdict: string;
  readonly trace?: Trace;
  readonly loopStart?: number;
  readonly reads?: readonly string[];
}

/**
 * Makes a result's trace easy to follow, while the model is at hand: it switches threads seldom, names its source lines
 * and says what its loop does. Its length, its last state and what it shows of the property stay as they were.
 */
export function retell<Result extends Answer>(model: Model, result: Result): Result {
  const { trace, loopStart } = result;
  const property = [...model.invariants, ...(model.temporal ?? [])].find(({ name }) => name === result.property);
  const found = trace?.length ? movesOf(model, trace) : undefined;
  if (!trace || !property || !found) return result;

  const first = valuationOf(model, trace[0]);
  const moves = simplest(model, found, property, loopStart);
  const entries = new Narrator(model).trace(first, moves);
  if (loopStart !== undefined) {
    const broken = result.verdict === "fail" && "formula" in property ? property.formula : undefined;
    entries.push({ ...entries.pop()!, loop: loopOf(model, first, moves, loopStart, broken) });
  }
  const reads = variablesIn(model, conditionsOf(property)).map((variable) => model.variables[variable].name);
  return { ...result, trace: entries, reads };
}

/** The same for a trace of which only the last state matters, such as one that leads to a fault. */
export function retellTrace(model: Model, trace: Trace): Trace {
  const moves = movesOf(model, trace);
  return moves ? new Narrator(model).trace(valuationOf(model, trace[0]), reorder(model, moves, [])) : trace;
}

function conditionsOf(property: Property): ExprId[] {
  return "condition" in property ? [property.condition] : conditionsIn(formulasOf(property));
}

function simplest(model: Model, moves: Move[], property: Property, loopStart?: number): readonly Move[] {
  if (loopStart !== undefined) {
    return "kind" in property && property.kind === "ltl"
      ? reorderLasso(model, moves, loopStart, property.formula)
      : moves;
  }
  // Any other CTL formula speaks of what could happen from the states on the way.
  const isReachability =
    "formula" in property && property.formula.op === "EF" && property.formula.args[0].op === "holds";
  return "condition" in property || isReachability ? reorder(model, moves, conditionsOf(property)) : moves;
}
