import type { ManagerOptions } from "../../bdd/memory";
import { describeFairness, fairnessFor, isFairEverywhere } from "../../model/fairness";
import { propertiesOf } from "../../model/properties";
import type { Checker, Report } from "../layers/layer";
import type { WorkTotals } from "../layers/work-totals";
import type { PropertyResult } from "../types";
import { checkTemporal, type Unconfirmed } from "./check";
import { asInvariants, searchOfInvariant, searchOfProperty, withoutRecorders } from "./searches";

/**
 * Checks a model that speaks of paths. What is an invariant at heart goes to `next`, which sees no temporal property
 * and no fairness, and is looked at again only if it matters which paths are fair.
 */
export function withPaths(next: Checker, totals: WorkTotals, stress?: ManagerOptions["stress"]): Checker {
  return (model, options, report) => {
    const kinds = new Map(propertiesOf(model).map(({ name, kind }) => [name, kind]));
    const questions = (model.temporal ?? []).flatMap((property) => searchOfProperty(property) ?? []);
    const searches = new Map([...model.invariants.map(searchOfInvariant), ...questions].map((one) => [one.name, one]));
    const unconfirmed: Unconfirmed[] = [];

    const finish: Report = (result) => {
      const kind = kinds.get(result.property)!;
      const answer = searches.get(result.property)?.isHopedFor ? opposite(result) : result;
      report({ ...answer, kind, ...(kind !== "invariant" && { fairness: describeFairness(model, kind) }) });
    };
    const screen: Report = (result) => {
      const search = searches.get(result.property)!;
      const isDecided = (result.verdict === "pass" || result.verdict === "fail") && !result.vacuous;
      const kind = isDecided ? search.onFairPaths : undefined;
      if (kind && !isFairEverywhere(model, fairnessFor(model, kind))) unconfirmed.push({ search, kind, result });
      else finish(result);
    };

    const invariants = model.invariants.map((invariant) => ({ ...invariant, onFairPaths: undefined }));
    const pathless = { ...model, invariants, temporal: undefined, fairness: undefined };
    if (invariants.length > 0) next(pathless, options, screen);
    // These would speak of a model that is not the user's.
    const plainly = { ...options, certificate: false, count: false, coverage: false, reportOrder: false };
    if (questions.length > 0) {
      next(asInvariants(pathless, questions), plainly, (result) => screen(withoutRecorders(model, result)));
    }

    const temporal = (model.temporal ?? []).filter(({ name }) => !searches.has(name));
    if (unconfirmed.length + temporal.length === 0) return;
    const onPaths = totals.including((...given) => checkTemporal(...given, stress, unconfirmed));
    onPaths({ ...model, temporal }, options, finish);
  };
}

function opposite(result: PropertyResult): PropertyResult {
  const { verdict } = result;
  return { ...result, verdict: verdict === "pass" ? "fail" : verdict === "fail" ? "pass" : verdict };
}
