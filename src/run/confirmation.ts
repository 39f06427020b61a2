// A proof about a program counts only if the checker accepts it for the compiled model: at small sizes, and wherever the
// program starts or stops doing something.
import type { PropertyResult } from "../engines/types";
import type { EverySize } from "../languages/program/every-size";
import type { Confirmation } from "../parametric/confirm";
import { FIRST_SIZES } from "../parametric/reading";
import type { ProofResult } from "../parametric/types";
import { InputError, LimitError } from "../support/errors";
import { started, type Limits } from "../support/limits";
import { buildWithin } from "./build";
import { type JobListeners, runJob, taskJob } from "./job";

const SMALL_SIZES = 3;
/** Without a time limit, how long any other size may take. */
const SECONDS = 60;

/** By property: why its proof does not count. */
export async function objectionsTo(
  proofs: readonly ProofResult[],
  { protocol, thresholds, instance }: EverySize,
  from: number,
  given: Limits,
  listeners: JobListeners,
): Promise<Map<string, string>> {
  const objections = new Map<string, string>();
  const small = Array.from({ length: SMALL_SIZES }, (_, more) => Math.min(from, FIRST_SIZES) + more);
  const sizes = thresholds ? new Set([...small, ...thresholds.filter((n) => n >= from)]) : [];
  for (const n of [...sizes].sort((a, b) => a - b)) {
    const invariants = proofs.flatMap(({ property, invariant }) => (objections.has(property) ? [] : invariant!));
    const properties = invariants.map(({ property }) => property);
    if (properties.length === 0) break;
    const limits = small.includes(n) || given.deadline !== undefined ? given : started({ ...given, timeout: SECONDS });
    let checks: Pick<PropertyResult, "property" | "verdict" | "reason">[];
    try {
      const input: Confirmation = { protocol, instance: await buildWithin(limits, () => instance(n)), invariants };
      checks = await runJob(taskJob(require.resolve("../parametric/confirm"), input, properties, limits), listeners);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof LimitError)) throw error;
      if (n < from && error instanceof InputError) continue;
      checks = properties.map((property) => ({ property, verdict: "unknown", reason: error.message }));
    }
    for (const { property, reason } of checks.filter(({ verdict }) => verdict !== "pass")) {
      objections.set(property, `a proof was found, but could not be confirmed on the model for n = ${n} (${reason})`);
    }
  }
  return objections;
}
