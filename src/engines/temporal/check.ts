import { FALSE } from "../../bdd/edge";
import type { ManagerOptions } from "../../bdd/memory";
import { fairnessFor, isFairEverywhere } from "../../model/fairness";
import { asLinear, formulasOf } from "../../model/formulas";
import type { PropertyKind } from "../../model/properties";
import type { Model, TemporalProperty } from "../../model/types";
import { LimitError } from "../../support/errors";
import { lazy, once } from "../../support/lazy";
import { namesOfOrder } from "../../symbolic/named-order";
import { withProvenRanges } from "../preparation";
import { Run } from "../run";
import type { EngineHooks, EngineOptions, PropertyResult } from "../types";
import type { Answer, PathJob } from "./job";
import { hasShortBounds, LONGEST_BOUND } from "./normal-form";
import { PathSystem } from "./path-system";
import { endsOnFairPath, searchFairPaths } from "./safety";
import type { Search } from "./searches";

const { decideBranching } = lazy<typeof import("./branching")>(() => require("./branching"));
const { decideLinear, searchGlobally } = lazy<typeof import("./ltl")>(() => require("./ltl"));
const { searchModularly } = lazy<typeof import("./modular")>(() => require("./modular"));

/** The work that may go into learning whether a `pass` is vacuous: at least so much, or so many times the verdict's. */
const VACUITY = { least: 5_000_000, times: 5 };

/** A search that was decided over all reachable states, though only those on a fair path count. */
export interface Doubt {
  readonly search: Search;
  readonly kind: "ltl" | "ctl";
  readonly result: PropertyResult;
}

/**
 * Settles the doubts and decides a model's temporal properties, all on one encoding of it. A limit is a verdict; a
 * mistake in the model is thrown.
 */
export function checkTemporal(
  model: Model,
  options: EngineOptions,
  hooks: EngineHooks = {},
  stress?: ManagerOptions["stress"],
  doubts: readonly Doubt[] = [],
): PropertyResult[] {
  const { temporal = [] } = model;
  const { engine } = options;
  const run = new Run(options, hooks, stress);
  const results: PropertyResult[] = [];
  const spent = doubts.reduce((most, { result }) => Math.max(most, result.operations ?? 0), 0);
  const isModular = engine === "tmmc" || engine === "tmmcir" || engine === "split";
  const saturates = engine !== "afr" && engine !== "mono";
  const fixpoints = saturates ? "saturation" : "afr";
  const byFixpoints = engine === fixpoints ? {} : ({ answeredBy: fixpoints } as const);

  const paths = once(() => {
    const searched = doubts.map(({ search, kind }) => ({ name: search.name, kind, formula: search.target }));
    // Proving ranges takes all the reachable states, which the other engines may do without.
    const isSaturation = engine === "saturation";
    const { model: narrowed, style } = isSaturation
      ? withProvenRanges(run, model, options)
      : { model, style: undefined };
    const isFree = isSaturation && run.reorders && !options.reportOrder;
    const plain = isFree && model.processes.length > 1 ? { oneHot: true, settled: true } : undefined;
    const settings = { saturates, order: options.order, style: style ?? plain };
    return new PathSystem(run.bdd, model, narrowed, [...searched, ...temporal], settings);
  });
  const jobFor = (kind: PropertyKind, details = {}): PathJob => ({
    paths: paths(),
    kind,
    details,
    phase: (text) => run.phase(text),
  });

  const vacuity = new Map<PropertyKind, boolean>();
  const isVacuous = (kind: PropertyKind): boolean => {
    const { initial, bdd } = paths().system;
    if (isFairEverywhere(model, fairnessFor(model, kind))) return initial === FALSE;
    run.phase("looking for a fair path");
    const work = Math.max(VACUITY.least, VACUITY.times * (spent + run.operations));
    if (!vacuity.has(kind))
      vacuity.set(kind, bdd.within(work, () => bdd.and(initial, paths().fairStates(kind))) === FALSE);
    return vacuity.get(kind)!;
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
    results.push({
      property,
      ...details,
      ...answer,
      ...(vacuous && { vacuous }),
      seconds: run.seconds,
      peakNodes: run.peakNodes,
      operations: run.operations,
    });
    hooks.onResult?.(results[results.length - 1]);
  };

  const settle = ({ search, kind, result }: Doubt): Answer => {
    run.phase("looking for a fair path");
    const job = jobFor(kind);
    // With temporal properties to come, all the fair states will be needed anyway.
    const isConfirmed = temporal.length === 0 && endsOnFairPath(job, result.trace!);
    return isConfirmed ? result : { ...searchFairPaths(job, job.paths.truth(search.target)), ...byFixpoints };
  };
  const decide = (asked: TemporalProperty, kind: PropertyKind, details: PathJob["details"]): Answer => {
    const job = jobFor(kind, details);
    const answer = isBranching(asked)
      ? decideBranching(job, asked)
      : decideLinear(job, asked, isModular ? searchModularly(engine) : searchGlobally);
    const { encoding } = job.paths.system;
    const own = encoding.model.variables.length === model.variables.length;
    const counts = options.count && !isModular && own && answer.verdict === "pass";
    return {
      ...answer,
      ...(!isModular && byFixpoints),
      ...(counts && { states: String(encoding.countStates(job.paths.reachable())) }),
      ...(options.reportOrder && own && { order: namesOfOrder(model, encoding.currentOrder()) }),
      ...(run.reorders && { reorderings: run.bdd.reorderings }),
    };
  };

  for (const doubt of doubts) {
    const { result, kind } = doubt;
    report(result.property, kind, result.verdict === "pass" ? result : attempt(() => settle(doubt)));
  }
  for (const property of temporal) {
    const [kind, details] = [property.kind === "never" ? "ltl" : property.kind, {}] as const;
    const asked = isModular ? asLinearProperty(property) : property;
    const reason = obstacleTo(asked, options, isModular);
    report(
      property.name,
      kind,
      reason ? { verdict: "unknown", reason } : attempt(() => decide(asked, kind, details)),
      details,
    );
  }
  return results;
}

function isBranching({ kind }: TemporalProperty): boolean {
  return kind === "ctl" || kind === "compute";
}

function asLinearProperty(property: TemporalProperty): TemporalProperty {
  const linear = property.kind === "ctl" && !property.initially ? asLinear(property.formula) : undefined;
  return linear?.isExact ? { name: property.name, kind: "ltl", formula: linear.formula } : property;
}

/** Why the engine cannot decide a property, if it cannot. */
function obstacleTo(property: TemporalProperty, { engine }: EngineOptions, isModular: boolean): string | undefined {
  const advice = "use saturation, afr or auto";
  if ((engine as string) === "explicit") return `the engine explicit decides invariants only; ${advice}`;
  if (isBranching(property)) {
    const what = property.kind === "compute" ? "measure paths" : "decide a CTL formula that says more than LTL can";
    return isModular
      ? `the engine ${engine} looks at one process at a time, and so cannot ${what}; ${advice}`
      : undefined;
  }
  if (formulasOf(property).every(hasShortBounds)) return undefined;
  return `a bound in LTL can be at most ${LONGEST_BOUND}; count the steps in a variable of the model`;
}
