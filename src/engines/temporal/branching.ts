import { type Edge, FALSE, not } from "../../bdd/edge";
import { asLinear } from "../../model/formulas";
import type { TemporalProperty } from "../../model/types";
import { layersFrom } from "../../symbolic/breadth-first";
import type { Answer } from "../engine";
import type { PropertyResult } from "../types";
import { label } from "./ctl";
import { explain } from "./ctl-trace";
import { decideLinear, searchGlobally } from "./ltl";
import { hasShortBounds } from "./normal-form";
import type { PathJob } from "./path-system";

/** Decides a CTL formula in the initial states that lie on a fair path, or works out a `compute`. */
export function decideBranching(job: PathJob, property: TemporalProperty): Answer {
  const { paths } = job;
  const { bdd } = paths;
  job.phase("exploring");
  const live = paths.fairStates("ctl");
  job.phase("labelling");
  if (property.kind === "compute") {
    const [from, to] = [property.from, property.to].map((formula) => label(paths, formula).states);
    const measure = property.extreme === "min" ? fewestSteps : mostSteps;
    return { verdict: "pass", value: measure(job, live, from, to) };
  }
  if (property.kind !== "ctl") throw new TypeError(`${property.name} is not a branching property`);

  const part = label(paths, property.formula);
  const initial = bdd.and(paths.system.initial, live);
  const value =
    property.initially === "some"
      ? bdd.and(initial, part.states) !== FALSE
      : bdd.without(initial, part.states) === FALSE;
  const start = bdd.and(initial, value ? part.states : not(part.states));
  job.phase("finding a trace");
  // Such a formula may need several paths to break it, but if one is enough, that is the one to show.
  const linear = value || property.initially ? undefined : asLinear(property.formula);
  if (linear && !linear.isExact && hasShortBounds(linear.formula)) {
    const answer = decideLinear(job, { name: property.name, kind: "ltl", formula: linear.formula }, searchGlobally);
    if (answer.verdict === "fail") return answer;
  }
  const isWorthShowing = start !== FALSE && (!value || property.formula.op.startsWith("E"));
  return {
    verdict: value ? "pass" : "fail",
    ...(isWorthShowing && explain(paths, property, { part, value }, start)),
  };
}

type Measure = (job: PathJob, live: Edge, from: Edge, to: Edge) => PropertyResult["value"];

const fewestSteps: Measure = ({ paths: { bdd, graph } }, live, from, to) => {
  for (const { depth, frontier } of layersFrom(bdd, bdd.and(live, from), (set) => bdd.and(graph.image(set), live)))
    if (bdd.and(frontier, to) !== FALSE) return depth;
  return "infinity";
};

/** As in NuSMV, a cycle that avoids `to` makes it infinite even if going round it for ever is unfair. */
const mostSteps: Measure = ({ paths }, live, from, to) => {
  const { bdd, graph } = paths;
  const known = live === FALSE ? paths.reachable() : live;
  if (bdd.and(known, from) === FALSE || bdd.and(known, to) === FALSE) return "undefined";
  const mark = bdd.mark();
  let avoiding = bdd.without(live, to);
  for (let steps = 0; ; steps++) {
    if (bdd.and(avoiding, from) === FALSE) return steps;
    const longer = bdd.and(avoiding, graph.preimage(avoiding));
    if (longer === avoiding) return "infinity";
    bdd.release(mark, [(avoiding = longer)]);
  }
};
