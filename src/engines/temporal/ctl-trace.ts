import { type Edge, FALSE, not } from "../../bdd/edge";
import { remembered } from "../../support/remembered";
import { type Lasso, momentsOf, replayLasso, truthOn } from "../../traces/lasso";
import { replay } from "../../traces/replay";
import type { Formula, Model, TemporalProperty, Trace } from "../../model/types";
import type { Labelled } from "./ctl";
import { fairHull } from "./fair-hull";
import { findLoop, lassoOf } from "./fair-loop";
import type { PathSystem } from "./path-system";
import { type Stop, Walker } from "./walker";

/** That a part of a formula has a truth value. */
interface Claim {
  readonly part: Labelled;
  readonly value: boolean;
}

/** What the interpreter is to confirm: a condition's value at these positions of the path. */
interface Fact {
  readonly formula: Formula;
  readonly value: boolean;
  readonly from: number;
  readonly to: number;
}

/** How much of a claim one path can show. */
const enum Shown {
  Nothing,
  Part,
  All,
}

/**
 * A path from a state of `start` that shows why the formula has this value there, as far as one path can: it follows
 * the existential operators, and stops at a claim about all paths. Nothing, if the formula is such a claim itself.
 */
export function explain(paths: PathSystem, property: TemporalProperty, whole: Claim, start: Edge): Partial<Lasso> {
  const { bdd, model } = paths;
  const [fair, live] = [paths.fairGraph("ctl"), paths.fairStates("ctl")];
  const walker = new Walker(paths, fair.graph);
  const shown = showing();
  const facts: Fact[] = [];
  const statesOf = ({ part, value }: Claim): Edge => (value ? part.states : not(part.states));
  // The last stop is chosen as late as possible, while it is the first: until then `here` is a set.
  let [stops, here]: [Stop[], Edge] = [[], start];
  const position = (): number => Math.max(0, stops.length - 1);
  const follow = (path: readonly Stop[]): void => {
    stops = stops.concat(stops.length === 0 ? path : path.slice(1));
    here = walker.setOf(stops[stops.length - 1].point);
  };
  const note = (claim: Claim, from: number, to: number): void => {
    const { part, value } = bare(claim);
    if (part.formula) facts.push({ formula: part.formula, value, from, to });
  };

  let hasShown = false;
  for (let claim = bare(whole); shown(claim) !== Shown.Nothing; claim = bare(claim)) {
    const { part, value } = claim;
    const operands = part.args.map((operand) => ({ part: operand, value }));
    const from = position();
    hasShown ||= part.op !== "and" && part.op !== "or";
    if (part.op === "state") {
      note(claim, from, from);
      break;
    } else if (part.op === "EX") {
      if (stops.length === 0) follow([{ point: bdd.pick(here) }]);
      const last = stops[stops.length - 1];
      follow([last, walker.step(last.point, bdd.and(live, part.args[0].states))!]);
      claim = operands[0];
    } else if (part.op === "EU") {
      follow(walker.path(here, walker.into(part.args[1].states), part.states)!);
      note(operands[0], from, position() - 1);
      claim = operands[1];
    } else if (part.op === "EG") {
      const { stem, cycle } = findLoop(walker, fair, here, part.states, fairHull(fair, part.states));
      follow(stem);
      note(operands[0], from, position() + cycle.length);
      const lasso = lassoOf(walker, { stem: stops, cycle });
      replayLasso(model, property, lasso);
      confirm(model, lasso.trace, facts);
      return lasso;
    } else if (needsAll(claim)) {
      for (const operand of operands) note(operand, from, from);
      const temporal = operands.filter((operand) => bare(operand).part.op !== "state");
      claim = best(temporal.length > 0 ? temporal : operands, shown);
      hasShown ||= temporal.length === 0;
    } else {
      const possible = operands.filter((operand) => bdd.and(here, statesOf(operand)) !== FALSE);
      claim = best(possible, shown);
      here = bdd.and(here, statesOf(claim));
    }
  }
  if (!hasShown) return {};
  const trace = walker.traceOf(stops.length > 0 ? stops : [{ point: bdd.pick(here) }]);
  replay(model, trace);
  confirm(model, trace, facts);
  // A path that takes a step at a dead end repeats it.
  return stops.slice(1).some(({ mover }) => !mover) ? { trace, loopStart: trace.length - 1 } : { trace };
}

function bare(claim: Claim): Claim {
  return claim.part.op === "not" ? bare({ part: claim.part.args[0], value: !claim.value }) : claim;
}

function needsAll({ part, value }: Claim): boolean {
  return part.op === (value ? "and" : "or");
}

function best(claims: readonly Claim[], shown: (claim: Claim) => Shown): Claim {
  return claims.reduce((a, b) => (shown(b) > shown(a) ? b : a));
}

function showing(): (claim: Claim) => Shown {
  const known = [new Map<Labelled, Shown>(), new Map<Labelled, Shown>()];
  const shown = (claim: Claim): Shown => {
    const { part, value } = bare(claim);
    const isConnective = part.op === "and" || part.op === "or";
    if (part.op === "state" || (part.op === "EX" && value)) return Shown.All;
    if (part.op === "opaque" || (!isConnective && !value)) return Shown.Nothing;
    return remembered(known[+value], part, () => {
      const operands = part.args.map((operand) => shown({ part: operand, value }));
      if (isConnective && operands.every((operand) => operand === Shown.Nothing)) return Shown.Nothing;
      return operands.every((operand) => operand === Shown.All) ? Shown.All : Shown.Part;
    });
  };
  return shown;
}

function confirm(model: Model, trace: Trace, facts: readonly Fact[]): void {
  const last = trace.length - 1;
  const moments = momentsOf(model, { trace, loopStart: last });
  for (const { formula, value, from, to } of facts) {
    const stretch = moments.slice(Math.min(from, last), Math.min(to, last) + 1);
    if (from <= to && truthOn(formula, stretch, 0).values.includes(!value))
      throw new Error("The trace does not replay: a condition of the formula does not have the value it was found to.");
  }
}
