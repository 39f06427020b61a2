import type { Model } from "../model/types";
import type { Algorithm, CheckOptions, EngineOptions } from "./types";

/**
 * What `auto` races, best first. Saturation is quickest where steps are local; breadth-first search stops at a
 * shallow bug and copes with large synchronous steps; refinement ignores locals that do not matter.
 */
export function contenders(model: Model, given: CheckOptions, goal: "check" | "states"): EngineOptions[] {
  const { simplify = true, abstractGlobals = simplify && "wide" } = given;
  const options = goal === "check" ? { ...given, simplify, abstractGlobals } : given;
  // Only refinement has rounds to explain.
  if (goal === "check" && options.explain) return [{ ...options, engine: "tmmcir" }];
  const engines: Algorithm[] = ["saturation", "afr"];
  // Refinement would count its join, not the reachable states.
  const mayRefine = goal === "check" && !options.count && model.processes.length > 1;
  if (mayRefine && model.invariants.some(({ name }) => options.properties?.includes(name) ?? true))
    engines.push("tmmcir");
  // On a single large step the first two search alike, so they differ in their orders instead.
  const keepsOrder = (engine: Algorithm): boolean => engine === "saturation" && model.processes.length === 1;
  return engines.map((engine) => ({ ...options, engine, ...(keepsOrder(engine) && { reorder: false }) }));
}
