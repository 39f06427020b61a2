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
import { type Traits, traitsOf } from "../traits";

const ADVICE = "use saturation, afr or auto";

/** What an engine does with a temporal property. */
export class Method {
  /** Goes with an answer from the fixpoints over all states, if they are not this engine's own. */
  readonly credit: Pick<PropertyResult, "answeredBy">;
  private readonly traits: Traits;

  constructor(private readonly options: EngineOptions) {
    const { engine } = options;
    this.traits = traitsOf(engine);
    const answeredBy = this.traits.breadthFirst ? "afr" : "saturation";
    this.credit = engine === answeredBy ? {} : { answeredBy };
  }

  encode(run: Run, model: Model, properties: readonly TemporalProperty[]): PathSystem {
    const { options, traits } = this;
    const { order, reportOrder } = options;
    // Proving ranges takes all the reachable states, which the other engines may do without.
    const proven = traits.saturates ? withProvenRanges(run, model, options) : { model };
    const isInterleaved = traits.saturates && model.processes.length > 1 && run.reorders && !reportOrder;
    const style = proven.style ?? (isInterleaved ? { oneHot: true, settled: true } : undefined);
    return new PathSystem(run.bdd, model, proven.model, properties, { saturates: !traits.breadthFirst, order, style });
  }

  /** The answer to a property that the engine cannot decide. */
  refusalOf(property: TemporalProperty): Answer | undefined {
    const asked = this.asAsked(property);
    const unknown = (reason: string): Answer => ({ verdict: "unknown", reason });
    const { engine } = this.options;
    if (!this.traits.algorithm) return unknown(`the engine ${engine} decides invariants only; ${ADVICE}`);
    if (!isBranching(asked) && !formulasOf(asked).every(hasShortBounds)) {
      return unknown(`a bound in LTL can be at most ${LONGEST_BOUND}; count the steps in a variable of the model`);
    }
    if (!this.traits.modular || !isBranching(asked)) return undefined;
    const what = asked.kind === "compute" ? "measure paths" : "decide a CTL formula that says more than LTL can";
    return unknown(`the engine ${engine} looks at one process at a time, and so cannot ${what}; ${ADVICE}`);
  }

  decide(job: PathJob, property: TemporalProperty): Answer {
    const { options, traits } = this;
    const { modular } = traits;
    const asked = this.asAsked(property);
    const answer = isBranching(asked)
      ? decideBranching(job, asked)
      : decideLinear(job, asked, watchingTrigger(modular ? searchModularly(traits) : searchGlobally, asked, !modular));
    const { model, system } = job.paths;
    // Recorders are no variables of the user's, and would show in both of these.
    const isPlain = system.model.variables.length === model.variables.length;
    const counts = options.count && isPlain && !modular && answer.verdict === "pass";
    return {
      ...answer,
      ...(!modular && this.credit),
      ...(counts && { states: String(system.encoding.countStates(job.paths.reachable())) }),
      ...(options.reportOrder && isPlain && { order: namesOfOrder(model, system.encoding.currentOrder()) }),
    };
  }

  /** The thread-modular engines take CTL as the LTL that says the same. */
  private asAsked(property: TemporalProperty): TemporalProperty {
    const linear =
      this.traits.modular && property.kind === "ctl" && !property.initially ? asLinear(property.formula) : undefined;
    return linear?.isExact && hasShortBounds(linear.formula)
      ? { name: property.name, kind: "ltl", formula: linear.formula }
      : property;
  }
}

function isBranching({ kind }: TemporalProperty): boolean {
  return kind === "ctl" || kind === "compute";
}
