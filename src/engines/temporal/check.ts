import { type Edge, FALSE } from "../../bdd/edge";
import type { ManagerOptions } from "../../bdd/memory";
import { fairnessFor, isFairEverywhere } from "../../model/fairness";
import { fromState } from "../../model/interpreter";
import type { PropertyKind } from "../../model/properties";
import type { Trace } from "../../model/trace";
import type { Model } from "../../model/types";
import { LimitError } from "../../support/errors";
import { once } from "../../support/once";
import { remembered } from "../../support/remembered";
import { replay } from "../../traces/replay";
import type { Answer } from "../engine";
import { Run } from "../run";
import type { EngineHooks, EngineOptions, PropertyResult } from "../types";
import { fairHull } from "./fair-hull";
import { regionsFrom } from "./graph";
import { asAsked, creditFor, decide, encodePaths, refusalOf } from "./method";
import type { PathJob } from "./path-system";
import type { Search } from "./searches";
import { Walker } from "./walker";

/** The work that may go into learning whether a `pass` is vacuous: at least so much, or so many times the verdict's. */
const VACUITY = { least: 5_000_000, times: 5 };

/** A search that was decided over all reachable states, though only those on a fair path count. */
export interface Unconfirmed {
  readonly search: Search;
  readonly kind: "ltl" | "ctl";
  readonly result: PropertyResult;
}

/**
 * Settles what is unconfirmed and decides a model's temporal properties, all on one encoding of it. A limit is a
 * verdict; a mistake in the model is thrown.
 */
export function checkTemporal(
  model: Model,
  options: EngineOptions,
  hooks: EngineHooks,
  stress: ManagerOptions["stress"],
  unconfirmed: readonly Unconfirmed[],
): void {
  const { temporal = [] } = model;
  const run = new Run(options, hooks, stress);
  const spent = unconfirmed.reduce((most, { result }) => Math.max(most, result.operations ?? 0), 0);
  const searched = unconfirmed.map(({ search, kind }) => ({ name: search.name, kind, formula: search.target }));
  const paths = once(() => encodePaths(run, model, [...searched, ...temporal], options));
  const phase = (text: string): void => run.phase(text);
  const jobFor = (kind: PropertyKind, details = {}): PathJob => ({ paths: paths(), kind, details, phase });

  const vacuity = new Map<PropertyKind, boolean>();
  const isVacuous = (kind: PropertyKind): boolean => {
    const { initial, bdd } = paths().system;
    if (isFairEverywhere(model, fairnessFor(model, kind))) return initial === FALSE;
    run.phase("looking for a fair path");
    const work = Math.max(VACUITY.least, VACUITY.times * (spent + run.operations));
    const fairStarts = (): Edge => bdd.and(initial, paths().fairStates(kind));
    return remembered(vacuity, kind, () => bdd.within(work, fairStarts) === FALSE);
  };

  let limit: Answer | undefined;
  /** After one limit, nothing more is tried. */
  const attempt = <T>(work: () => T): T | undefined => {
    try {
      return limit ? undefined : paths().bdd.briefly(work);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      limit = { verdict: "limit", limit: error.limit, reason: error.message };
      return undefined;
    }
  };
  const report = (property: string, kind: PropertyKind, decided: Answer | undefined, details = {}): void => {
    const answer = decided ?? limit!;
    const mayBeVacuous = !answer.trace && (answer.verdict === "pass" || answer.verdict === "fail");
    const vacuous = mayBeVacuous && attempt(() => isVacuous(kind));
    hooks.onResult?.({
      property,
      ...(run.reorders && { reorderings: run.bdd.reorderings }),
      ...details,
      ...answer,
      ...(vacuous && { vacuous }),
      seconds: run.seconds,
      peakNodes: run.peakNodes,
      operations: run.operations,
    });
  };

  const settle = ({ search, kind, result }: Unconfirmed): Answer => {
    run.phase("looking for a fair path");
    const job = jobFor(kind);
    // With temporal properties to come, all the fair states will be needed anyway.
    const isConfirmed = temporal.length === 0 && endsOnFairPath(job, result.trace!);
    return isConfirmed ? result : { ...searchFairPaths(job, job.paths.truth(search.target)), ...creditFor(options) };
  };

  for (const each of unconfirmed) {
    const { result, kind } = each;
    report(result.property, kind, result.verdict === "pass" ? result : attempt(() => settle(each)));
  }
  for (const property of temporal) {
    const kind = property.kind === "never" ? "ltl" : property.kind;
    const [asked, details] = [asAsked(property, options), {}];
    const answer = refusalOf(asked, options) ?? attempt(() => decide(jobFor(kind, details), asked, options));
    report(property.name, kind, answer, details);
  }
}

/** Whether a fair path goes on from the end of a trace. */
function endsOnFairPath({ paths, kind }: PathJob, trace: Trace): boolean {
  const { system, model, graph } = paths;
  const last = system.encoding.encodeState(fromState(model, trace[trace.length - 1].state));
  for (const region of regionsFrom(graph, last)) if (fairHull(paths.fairGraph(kind), region) !== FALSE) return true;
  return false;
}

/** Decides a search as the invariant that its target is on no fair path, with a shortest trace if it is. */
function searchFairPaths({ paths, kind }: PathJob, target: Edge): Answer {
  const { bdd, system, model, graph } = paths;
  const fair = paths.fairStates(kind);
  if (bdd.and(fair, target) === FALSE) return { verdict: "pass" };
  const walker = new Walker(paths, graph);
  const trace = walker.traceOf(walker.shortest(system.initial, walker.into(target), fair)!);
  replay(model, trace);
  return { verdict: "fail", trace };
}
