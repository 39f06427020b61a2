// A proof for every N in the forms that can be checked without trusting the prover.
import { Manager } from "../bdd/manager";
import type { Certificate } from "../certificate/types";
import { Outside } from "../model/protocol";
import { subterms } from "../model/terms";
import { InputError } from "../support/errors";
import * as is from "../support/rules";
import type { EverySize } from "../languages/program/every-size";
import { certify } from "./certify";
import { readingOf, type ProofParams, type Provable } from "./reading";
import { obligations } from "./smt";
import type { ProofResult, ReadableInvariant } from "./types";

type General = Required<ReadableInvariant>;

/**
 * The invariant of a `pass` from `prove`, for one size: a certificate that `checkCertificate` accepts for `family(n)`.
 *
 * @example
 * const [result] = (await prove(lock)).results;
 * checkCertificate(lock(20), certificateAt(lock, result, 20));
 */
export function certificateAt(family: Provable, result: ProofResult, n: number, params: ProofParams = {}): Certificate {
  const [reading, { property, general }] = opened("certificateAt", family, result, params);
  is.wholeFrom(general.from)(n, "The size of the certificate");
  return certify(new Manager(), reading.protocol, reading.instance(n), property, general.terms);
}

/** The obligations of a `pass` from `prove`, for every N, as an SMT-LIB script. A solver must answer `unsat` to each. */
export function toSmtLib(family: Provable, result: ProofResult, params: ProofParams = {}): string {
  const [{ protocol }, invariant] = opened("toSmtLib", family, result, params);
  return obligations(protocol, invariant);
}

function opened(caller: string, family: Provable, result: ProofResult, params: ProofParams): [EverySize, General] {
  is.callback(family, `The first argument of ${caller}`);
  const invariant = is.isRecord(result) ? result.invariant : undefined;
  if (!invariant?.general) {
    throw new InputError(
      `${caller} takes a result of prove that has an invariant for every N, not ${is.show(result)}.`,
    );
  }
  let reading: EverySize;
  try {
    reading = readingOf(family, params, invariant.general.from);
  } catch (error) {
    throw error instanceof Outside ? new InputError(`${caller} cannot read the family: ${error.reason}`) : error;
  }
  const { name, variables, properties } = reading.protocol;
  const isKnown = (wanted: string, among: readonly { name: string }[]): boolean =>
    among.some((each) => each.name === wanted);
  const terms = [...subterms(invariant.general.terms)];
  const fits = terms.every((term) => term.op !== "read" || isKnown(term.variable, variables));
  if (fits && isKnown(invariant.property, properties)) return [reading, invariant as General];
  throw new InputError(`The proof of ${invariant.property} in ${invariant.model} is not about this ${name}.`);
}
