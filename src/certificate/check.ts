import { modelHash } from "../model/hash";
import { widenedBy } from "../model/recompile";
import type { Invariant, Model, State } from "../model/types";
import type { Breach } from "./breach";
import { guessBreach } from "./guesses";
import { bitMismatch } from "./layout";
import { Obligations } from "./obligations";
import type { Certificate } from "./types";
import { validateCertificate } from "./validate";

/** The certificate proves the property. */
export interface CertificateAccepted {
  readonly format: "tmmc-certificate-check";
  readonly valid: true;
  readonly property: string;
  /** The model has no initial state, so that anything can be proved of it. */
  readonly vacuous?: true;
}

/** The certificate proves nothing. The property may hold all the same. */
export interface CertificateRejected {
  readonly format: "tmmc-certificate-check";
  readonly valid: false;
  readonly property: string;
  /**
   * The first condition that failed:
   * - `model`: the certificate has this model's hash and variables, and names one of its invariants.
   * - `initial`: it holds every initial state.
   * - `step`: no step leads out of it.
   * - `property`: all its states satisfy the invariant.
   * - `range`: no thread of a program stops at the end of a range that was guessed.
   */
  readonly condition: "model" | "initial" | "step" | "property" | "range";
  readonly reason: string;
  /** A state that shows it. With `model` there is one if the variables fit and another condition fails too. */
  readonly state?: State;
  /** The process whose step leads out of the certificate from `state`. */
  readonly process?: string;
  /** That step. */
  readonly step?: string;
  /** The inputs of that step, if the model has any. */
  readonly inputs?: State;
  /** Where that step leads. */
  readonly next?: State;
}

export type CertificateCheck = CertificateAccepted | CertificateRejected;

/**
 * Checks, without the engines or their BDD package, that a certificate belongs to this model, holds initially, is
 * kept by every step and implies its property. Data that is not a well-formed certificate throws an `InputError`.
 */
export function checkCertificate(given: Model, certificate: Certificate): CertificateCheck {
  const { property, widening } = validateCertificate(certificate);
  const model = widenedBy(given, widening);
  const format = "tmmc-certificate-check";
  const invariant = model.invariants.find(({ name }) => name === property);
  const misfit = invariant ? bitMismatch(model, certificate) : `the model has no invariant ${property}`;
  const breach = invariant && !misfit ? firstBreach(model, certificate, invariant) : undefined;
  const foreign = otherModel(model, certificate);
  if (foreign || misfit) {
    const reason = [foreign, misfit, breach?.reason].filter(Boolean).join("; ");
    return { format, valid: false, property, ...breach, condition: "model", reason };
  }
  if (breach) return { format, valid: false, property, ...breach };
  const startsNowhere = !new Obligations(model, { ...certificate, nodes: [], root: 0 }).holdsInitially();
  return { format, valid: true, property, ...(startsNowhere && { vacuous: true }) };
}

function otherModel(model: Model, certificate: Certificate): string | undefined {
  const hash = modelHash(model);
  if (certificate.modelHash === hash || certificate.modelHash === model.formerHash) return undefined;
  const theirs = `${certificate.model}${certificate.widening ? " with wider ranges, which takes the program's source" : ""}, hash ${certificate.modelHash.slice(0, 12)}`;
  return `the certificate is for another model (${theirs}) than this one (${model.name}, hash ${hash.slice(0, 12)})`;
}

function firstBreach(model: Model, certificate: Certificate, invariant: Invariant): Breach | undefined {
  const obligations = new Obligations(model, certificate);
  return (
    obligations.holdsInitially() ??
    obligations.keptBySteps() ??
    obligations.impliesProperty(invariant) ??
    guessBreach(model, certificate)
  );
}
