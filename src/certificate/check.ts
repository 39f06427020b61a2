import { guessedStops, outgrownIn } from "../model/guesses";
import { modelHash } from "../model/hash";
import { widenedBy } from "../model/recompile";
import type { Model } from "../model/types";
import { watchingGuesses } from "../passes/ranges/guessed-stops";
import type { Breach } from "./breach";
import { misfitOf } from "./layout";
import { Obligations } from "./obligations";
import type { Certificate, CertificateCheck } from "./types";
import { validateCertificate } from "./validate";

/**
 * Checks, without the engines or their BDD package, that a certificate belongs to this model, holds initially, is
 * kept by every step and implies its property. Data that is not a well-formed certificate throws an `InputError`.
 */
export function checkCertificate(given: Model, certificate: Certificate): CertificateCheck {
  const { property, widening } = validateCertificate(certificate);
  const model = widenedBy(given, widening);
  const format = "tmmc-certificate-check";
  const misfit = misfitOf(model, certificate);
  const breach = misfit ? undefined : firstBreach(model, certificate);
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

function firstBreach(model: Model, certificate: Certificate): Breach | undefined {
  const invariant = model.invariants.find(({ name }) => name === certificate.property)!;
  const obligations = new Obligations(model, certificate);
  return (
    obligations.holdsInitially() ??
    obligations.keptBySteps() ??
    obligations.impliesProperty(invariant) ??
    guessBreach(model, certificate)
  );
}

/**
 * An inductive set proves something of a program only if no thread stops at a guessed range. A run's certificate holds no
 * such state. One that does may be honest all the same, and then the checker has to find the reachable states itself.
 */
function guessBreach(model: Model, certificate: Certificate): Breach | undefined {
  if (guessedStops(model).length === 0) return undefined;
  const watching = watchingGuesses(model);
  const [within] = watching.invariants;
  if (!new Obligations(watching, certificate).impliesProperty(within)) return undefined;
  const breach = new Obligations(watching, { ...certificate, nodes: [], root: 0 }, true).reachableBreach(within);
  if (!breach) return undefined;
  const { variable, min, max } = outgrownIn(model, breach.state)!;
  const reason = `it rests on a guess: a thread stops where ${variable} would leave ${min}..${max}, and the program goes on`;
  return { ...breach, condition: "range", reason };
}
