// What each engine does with a temporal property.
import { asLinear, formulasOf } from "../../model/formulas";
import type { Model, TemporalProperty } from "../../model/types";
import { namesOfOrder } from "../../symbolic/named-order";
import type { Answer } from "../engine";
import { withProvenRanges } from "../layers/preparation";
import type { Run } from "../run";
import type { EngineOptions, PropertyResult } from "../types";
import { decideBranching } from "./branching";
import { decideLinear, searchGlobally } from "./ltl";
import { searchModularly } from "./modular";
import { hasShortBounds, LONGEST_BOUND } from "./normal-form";
import { type PathJob, PathSystem } from "./path-system";
import { watchingTrigger } from "./trigger";
import { traitsOf } from "../traits";

const ADVICE = "use saturation, afr or auto";

/** Goes with an answer from the fixpoints over all states, if they are not this engine's own. */
export function creditFor({ engine }: EngineOptions): Pick<PropertyResult, "answeredBy"> {
  const answeredBy = traitsOf(engine).breadthFirst ? "afr" : "saturation";
  return engine === answeredBy ? {} : { answeredBy };
}

export function encodePaths(run: Run, model: Model, asked: TemporalProperty[], options: EngineOptions): PathSystem {
  const { engine, order, reportOrder } = options;
  const { saturates, breadthFirst } = traitsOf(engine);
  // Proving ranges takes all the reachable states, which the other engines may do without.
  const proven = saturates ? withProvenRanges(run, model, options) : { model };
  const isInterleaved = saturates && model.processes.length > 1 && run.reorders && !reportOrder;
  const style = proven.style ?? (isInterleaved ? { oneHot: true, settled: true } : undefined);
  return new PathSystem(run.bdd, model, proven.model, asked, { saturates: !breadthFirst, order, style });
}

/** The thread-modular engines take CTL as the LTL that says the same. */
export function asAsked(property: TemporalProperty, { engine }: EngineOptions): TemporalProperty {
  const linear =
    traitsOf(engine).modular && property.kind === "ctl" && !property.initially && asLinear(property.formula);
  if (!linear || !linear.isExact || !hasShortBounds(linear.formula)) return property;
  return { name: property.name, kind: "ltl", formula: linear.formula };
}

/** The answer to a property that the engine cannot decide. */
export function refusalOf(asked: TemporalProperty, { engine }: EngineOptions): Answer | undefined {
  const { algorithm, modular } = traitsOf(engine);
  const unknown = (reason: string): Answer => ({ verdict: "unknown", reason });
  if (!algorithm) return unknown(`the engine ${engine} decides invariants only; ${ADVICE}`);
  if (!isBranching(asked) && !formulasOf(asked).every(hasShortBounds))
    return unknown(`a bound in LTL can be at most ${LONGEST_BOUND}; count the steps in a variable of the model`);
  if (!modular || !isBranching(asked)) return undefined;
  const what = asked.kind === "compute" ? "measure paths" : "decide a CTL formula that says more than LTL can";
  return unknown(`the engine ${engine} looks at one process at a time, and so cannot ${what}; ${ADVICE}`);
}

export function decide(job: PathJob, asked: TemporalProperty, options: EngineOptions): Answer {
  const traits = traitsOf(options.engine);
  const { modular } = traits;
  const search = watchingTrigger(modular ? searchModularly(traits) : searchGlobally, asked, !modular);
  const answer = isBranching(asked) ? decideBranching(job, asked) : decideLinear(job, asked, search);
  const { model, system } = job.paths;
  // Recorders are no variables of the user's, and would show in both of these.
  const isPlain = system.model.variables.length === model.variables.length;
  const counts = options.count && isPlain && !modular && answer.verdict === "pass";
  return {
    ...answer,
    ...(!modular && creditFor(options)),
    ...(counts && { states: String(system.encoding.countStates(job.paths.reachable())) }),
    ...(options.reportOrder && isPlain && { order: namesOfOrder(model, system.encoding.currentOrder()) }),
  };
}

function isBranching({ kind }: TemporalProperty): boolean {
  return kind === "ctl" || kind === "compute";
}
