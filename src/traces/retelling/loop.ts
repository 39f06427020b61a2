import { Evaluator, type Valuation } from "../../model/evaluator";
import { conditionsIn, isPropositional, speaksOfStep } from "../../model/formulas";
import type { Loop } from "../../model/trace";
import type { Formula, Model } from "../../model/types";
import { type Move, variablesIn } from "./moves";

/** Who does what in the loop of a lasso. `broken` is the formula that it is a counterexample to. */
export function loopOf(model: Model, first: Valuation, moves: readonly Move[], start: number, broken?: Formula): Loop {
  const states = [first, ...moves.map(({ after }) => after)].map((state) => new Evaluator(model, { state }));
  const running = new Set(moves.slice(start).map(({ process }) => process));
  const inLoop = states.slice(start, -1);
  const [blocked, passedOver]: string[][] = [[], []];
  for (const [process, { name, steps }] of model.processes.entries()) {
    if (running.has(process)) continue;
    const enabled = steps.filter(({ guard }) => inLoop.some((state) => state.outcome(guard) === true));
    if (enabled.length === 0) blocked.push(name);
    // Whether a step with constraints could be taken is not known from its guard.
    else if (enabled.some(({ constraints }) => !constraints?.length)) passedOver.push(name);
  }
  const starvation = broken && starvationIn(model, states, start, broken);
  return { start, blocked, passedOver, ...(starvation && { starvation }) };
}

/** Reads `G (a → F b)` and `G F b`, their CTL forms and conjunctions of them, and finds the wait that never ends. */
function starvationIn(model: Model, states: readonly Evaluator[], start: number, formula: Formula): Loop["starvation"] {
  for (const always of operands(formula, "and")) {
    if ((always.op !== "G" && always.op !== "AG") || always.within) continue;
    for (const demand of operands(always.args[0], "and")) {
      const ways = operands(demand, "or");
      const later = ways.find((way) => (way.op === "F" || way.op === "AF") && !way.within);
      if (!later || !("args" in later)) continue;
      const [response, excuses] = [later.args[0], ways.filter((way) => way !== later)];
      if (![response, ...excuses].every((part) => isAboutOneState(model, part))) continue;
      const answered = states.findLastIndex((state) => holds(response, state));
      const since = states.findIndex((state, at) => at > answered && !excuses.some((excuse) => holds(excuse, state)));
      if (answered >= start || since < 0) continue;
      const process = soleOwner(model, excuses) ?? soleOwner(model, [response]);
      return { since, ...(process !== undefined && { process }) };
    }
  }
  return undefined;
}

function operands(formula: Formula, op: "and" | "or"): readonly Formula[] {
  return formula.op === op ? formula.args.flatMap((operand) => operands(operand, op)) : [formula];
}

function isAboutOneState(model: Model, formula: Formula): boolean {
  return isPropositional(formula) && !speaksOfStep(model.expressions, formula);
}

function holds(formula: Formula, state: Evaluator): boolean {
  if (!("args" in formula)) return formula.op === "holds" && state.outcome(formula.condition) === true;
  const values = formula.args.map((operand) => holds(operand, state));
  if (formula.op === "not") return !values[0];
  if (formula.op === "iff") return values[0] === values[1];
  return formula.op === "and" ? !values.includes(false) : values.includes(true);
}

/** The one process whose locals the formulas read. */
function soleOwner(model: Model, formulas: readonly Formula[]): string | undefined {
  const owners = new Set(variablesIn(model, conditionsIn(formulas)).flatMap((at) => model.variables[at].owner ?? []));
  return owners.size === 1 && model.processes.length > 1 ? model.processes[[...owners][0]].name : undefined;
}
