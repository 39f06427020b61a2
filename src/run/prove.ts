import type { CheckOptions, Progress } from "../engines/types";
import type { ProofParams, Provable } from "../parametric/reading";
import type { Proof, ReadableInvariant } from "../parametric/types";
import type { Certificate } from "../certificate/types";
import { widenedBy } from "../model/recompile";
import type { Model } from "../model/types";
import { InputError, LimitError } from "../support/errors";
import * as is from "../support/rules";
import { runJob, taskJob } from "./job";
import { type Shown, superviseCheck } from "./live";
import { checkModel, RUN_RULES, type Supervision, SUPERVISION_RULES } from "./options";
import { affordable, warmUp } from "./pool";
import { ProofSearch } from "./proof-search";

export interface ReadableOptions extends Pick<CheckOptions, "timeout" | "memoryMb">, Pick<Supervision, "signal"> {
  /** Called about ten times a second. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface ProveOptions extends ReadableOptions, Pick<CheckOptions, "properties"> {
  /** The least number of processes to answer for. Default: 1. */
  readonly from?: number;
  /** The largest size to check where there is no proof. Default: 8, or a little above the numbers in the source. */
  readonly upTo?: number;
  /** The family's second argument. */
  readonly params?: ProofParams;
}

const READABLE_RULES = { ...SUPERVISION_RULES, timeout: RUN_RULES.timeout, memoryMb: RUN_RULES.memoryMb };
const RULES = {
  ...READABLE_RULES,
  properties: RUN_RULES.properties,
  from: is.wholeFrom(1),
  upTo: is.wholeFrom(1),
  params: is.record,
};

/**
 * Decides the invariants of a program, or of a protocol in Cubicle's language, for every number of processes. A `pass`
 * has the invariant that proves it, a `fail` the least `n` and a trace, and an `unknown` the sizes checked instead.
 *
 * @example
 * const { results } = await prove(lock, { timeout: 30 });
 */
export async function prove(
  family: Provable,
  options: ProveOptions = {},
  /** @internal */ deadline?: number,
): Promise<Proof> {
  if (typeof family !== "function") {
    const hint = is.isRecord(family) && "processes" in family ? " Pass the family itself, without a size." : "";
    throw new InputError(
      `The first argument of prove must be a family, such as a program, not ${is.show(family)}.${hint}`,
    );
  }
  const given = is.checkFields(options, RULES, "prove");
  // The worker starts while the program is read.
  warmUp();
  const search = new ProofSearch(family, { ...given, deadline });
  const shown = (): Shown => ({ model: search.name, engine: "prove", progress: search.progress });
  return superviseCheck(given.signal, shown, (signal) => search.run(signal));
}

/**
 * A certificate for one model as a few clauses in the model's own names. Those that the proof does not need are left
 * out. Rejects with a `LimitError` if time or memory runs out.
 *
 * @example
 * const [{ certificate }] = (await verify(model, { certificate: true })).results;
 * await readableInvariant(model, certificate);
 */
export async function readableInvariant(
  model: Model,
  certificate: Certificate,
  options: ReadableOptions = {},
): Promise<ReadableInvariant> {
  const widened = widenedBy(checkModel(model, "The first argument of readableInvariant"), certificate?.widening);
  const given = is.checkFields(options, READABLE_RULES, "readableInvariant");
  const limits = { timeout: given.timeout, memoryMb: affordable(given.memoryMb) };
  const job = taskJob(
    require.resolve("../parametric/fixed-size"),
    { model: widened, certificate },
    ["invariant"],
    limits,
  );
  let progress: Progress | undefined;
  const onProgress = (latest: Progress): void => given.onProgress?.((progress = latest));
  const shown = (): Shown => ({ model: model.name, engine: "prove", progress });
  const [result]: Proof["results"] = await superviseCheck(given.signal, shown, (signal) =>
    runJob(job, { signal, onProgress }),
  );
  if (result.limit) throw new LimitError(result.limit, result.reason!);
  return result.invariant!;
}
