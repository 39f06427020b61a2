import { ExpressionTable } from "../../model/expression-table";
import type { ExprId, Model, Site, Step } from "../../model/types";
import { append } from "../../support/collections";
import type { Coverage, EngineOptions, Unreached } from "../types";
import { type Checker, resultsOf, verdictOnly } from "./layer";

/** Whether a reachable state may enable the step and, if there is one, meet the condition. In doubt it says yes. */
export type MayRun = (step: Step, when?: ExprId) => boolean;

/** What never runs: the lines and labels of steps that list what they visit, and otherwise the steps themselves. */
export function unreachedIn(model: Model, mayRun: MayRun): Unreached[] {
  const { processes, sites = [] } = model;
  const visited = new Set<number>();
  const idle = new Map<string, { process: string; step: Step }[]>();
  let listsVisits = false;
  for (const { name: process, steps } of processes) {
    const taken = new Set<string>();
    const untaken = new Map<string, Step>();
    for (const step of steps) {
      const visits = step.visits?.filter(({ site }) => !visited.has(site));
      listsVisits ||= visits !== undefined;
      if (visits?.length === 0) continue;
      if (!mayRun(step)) {
        if (!visits) untaken.set(step.name, step);
        continue;
      }
      taken.add(step.name);
      if (!visits && step.site !== undefined) visited.add(step.site);
      for (const { site, when } of visits ?? []) if (when === undefined || mayRun(step, when)) visited.add(site);
    }
    // A rewrite may split a step into several of one name.
    for (const [name, step] of untaken) if (!taken.has(name)) append(idle, `${step.site} ${name}`, { process, step });
  }
  const steps = [...idle.values()].map((alike): Unreached => {
    const { name, site } = alike[0].step;
    const place = site === undefined ? undefined : sites[site].place;
    return { kind: "step", name, processes: alike.map(({ process }) => process), ...(place && { place }) };
  });
  return [...(listsVisits ? unvisited(sites, visited) : []), ...steps];
}

/** A line or a label is listed once, and only if none of its sites is visited. */
function unvisited(sites: readonly Site[], visited: ReadonlySet<number>): Unreached[] {
  const keyOf = ({ place, label }: Site): string => JSON.stringify([place.file, place.line, label]);
  const settled = new Set([...visited].map((site) => keyOf(sites[site])));
  const inOrder = sites.toSorted((a, b) => a.place.line - b.place.line || a.place.column - b.place.column);
  return inOrder.flatMap((site): Unreached[] => {
    if (settled.has(keyOf(site))) return [];
    settled.add(keyOf(site));
    const { place, label } = site;
    return [
      label === undefined ? { kind: "line", name: place.text.trim(), place } : { kind: "label", name: label, place },
    ];
  });
}

/** With the option `coverage`, gives every verdict an exact list, from a search of its own if the engine has none. */
export function withAskedCoverage(next: Checker): Checker {
  return (model, options, report) => {
    if (!options.coverage) return next(model, options, report);
    const results = resultsOf(next, model, options);
    const known = results.flatMap(({ coverage }) => coverage ?? []);
    const isWanted = results.some(({ verdict }) => verdict !== "limit");
    const coverage =
      known.find(({ exact }) => exact) ?? (isWanted ? explore(next, model, options) : undefined) ?? known[0];
    for (const result of results) report(coverage && result.verdict !== "limit" ? { ...result, coverage } : result);
  };
}

function explore(next: Checker, model: Model, options: EngineOptions): Coverage | undefined {
  const table = new ExpressionTable(model.expressions);
  const invariants = [{ name: "coverage", condition: table.constant(true) }];
  const search = { ...verdictOnly(options), engine: "saturation", coverage: true, simplify: options.simplify } as const;
  return resultsOf(next, { ...model, expressions: table.nodes, invariants, temporal: undefined }, search)[0].coverage;
}
