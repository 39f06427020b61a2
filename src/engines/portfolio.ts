import type { Model } from "../model/types";
import type { Algorithm, CheckOptions, EngineOptions } from "./types";

/**
 * What `auto` races, best first. Saturation is quickest where steps are local; breadth-first search stops at a
 * shallow bug and copes with large synchronous steps; refinement ignores locals that do not matter; explicit search
 * needs no good order.
 */
export function contenders(model: Model, given: CheckOptions, goal: "check" | "states"): EngineOptions[] {
  const { simplify = true, abstractGlobals = simplify && "wide" } = given;
  const options = goal === "check" ? { ...given, simplify, abstractGlobals } : given;
  // Only refinement has rounds to explain.
  if (goal === "check" && options.explain) return [{ ...options, engine: "tmmcir" }];

  const interleaves = model.processes.length > 1 || model.processes[0]?.steps.length > 1;
  const asksInvariant = model.invariants.some(({ name }) => options.properties?.includes(name) ?? true);
  // Explicit search meets a constraint by trying values, which mostly just slows its rivals.
  const isConstrained = model.processes.some(({ steps }) => steps.some((step) => step.constraints?.length));
  const enumerates =
    interleaves &&
    !isConstrained &&
    !options.certificate &&
    !options.reportOrder &&
    (goal === "states" || asksInvariant);
  const entries: [Algorithm, boolean, CheckOptions?][] = [
    // On a single large step this and `afr` search alike, so they differ in their orders instead.
    ["saturation", true, interleaves ? {} : { reorder: false }],
    // With no bug to stop at, it would only keep explicit search from its core.
    ["afr", goal === "check" || !enumerates],
    // Refinement would count its join, not the reachable states.
    ["tmmcir", goal === "check" && !options.count && model.processes.length > 1 && asksInvariant, { probe: false }],
    ["explicit", enumerates, { abstractGlobals: false }],
  ];
  return entries.flatMap(([engine, enters, own]) => (enters ? { ...options, ...own, engine } : []));
}
