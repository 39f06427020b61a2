// Invariants that count only on fair paths.
import { type Edge, FALSE } from "../../bdd/edge";
import { fromState } from "../../model/interpreter";
import { replay } from "../../traces/replay";
import type { Trace } from "../../model/types";
import { fairHull } from "./fair-hull";
import { regionsFrom } from "./graph";
import type { Answer, PathJob } from "./job";
import { Walker } from "./walker";

/** Whether a fair path goes on from the end of a trace. */
export function endsOnFairPath({ paths, kind }: PathJob, trace: Trace): boolean {
  const { system, model, graph } = paths;
  const last = system.encoding.encodeState(fromState(model, trace[trace.length - 1].state));
  for (const region of regionsFrom(graph, last)) if (fairHull(paths.fairGraph(kind), region) !== FALSE) return true;
  return false;
}

/** Decides a search as the invariant that its target is on no fair path, with a shortest trace if it is. */
export function searchFairPaths({ paths, kind }: PathJob, target: Edge): Answer {
  const { bdd, system, model, graph } = paths;
  const fair = paths.fairStates(kind);
  if (bdd.and(fair, target) === FALSE) return { verdict: "pass" };
  const walker = new Walker(paths, graph);
  const trace = walker.traceOf(walker.shortest(system.initial, walker.into(target), fair)!);
  replay(model, trace);
  return { verdict: "fail", trace };
}
