// A `leadsTo` whose trigger is never reached passes whatever its response says.
import { type Edge, FALSE, TRUE } from "../../bdd/edge";
import { isPropositional } from "../../model/formulas";
import type { Formula, TemporalProperty } from "../../model/types";
import { LimitError } from "../../support/errors";
import { closureByLayers } from "../../symbolic/breadth-first";
import type { CycleSearch } from "./ltl";
import type { PathSystem } from "./path-system";

/** The work that may go into looking near the start, and then everywhere: at least so much, or so many times the rest. */
const WORK = { nearby: 500_000, least: 5_000_000, times: 5 };

/**
 * The observer lets the system run freely until the trigger holds, so the states that a search has reached tell whether
 * it ever does. Unless they are `exact` there may be too many of them, and a trigger among them needs a second look.
 */
export function watchingTrigger(search: CycleSearch, property: TemporalProperty, exact: boolean): CycleSearch {
  return (job, product, fair) => {
    const { paths } = job;
    const cycles = search(job, product, fair);
    const condition = property.kind === "ltl" ? triggerOf(paths.overStates(property.formula)) : undefined;
    if ("verdict" in cycles || cycles.hull !== FALSE || !condition) return cycles;
    job.phase("looking for the trigger");
    const trigger = paths.truth(condition);
    const isMissed = paths.bdd.and(cycles.reached, trigger) === FALSE || (!exact && isOutOfReach(paths, trigger));
    return isMissed ? { verdict: "pass", untriggered: true } : cycles;
  };
}

/** The `p` of `G (p -> F q)`, where both speak of one state. */
function triggerOf(formula: Formula): Formula | undefined {
  const operands = (part: Formula | undefined, op: Formula["op"], count: number): readonly Formula[] =>
    part?.op === op && "args" in part && part.args.length === count && !part.within ? part.args : [];
  const [untriggered, answered] = operands(operands(formula, "G", 1)[0], "or", 2);
  const both = [...operands(untriggered, "not", 1), ...operands(answered, "F", 1)];
  return both.length === 2 && both.every(isPropositional) ? both[0] : undefined;
}

/** False also where finding out would cost too much. */
function isOutOfReach(paths: PathSystem, target: Edge): boolean {
  const { bdd, graph, system } = paths;
  const untilMet = (layer: Edge): Edge => (bdd.and(layer, target) === FALSE ? graph.image(layer) : FALSE);
  const work = Math.max(WORK.least, WORK.times * bdd.operations);
  try {
    const reached =
      bdd.within(WORK.nearby, () => closureByLayers(bdd, system.initial, TRUE, untilMet)) ??
      bdd.within(work, paths.reachable);
    return reached !== undefined && bdd.and(reached, target) === FALSE;
  } catch (error) {
    // The verdict stands without the warning.
    if (error instanceof LimitError) return false;
    throw error;
  }
}
