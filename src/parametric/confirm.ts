// The second line of defence: the certificate checker must accept a proof about a program for its model at a size. It
// runs in a worker.
import { checkCertificate } from "../certificate/check";
import { Run } from "../engines/run";
import type { EngineHooks, PropertyResult } from "../engines/types";
import type { Protocol } from "../model/protocol";
import type { Instance } from "../passes/instance";
import type { Limits } from "../support/limits";
import { certify } from "./certify";
import type { ReadableInvariant } from "./types";

export interface Confirmation {
  readonly protocol: Protocol;
  readonly instance: Instance;
  readonly invariants: readonly ReadableInvariant[];
}

export function run(confirmation: Confirmation, limits: Limits, hooks: EngineHooks): PropertyResult[] {
  const { protocol, instance, invariants } = confirmation;
  return invariants.map(({ property, general }) => {
    const clock = new Run({ ...limits, engine: "saturation", reorder: false }, hooks, undefined);
    clock.phase(`confirming the proof of ${property} for n = ${instance.n}`);
    const check = checkCertificate(instance.model, certify(clock.bdd, protocol, instance, property, general!.terms));
    const figures = { property, seconds: clock.seconds, peakNodes: clock.bdd.peakNodes };
    const result: PropertyResult = check.valid
      ? { ...figures, verdict: "pass" }
      : { ...figures, verdict: "unknown", reason: check.reason };
    hooks.onResult?.(result);
    return result;
  });
}
